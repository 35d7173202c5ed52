import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { randomBytes } from '@provender/core';
import {
  type AlgorithmDefinition,
  ProvenderError,
  type ProviderContext,
  timingSafeEqual,
} from '@provender/core/provider';
import { signatureDigest, wrongHashLength } from '../dss/digests.js';
import { defineSignatureFamily, type FixedDigestRow } from '@provender/rules/signatures';
import { type RsaKey, requireRoom, rsaNames } from './key.js';
import { isUsable, privateOperation, publicOperation, readRawBlock } from './primitives.js';
import { encodePss, longestSalt, openPss, verifyPss } from './pss.js';
import { pkcs1Padding, type RecoverablePadding, unwrapHash, x931Padding } from './signature-padding.js';
import {
  checkParams,
  defaultParams,
  namedDigest,
  pssSettings,
  type SignatureValues,
  signatureParams,
} from './signature-params.js';

function paddingOf(params: SignatureValues): RecoverablePadding {
  return params['pad-mode'] === 'x931' ? x931Padding : pkcs1Padding;
}

function encode(key: RsaKey, hash: Uint8Array, params: SignatureValues, provider: ProviderContext): bigint {
  if (params['pad-mode'] === 'none') return readRawBlock(key, hash);
  const pss = params['pad-mode'] === 'pss' ? pssSettings(key, params, provider) : undefined;
  const digest = pss?.digest ?? namedDigest(params, provider);
  if (digest && digest.size !== hash.length) throw wrongHashLength(digest, hash);
  if (pss) {
    requireRoom(key, 'the hash with its salt', hash.length + pss.saltLength, longestSalt(key, 0));
    return bytesToBigint(encodePss(key, hash, randomBytes(provider.libctx, pss.saltLength), pss));
  }
  const padding = paddingOf(params);
  return bytesToBigint(padding.pad(key, digest ? padding.wrappings(digest, hash)[0] : hash));
}

function signDigest(key: RsaKey, hash: Uint8Array, params: SignatureValues, provider: ProviderContext): Uint8Array {
  const signature = privateOperation(key, encode(key, hash, params, provider));
  // X9.31 gives the lesser of s and n - s.
  const isNegated = params['pad-mode'] === 'x931' && 2n * signature > key.n;
  return bigintToBytes(isNegated ? key.n - signature : signature, key.size);
}

/** The block in a signature. */
function open(key: RsaKey, signature: Uint8Array, params: SignatureValues): Uint8Array | undefined {
  if (signature.length > key.size || !isUsable(key)) return undefined;
  const value = bytesToBigint(signature);
  if (value >= key.n) return undefined;
  const block = publicOperation(key, value);
  const isNegated = params['pad-mode'] === 'x931' && (block & 15n) !== 12n;
  return bigintToBytes(isNegated ? key.n - block : block, key.size);
}

function signedData(
  key: RsaKey,
  signature: Uint8Array,
  params: SignatureValues,
  provider: ProviderContext,
): Uint8Array | undefined {
  const digest = namedDigest(params, provider);
  if (digest && signature.length !== key.size) return undefined;
  const block = open(key, signature, params);
  if (!block || params['pad-mode'] === 'none') return block;
  const padding = paddingOf(params);
  const payload = padding.unpad(block);
  return payload && digest ? unwrapHash(padding, digest, payload) : payload;
}

function verifyDigest(
  key: RsaKey,
  hash: Uint8Array,
  signature: Uint8Array,
  params: SignatureValues,
  provider: ProviderContext,
): boolean {
  if (signature.length !== key.size) return false;
  if (params['pad-mode'] !== 'pss') {
    const signed = signedData(key, signature, params, provider);
    return signed !== undefined && timingSafeEqual(signed, hash);
  }
  const pss = pssSettings(key, params, provider);
  const block = hash.length === pss.digest.size ? open(key, signature, params) : undefined;
  const saltLength = block && verifyPss(key, hash, block, pss);
  return saltLength !== undefined && (pss.isAutomatic || saltLength === pss.saltLength);
}

