import { der, readSequence } from '@provender/asn1';
import { type Digest, Kdf } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  decryptFailed,
  defineAsymCipher,
  ProvenderError,
  type ProviderContext,
  param,
  timingSafeEqual,
  type Values,
  wipe,
} from '@provender/core/provider';
import { fetchDigest } from '../digests/index.js';
import { randomScalar } from '../integers/index.js';
import type { Curve } from './curve.js';
import type { EcKey, EcPrimitives } from './key.js';
import { sm2Names } from './names.js';
import { type Coordinates, coordinateBytes, isOnCurve } from './points.js';

/** The arithmetic of the SM2 cipher. */
export interface PointMultiplication extends Pick<EcPrimitives, 'multiplyBase'> {
  /** Multiplies a point of the generator's subgroup by a secret scalar. */
  multiply(curve: Curve, scalar: bigint, point: Coordinates): Coordinates;
}

const sm2Params = { digest: param.text(), 'digest-props': param.text() };
type Sm2Values = Values<typeof sm2Params>;

/** C1, C3 and C2 of GB/T 32918.4. */
interface Ciphertext {
  readonly point: Coordinates;
  readonly tag: Uint8Array;
  readonly masked: Uint8Array;
}

function digestOf(params: Sm2Values, provider: ProviderContext): Digest {
  return fetchDigest({ digest: params.digest ?? 'SM3', properties: params['digest-props'] }, provider);
}

/** SM2Cipher of GB/T 35276, 7.2. */
function readCiphertext(bytes: Uint8Array): Ciphertext {
  try {
    const fields = readSequence(bytes);
    const point = { x: fields.unsigned(), y: fields.unsigned() };
    const ciphertext = { point, tag: fields.octetString(), masked: fields.octetString() };
    fields.end();
    return ciphertext;
  } catch {
    throw decryptFailed();
  }
}

/** The data XOR the key stream; `undefined` if that stream is all zeros, which the standard forbids. */
function mask(shared: Uint8Array, data: Uint8Array, params: Sm2Values, provider: ProviderContext) {
  const stream = provider
    .fetch(Kdf, 'X963KDF')
    .derive(data.length, { digest: params.digest ?? 'SM3', properties: params['digest-props'], key: shared });
  let bits = 0;
  for (let i = 0; i < stream.length; i++) {
    bits |= stream[i];
    stream[i] ^= data[i];
  }
  if (bits !== 0) return stream;
  wipe(stream);
  return undefined;
}

function tagOf(shared: Uint8Array, plaintext: Uint8Array, digest: Digest): Uint8Array {
  const input = concatBytes([shared.subarray(0, shared.length / 2), plaintext, shared.subarray(shared.length / 2)]);
  const tag = digest.digest(input);
  wipe(input);
  return tag;
}

/** Each attempt fails with a chance of at most 1 in 256, unless the generator repeats itself. */
const MOST_ATTEMPTS = 32;

/** GB/T 32918.4, 6.1. */
function encrypt(
  arithmetic: PointMultiplication,
  key: EcKey,
  plaintext: Uint8Array,
  params: Sm2Values,
  provider: ProviderContext,
): Uint8Array {
  if (plaintext.length === 0) throw new ProvenderError('ERR_DATA_LENGTH', 'SM2 cannot encrypt an empty message.');
  const { curve } = key;
  const digest = digestOf(params, provider);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const nonce = randomScalar(provider.libctx, curve.order);
    const shared = coordinateBytes(curve, arithmetic.multiply(curve, nonce, key.point));
    const [masked, tag] = [mask(shared, plaintext, params, provider), tagOf(shared, plaintext, digest)];
    wipe(shared);
    if (!masked) continue;
    const { x, y } = arithmetic.multiplyBase(curve, nonce);
    return der.sequence(der.integer(x), der.integer(y), der.octetString(tag), der.octetString(masked));
  }
  throw new ProvenderError('ERR_PROVIDER_FAILED', "cannot encrypt: the context's random generator repeats itself.");
}

/** GB/T 32918.4, 7.1. */
function decrypt(
  arithmetic: PointMultiplication,
  key: EcKey,
  bytes: Uint8Array,
  params: Sm2Values,
  provider: ProviderContext,
) {
  const { curve, secret } = key;
  key.requirePair('decrypt');
  const digest = digestOf(params, provider);
  const { point, tag, masked } = readCiphertext(bytes);
  // The curve's cofactor is 1, so every point on it is in the subgroup.
  if (!isOnCurve(curve, point) || masked.length === 0) throw decryptFailed();
  const shared = coordinateBytes(curve, arithmetic.multiply(curve, secret, point));
  const plaintext = mask(shared, masked, params, provider);
  const isAuthentic = plaintext && timingSafeEqual(tagOf(shared, plaintext, digest), tag);
  wipe(shared);
  if (isAuthentic) return plaintext;
  wipe(plaintext);
  throw decryptFailed();
}

/** EVP_ASYM_CIPHER-SM2(7). */
export function defineSm2Cipher(arithmetic: PointMultiplication): AlgorithmDefinition {
  return defineAsymCipher<EcKey, typeof sm2Params>({
    names: sm2Names,
    params: sm2Params,
    encrypt: (...args) => encrypt(arithmetic, ...args),
    decrypt: (...args) => decrypt(arithmetic, ...args),
  });
}
