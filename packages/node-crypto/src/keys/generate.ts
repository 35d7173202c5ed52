import { bytesToBigint } from '@provender/asn1';
import { Key, KeyManager, type LibCtx, type ParamValues } from '@provender/core';
import {
  MAX_UINT32,
  type Options,
  requireChoice,
  requireInteger,
  requireObject,
  requireString,
} from '../calls/arguments.js';
import { isBinary, viewOf } from '../calls/bytes.js';
import { type Failure, invalidType, invalidValue, nodeError, operationFailed, translating } from '../calls/errors.js';
import type { Job } from '../calls/job.js';
import { warnOfIgnoredOptions } from '../calls/options.js';
import { fetchDigest } from '../names.js';
import { exporter } from './export.js';
import { AsymmetricKeyObject } from './key-object.js';

/** Each half is a key object, or encoded if the options ask for that. */
export interface KeyPair {
  readonly publicKey: unknown;
  readonly privateKey: unknown;
}

/** What a key is generated from: params, or the caller's domain parameters. */
type KeySource = { readonly params: ParamValues } | { readonly domain: Key };

const modpBits = new Map(
  [5, 14, 15, 16, 17, 18].map((id, at) => [`modp${id}`, [1536, 2048, 3072, 4096, 6144, 8192][at]]),
);

function integerOption(options: Options, name: string): number | undefined {
  const value = options[name] ?? undefined;
  return value === undefined ? value : requireInteger(value, `options.${name}`, 0, MAX_UINT32);
}

function modulusLength(options: Options): number {
  return requireInteger(options.modulusLength, 'options.modulusLength', 0, MAX_UINT32);
}

function rsa(options: Options): { params: ParamValues } {
  return { params: { bits: modulusLength(options), e: BigInt(integerOption(options, 'publicExponent') ?? 65_537) } };
}

/** MGF1 and the salt follow the digest unless they are given, as RFC 8017, A.2.3 recommends. */
function rsaPss(options: Options, libctx: LibCtx): KeySource {
  const [digest, mgf1 = digest] = [
    options.hashAlgorithm ?? options.hash,
    options.mgf1HashAlgorithm ?? options.mgf1Hash,
  ].map((name) => (name === undefined ? name : fetchDigest(libctx, requireString(name, 'options.hashAlgorithm'))));
  const saltlen = integerOption(options, 'saltLength') ?? digest?.size;
  return { params: defined({ ...rsa(options).params, digest: digest?.name, 'mgf1-digest': mgf1?.name, saltlen }) };
}

function dsa(options: Options): KeySource {
  const pbits = modulusLength(options);
  return { params: defined({ pbits, qbits: integerOption(options, 'divisorLength') }) };
}

function ec({ namedCurve, paramEncoding }: Options): KeySource {
  const group = requireString(namedCurve, 'options.namedCurve');
  const form = requireChoice(paramEncoding ?? 'named', 'options.paramEncoding', ['named', 'explicit']);
  return { params: form === 'named' ? { group } : { group, encoding: form } };
}

function dh(options: Options, libctx: LibCtx): KeySource {
  const given = ['group', 'prime', 'primeLength', 'generator'].filter((name) => (options[name] ?? null) !== null);
  const [source, other] = given;
  if (other && (source === 'group' || other !== 'generator')) {
    const message = `Option "${source}" cannot be used in combination with option "${other}"`;
    throw nodeError([TypeError, 'ERR_INCOMPATIBLE_OPTION_PAIR', message]);
  }
  const generator = integerOption(options, 'generator') ?? 2;
  if (source === 'group') {
    const bits = modpBits.get(requireString(options.group, 'options.group'));
    if (!bits) throw nodeError([Error, 'ERR_CRYPTO_UNKNOWN_DH_GROUP', 'Unknown DH group']);
    return { params: { group: `modp_${bits}` } };
  }
  if (source === 'primeLength') {
    return {
      params: { pbits: requireInteger(options.primeLength, 'options.primeLength'), 'safeprime-generator': generator },
    };
  }
  if (source !== 'prime') {
    throw nodeError([TypeError, 'ERR_MISSING_OPTION', 'One of the options group, prime and primeLength is required']);
  }
  if (!isBinary(options.prime))
    throw invalidType('options.prime', 'a Buffer, a TypedArray or a DataView', options.prime);
  const numbers = { p: bytesToBigint(viewOf(options.prime)), g: BigInt(generator) };
  return { domain: translating(operationFailed, () => Key.import(libctx, 'DH', numbers)) };
}

const sourcesByType = new Map<string, (options: Options, libctx: LibCtx) => KeySource>(
  Object.entries({ rsa, 'rsa-pss': rsaPss, dsa, ec, dh }),
);

function defined(params: Record<string, ParamValues[string] | undefined>): ParamValues {
  return Object.fromEntries(Object.entries(params).filter(([, value]) => value !== undefined)) as ParamValues;
}

function keySourceFor(libctx: LibCtx, type: string, options: unknown): KeySource {
  const readOptions = sourcesByType.get(type);
  if (readOptions) return readOptions(requireObject(options, 'options'), libctx);
  const isKnown =
    /^(ed|x)(25519|448)$/.test(type) ||
    (/^(ml|slh)-[a-z\d-]+$/.test(type) && libctx.offers(KeyManager, type).length > 0);
  if (!isKnown) throw invalidValue('type', 'a supported key type');
  return { params: {} };
}

function resultFormatter(
  libctx: LibCtx,
  options: Options,
  part: 'public' | 'private',
  type: string,
): (key: Key) => unknown {
  const name = `${part}KeyEncoding`;
  const encoding = options[name] ?? undefined;
  if (encoding === undefined) return (key) => new AsymmetricKeyObject(key);
  if (typeof encoding !== 'object') throw invalidValue(`options.${name}`, 'an object');
  return exporter(libctx, encoding as Options, part, type);
}

const invalidCurve: Failure = [TypeError, 'ERR_CRYPTO_INVALID_CURVE', 'Invalid EC curve name'];

/** Implements `crypto.generateKeyPair` and `generateKeyPairSync`. */
export function generateKeyPairJob(libctx: LibCtx, given: unknown, options: unknown): Job<KeyPair> {
  const type = requireString(given, 'type');
  const settings = options === undefined ? {} : requireObject(options, 'options');
  warnOfIgnoredOptions(libctx, 'generateKeyPair', settings);
  const formatPublic = resultFormatter(libctx, settings, 'public', type);
  const formatPrivate = resultFormatter(libctx, settings, 'private', type);
  const source = keySourceFor(libctx, type, options);
  const pair = (key: Key, half: Key): KeyPair => ({ publicKey: formatPublic(half), privateKey: formatPrivate(key) });
  return {
    failures: type === 'ec' ? { ...operationFailed, ERR_UNSUPPORTED: invalidCurve } : operationFailed,
    run() {
      const key = 'domain' in source ? source.domain.generate() : Key.generate(libctx, type, source.params);
      return pair(key, key.publicKey());
    },
    async runAsync() {
      const key = await ('domain' in source
        ? source.domain.generateAsync()
        : Key.generateAsync(libctx, type, source.params));
      return pair(key, await key.publicKeyAsync());
    },
  };
}