/**
 * For a provider's policy: the lengths of the hash and the salt of a PSS operation. Where verification takes any salt,
 * that is the one in the signature, and there is none in a malformed signature.
 */
export function pssLengths(
  key: RsaKey,
  params: SignatureValues,
  provider: ProviderContext,
  signature?: Uint8Array,
): { hash: number; salt: number | undefined } {
  const pss = pssSettings(key, params, provider);
  if (!signature || !pss.isAutomatic) return { hash: pss.digest.size, salt: pss.saltLength };
  const block = open(key, signature, params);
  return { hash: pss.digest.size, salt: block && openPss(key, block, pss)?.salt.length };
}

function recover(key: RsaKey, signature: Uint8Array, params: SignatureValues, provider: ProviderContext): Uint8Array {
  const signed = signedData(key, signature, params, provider);
  if (signed) return signed;
  throw new ProvenderError('ERR_SIGNATURE_INVALID', "this is not the key's signature with this padding and digest.");
}

function check(key: RsaKey, params: SignatureValues, purpose: string, provider: ProviderContext): void {
  checkParams(key, params, purpose, provider);
  if (params['pad-mode'] === 'pss') return;
  const digest = namedDigest(params, provider);
  // PKCS#1 v1.5 is the default, and a later param may still replace it, so only X9.31 can refuse a digest this early.
  if (digest && params['pad-mode'] === 'x931') x931Padding.wrappings(digest, new Uint8Array(digest.size));
}

const pkcs1 = (arc: number): string => `1.2.840.113549.1.1.${arc}`;

const fixedDigests: readonly FixedDigestRow[] = [
  { digest: 'RIPEMD-160', names: ['RSA-RIPEMD160', 'ripemd160WithRSA', '1.3.36.3.3.1.2'] },
  { digest: 'SHA1', names: ['RSA-SHA1', 'RSA-SHA-1', 'sha1WithRSAEncryption', pkcs1(5)] },
  { digest: 'SHA2-224', names: ['RSA-SHA2-224', 'RSA-SHA224', 'sha224WithRSAEncryption', pkcs1(14)] },
  { digest: 'SHA2-256', names: ['RSA-SHA2-256', 'RSA-SHA256', 'sha256WithRSAEncryption', pkcs1(11)] },
  { digest: 'SHA2-384', names: ['RSA-SHA2-384', 'RSA-SHA384', 'sha384WithRSAEncryption', pkcs1(12)] },
  { digest: 'SHA2-512', names: ['RSA-SHA2-512', 'RSA-SHA512', 'sha512WithRSAEncryption', pkcs1(13)] },
  { digest: 'SHA2-512/224', names: ['RSA-SHA2-512/224', 'RSA-SHA512-224', 'sha512-224WithRSAEncryption', pkcs1(15)] },
  { digest: 'SHA2-512/256', names: ['RSA-SHA2-512/256', 'RSA-SHA512-256', 'sha512-256WithRSAEncryption', pkcs1(16)] },
  ...[224, 256, 384, 512].map((bits, index) => ({
    digest: `SHA3-${bits}`,
    names: [`RSA-SHA3-${bits}`, `id-rsassa-pkcs1-v1_5-with-sha3-${bits}`, `2.16.840.1.101.3.4.3.${13 + index}`],
  })),
  { digest: 'SM3', names: ['RSA-SM3', 'sm3WithRSAEncryption', '1.2.156.10197.1.504'] },
];

/** EVP_SIGNATURE-RSA(7). */
export const rsaSignatures: readonly AlgorithmDefinition[] = defineSignatureFamily(
  {
    names: rsaNames,
    params: signatureParams,
    defaults: defaultParams,
    check,
    prehash: (_key, params, provider) => signatureDigest(params, provider).newCtx(),
    signDigest,
    verifyDigest,
    recover,
  },
  ['RSA'],
  fixedDigests,
);
