import type { AlgorithmDefinition, MacState } from '@provender/core/provider';
import type { DigestFacts, HashState } from '@provender/rules/digests';
import { defineHkdf, definePbkdf2 } from '@provender/rules/kdfs';
import { defineHmac, type HmacFunctions, type HmacPrimitives } from '@provender/rules/macs';
import { collecting } from './hashes.js';
import { attemptBytes, type Bytes, importSecret, own, unsupported } from './platform.js';

/** Returns a copy of an HMAC key. Runtimes refuse an empty one, but HMAC pads with zeros, so a zero byte is the same. */
function hmacKey(key: Uint8Array): Uint8Array<ArrayBuffer> {
  return key.length > 0 ? own(key) : new Uint8Array(1);
}

async function derive(algorithm: Pbkdf2Params | HkdfParams, secret: Uint8Array, length: number): Promise<Uint8Array> {
  // Some runtimes reduce a larger count of bits modulo 2^32.
  if (length >= 2 ** 28) throw unsupported('that much output');
  const key = await importSecret(secret, algorithm.name, 'deriveBits');
  return attemptBytes(`${algorithm.name} with these params`, (subtle) => subtle.deriveBits(algorithm, key, 8 * length));
}

function hmacOver({ size, blockSize, webCryptoName: hash }: DigestFacts): HmacFunctions | undefined {
  if (!hash) return undefined;
  const sign = async (message: Bytes, key: Uint8Array): Promise<Bytes> => {
    const secret = await importSecret(key, { name: 'HMAC', hash }, 'sign');
    return attemptBytes('this HMAC', (subtle) => subtle.sign('HMAC', secret, message));
  };
  const sized = (state: HashState): MacState => ({ ...state, size, blockSize, clone: () => sized(state.clone()) });
  return {
    size,
    create: (key) => sized(collecting(sign, hmacKey(key))),
    withKey() {
      throw unsupported('one half of HKDF');
    },
    pbkdf2(pass, salt, iterations, length) {
      if (iterations >= 2 ** 31) throw unsupported('that many iterations');
      return derive({ name: 'PBKDF2', hash, iterations, salt: own(salt) }, pass.length ? pass : hmacKey(pass), length);
    },
    hkdf: (key, salt, info, length) =>
      derive({ name: 'HKDF', hash, salt: hmacKey(salt), info: own(info) }, key, length),
  };
}

// The caller chose this provider, so a default property that names another provider does not rule out its digests.
const primitives: HmacPrimitives = { backend: 'WebCrypto', digestQuery: '-provider', overOwn: hmacOver };

/** HMAC, PBKDF2 and HKDF. HMAC keeps a stream in memory until its end. */
export const hmacAlgorithms: readonly AlgorithmDefinition[] = [
  defineHmac(primitives),
  definePbkdf2(primitives),
  defineHkdf(primitives),
];
