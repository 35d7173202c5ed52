import { der, readSequence } from '@provender/asn1';
import { type Digest, Kdf } from '@provender/core';
import {
  type AlgorithmDefinition,
  decryptFailed,
  defineAsymCipher,
  ProvenderError,
  type ProviderContext,
  param,
  timingSafeEqual,
  type Values,
  wipe,
} from '@provender/core/provider';
import { randomScalar } from '@provender/rules/integers';
import { hashParts } from '../derivation/hashing.js';
import { fetchDigest } from '../fetching/digest.js';
import type { EcKey } from './key.js';
import { type Coordinates, coordinateBytes, isOnCurve } from './points.js';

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

/** The data XOR the key stream; nothing if that stream is all zeros, which the standard forbids. */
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
  return hashParts(digest, [shared.subarray(0, shared.length / 2), plaintext, shared.subarray(shared.length / 2)]);
}

/** Each attempt fails with a chance of at most 1 in 256, unless the generator repeats itself. */
const MOST_ATTEMPTS = 32;

/** GB/T 32918.4, 6.1. */
function encrypt(key: EcKey, plaintext: Uint8Array, params: Sm2Values, provider: ProviderContext): Uint8Array {
  if (plaintext.length === 0) throw new ProvenderError('ERR_DATA_LENGTH', 'SM2 cannot encrypt an empty message.');
  const { curve } = key;
  const digest = digestOf(params, provider);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const nonce = randomScalar(provider.libctx, curve.order);
    const shared = coordinateBytes(curve, curve.multiply(nonce, key.requireElement()));
    const [masked, tag] = [mask(shared, plaintext, params, provider), tagOf(shared, plaintext, digest)];
    wipe(shared);
    if (!masked) continue;
    const { x, y } = curve.multiply(nonce);
    return der.sequence(der.integer(x), der.integer(y), der.octetString(tag), der.octetString(masked));
  }
  throw new ProvenderError('ERR_PROVIDER_FAILED', "cannot encrypt: the context's random generator repeats itself.");
}

/** GB/T 32918.4, 7.1. */
function decrypt({ curve, secret }: EcKey, bytes: Uint8Array, params: Sm2Values, provider: ProviderContext) {
  const digest = digestOf(params, provider);
  const { point, tag, masked } = readCiphertext(bytes);
  const element = isOnCurve(curve, point) && curve.element(point);
  if (!element || masked.length === 0) throw decryptFailed();
  const shared = coordinateBytes(curve, curve.multiply(secret, element));
  const plaintext = mask(shared, masked, params, provider);
  const isAuthentic = plaintext && timingSafeEqual(tagOf(shared, plaintext, digest), tag);
  wipe(shared);
  if (isAuthentic) return plaintext;
  wipe(plaintext);
  throw decryptFailed();
}

/** EVP_ASYM_CIPHER-SM2(7). */
export const sm2Cipher: AlgorithmDefinition = defineAsymCipher<EcKey, typeof sm2Params>({
  names: ['SM2', '1.2.156.10197.1.301'],
  params: sm2Params,
  encrypt,
  decrypt,
});
