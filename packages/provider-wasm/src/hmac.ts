import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  defineMac,
  type MacState,
  ProvenderError,
  type ProviderContext,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { type CFunction, LARGEST_MESSAGE, type Sodium } from './sodium.js';
import { unsupported } from './unsupported.js';

// These run on libsodium and not on hash-wasm, whose memory cannot be wiped.

/** HMAC with one digest. */
interface Variant {
  readonly size: number;
  readonly stateSize: number;
  readonly init: CFunction;
  readonly update: CFunction;
  readonly final: CFunction;
}

function variant({ c }: Sodium, hash: 'sha256' | 'sha512', size: number): Variant {
  const prefix = `_crypto_auth_hmac${hash}` as const;
  const [init, update, final] = [c[`${prefix}_init`], c[`${prefix}_update`], c[`${prefix}_final`]];
  return { size, stateSize: c[`${prefix}_statebytes`](), init, update, final };
}

function macState(sodium: Sodium, hmac: Variant, state: Uint8Array): MacState {
  return {
    size: hmac.size,
    blockSize: 2 * hmac.size,
    setParams(changed) {
      const [late] = Object.keys(changed);
      if (late) throw new ProvenderError('ERR_BAD_STATE', `the param "${late}" must be given with the key.`);
    },
    update: (bytes) => sodium.absorb(state, hmac.update, bytes),
    final: () =>
      sodium.lend([state, hmac.size], ([stateAt, tag]) => {
        hmac.final(stateAt, tag);
        return sodium.read(tag, hmac.size);
      }),
    clone: () => macState(sodium, hmac, state.slice()),
    destroy: () => wipe(state),
  };
}

function computeMac(sodium: Sodium, hmac: Variant, key: Uint8Array, message: Uint8Array): Uint8Array {
  return sodium.lend([hmac.stateSize, key, message, hmac.size], ([state, keyAt, messageAt, tag]) => {
    hmac.init(state, keyAt, key.length);
    hmac.update(state, messageAt, message.length, 0);
    hmac.final(state, tag);
    return sodium.read(tag, hmac.size);
  });
}

/** RFC 8018, 5.2. The keyed state is copied for each link of the chain, which then costs two compressions. */
function pbkdf2(
  sodium: Sodium,
  hmac: Variant,
  pass: Uint8Array,
  salt: Uint8Array,
  iterations: number,
  length: number,
): Uint8Array {
  const { size, stateSize, update, final } = hmac;
  const output = new Uint8Array(length);
  sodium.lend([stateSize, stateSize, pass, salt, size, size], ([keyed, state, passAt, saltAt, link, sum]) => {
    const heap = sodium.c.HEAPU8;
    const words = new Int32Array(heap.buffer);
    hmac.init(keyed, passAt, pass.length);
    for (let at = 0; at < length; at += size) {
      heap.copyWithin(state, keyed, keyed + stateSize).fill(0, sum, sum + size);
      new DataView(heap.buffer).setUint32(link, at / size + 1);
      update(state, saltAt, salt.length, 0);
      for (let done = 0; done < iterations; done++) {
        update(state, link, done === 0 ? 4 : size, 0);
        final(state, link);
        for (let i = 0; i < size; i += 4) words[(sum + i) >> 2] ^= words[(link + i) >> 2];
        heap.copyWithin(state, keyed, keyed + stateSize);
      }
      output.set(sodium.view(sum, Math.min(size, length - at)), at);
    }
  });
  return output;
}

/** HMAC and PBKDF2 with SHA-256 or SHA-512: EVP_MAC-HMAC(7), EVP_KDF-PBKDF2(7). */
export function hmacAlgorithms(sodium: Sodium): AlgorithmDefinition[] {
  const variants = new Map([
    ['SHA2-256', variant(sodium, 'sha256', 32)],
    ['SHA2-512', variant(sodium, 'sha512', 64)],
  ]);
  const digestParams = { digest: param.text(), properties: param.text() };

  /** The context's default properties and the caller's query must allow this provider's digest. */
  function choose(provider: ProviderContext, digest: string, query: string | undefined): Variant {
    const own = provider.libctx.candidates(Digest, digest, query).find(({ provctx }) => provctx === provider);
    const found = own && variants.get(own.names[0]);
    if (found) return found;
    // A name that nobody has deserves the fetch's own error.
    Digest.fetch(provider.libctx, digest, query);
    throw unsupported('HMAC or PBKDF2 with the digest that was asked for');
  }

  return [
    defineMac({
      names: ['HMAC'],
      params: digestParams,
      create(key, params, provider) {
        const hmac = choose(provider, required(params, 'digest'), params.properties);
        const state = new Uint8Array(hmac.stateSize);
        sodium.resume(state, key, (stateAt, keyAt) => hmac.init(stateAt, keyAt, key.length));
        return macState(sodium, hmac, state);
      },
      compute(key, message, params, provider) {
        const hmac = choose(provider, required(params, 'digest'), params.properties);
        return message.length > LARGEST_MESSAGE ? undefined : computeMac(sodium, hmac, key, message);
      },
    }),
    defineKdf({
      names: ['PBKDF2', '1.2.840.113549.1.5.12'],
      params: {
        ...digestParams,
        pass: param.bytes(),
        salt: param.bytes(),
        iter: param.uint({ min: 1 }),
        pkcs5: param.flag(),
      },
      check({ digest, properties, pkcs5 = true }, provider) {
        if (!pkcs5) throw unsupported("PBKDF2 with SP 800-132's lower bounds");
        if (digest !== undefined) choose(provider, digest, properties);
      },
      derive(length, params, provider) {
        const hmac = choose(provider, params.digest ?? 'SHA1', params.properties);
        return pbkdf2(sodium, hmac, required(params, 'pass'), required(params, 'salt'), params.iter ?? 2048, length);
      },
    }),
  ];
}
