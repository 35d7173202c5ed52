import { constants } from 'node:crypto';
import { bitLength, signatureFromDer, signatureToDer } from '@provender/asn1';
import type { Digest, Key, LibCtx, ParamValues } from '@provender/core';
import { copyBytes, ProvenderError } from '@provender/core/provider';
import { MAX_INT32, type Options, optionalInteger, requireChoice } from '../calls/arguments.js';
import { viewOf } from '../calls/bytes.js';
import {
  type Failure,
  invalidValue,
  nodeError,
  operationFailed,
  type Translation,
  translating,
  wrongKeyType,
} from '../calls/errors.js';
import { readKeyArgument } from './read.js';

/** A key, and the params that Node's options stand for in signing or verifying. */
export interface Signing {
  readonly key: Key;
  readonly params: ParamValues;
  readonly failures: Translation;
  /** The length in bytes of each of r and s, if signatures are in the form of IEEE P1363. */
  readonly width: number | undefined;
}

const illegalPadding: Failure = [
  Error,
  'ERR_OSSL_ILLEGAL_OR_UNSUPPORTED_PADDING_MODE',
  'illegal or unsupported padding mode',
];

const failures: Translation = {
  ...operationFailed,
  ERR_DATA_LENGTH: [Error, 'ERR_OSSL_RSA_DATA_TOO_LARGE_FOR_KEY_SIZE', 'data too large for key size'],
};

const signedOption = (options: Options, name: string): number | undefined =>
  optionalInteger(options[name], `options.${name}`, -MAX_INT32, MAX_INT32);

function rsaParams(key: Key, options: Options): ParamValues {
  const { RSA_PKCS1_PADDING, RSA_PKCS1_PSS_PADDING, RSA_X931_PADDING, RSA_PSS_SALTLEN_AUTO } = constants;
  const isPss = key.is('RSA-PSS');
  const padding = signedOption(options, 'padding') ?? (isPss ? RSA_PKCS1_PSS_PADDING : RSA_PKCS1_PADDING);
  const saltlen = signedOption(options, 'saltLength');
  if (!isPss && !key.is('RSA')) return {};
  if (padding !== RSA_PKCS1_PSS_PADDING) {
    if (isPss || (padding !== RSA_PKCS1_PADDING && padding !== RSA_X931_PADDING)) throw nodeError(illegalPadding);
    return { 'pad-mode': padding };
  }
  // Node signs with the longest salt and verifies any, unless the key names a length.
  if (saltlen === undefined && isPss && key.export('public').saltlen !== undefined) return {};
  return { 'pad-mode': padding, saltlen: saltlen ?? RSA_PSS_SALTLEN_AUTO };
}

function pairWidth(key: Key, { dsaEncoding = 'der' }: Options): number | undefined {
  if (requireChoice(dsaEncoding, 'options.dsaEncoding', ['der', 'ieee-p1363']) === 'der') return undefined;
  if (key.is('DSA')) return Math.ceil(bitLength(key.export('public').q as bigint) / 8);
  return key.is('EC') ? Math.ceil(key.bits / 8) : undefined;
}

/** Whether a key signs the message itself, with no separate digest: EdDSA, ML-DSA and SLH-DSA. */
export function signsWholeMessages(key: Key): boolean {
  return /^(ED\d|ML-DSA|SLH-DSA)/i.test(key.type);
}

/** The context string of Ed448, ML-DSA and SLH-DSA, which Node.js takes from version 24. */
function contextParams({ context }: Options): ParamValues {
  if (context === undefined) return {};
  if (!ArrayBuffer.isView(context)) throw invalidValue('options.context', 'a Buffer, a TypedArray or a DataView');
  return { 'context-string': copyBytes(viewOf(context)) };
}

/** Reads the key argument of a function that signs or verifies, with the options in it. */
export function readSigning(libctx: LibCtx, input: unknown, part: 'public' | 'private', digest?: Digest): Signing {
  if (!input && part === 'private') throw nodeError([Error, 'ERR_CRYPTO_SIGN_KEY_REQUIRED', 'No key provided to sign']);
  const { key, options } = readKeyArgument(libctx, input, part);
  if (/^(X\d|DH|ML-KEM)/i.test(key.type)) throw nodeError(wrongKeyType);
  return translating(failures, () => ({
    key,
    params: { ...(digest && { digest: digest.name }), ...rsaParams(key, options), ...contextParams(options) },
    failures,
    width: pairWidth(key, options),
  }));
}

/** Converts a provider's signature to the form that the caller asked for. */
export function formatSignature({ width }: Signing, signature: Uint8Array): Uint8Array {
  if (width === undefined) return signature;
  const pair = signatureFromDer(signature, width);
  if (!pair) throw new ProvenderError('ERR_PROVIDER_FAILED', "the key's provider gave a signature that is not DER.");
  return pair;
}

/**
 * Converts a caller's signature to the form that providers take. Returns `undefined` if its length is wrong for P1363.
 */
export function readSignature({ width }: Signing, signature: Uint8Array): Uint8Array | undefined {
  if (width === undefined) return signature;
  return signature.length === 2 * width ? signatureToDer(signature) : undefined;
}
