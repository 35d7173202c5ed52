import { type AlgorithmDefinition, type MacState, wipe } from '@provender/core/provider';
import { definePbkdf2 } from '@provender/rules/kdfs';
import { defineHmac, type HmacFunctions, type HmacPrimitives } from '@provender/rules/macs';
import { LARGEST_MESSAGE, type Sodium } from './sodium.js';

/** The room for a part of a KDF's input. Longer parts pass through it in pieces. */
const PART_SIZE = 1024;

/** This runs on libsodium and not on hash-wasm, whose memory cannot be wiped. */
function hmacOver(sodium: Sodium, hash: 'sha256' | 'sha512', size: number): HmacFunctions {
  const { c } = sodium;
  const prefix = `_crypto_auth_hmac${hash}` as const;
  const [init, update, final] = [c[`${prefix}_init`], c[`${prefix}_update`], c[`${prefix}_final`]];
  const stateSize = c[`${prefix}_statebytes`]();
  function tagOf(state: number, tag: number): Uint8Array {
    final(state, tag);
    return sodium.read(tag, size);
  }
  const running = (state: Uint8Array): MacState => ({
    size,
    blockSize: 2 * size,
    update: (bytes) => sodium.absorb(state, update, bytes),
    final: () => sodium.lend([state, size], ([stateAt, tag]) => tagOf(stateAt, tag)),
    clone: () => running(state.slice()),
    destroy: () => wipe(state),
  });
  return {
    size,
    create(key) {
      const state = new Uint8Array(stateSize);
      sodium.resume(state, key, (stateAt, keyAt) => init(stateAt, keyAt, key.length));
      return running(state);
    },
    compute(key, message) {
      if (message.length > LARGEST_MESSAGE) return undefined;
      return sodium.lend([stateSize, key, message, size], ([state, keyAt, messageAt, tag]) => {
        init(state, keyAt, key.length);
        update(state, messageAt, message.length, 0);
        return tagOf(state, tag);
      });
    },
    // The keyed state is copied for each tag, which then costs two compressions.
    withKey: (key, use) =>
      sodium.lend([stateSize, stateSize, key, PART_SIZE], ([keyed, state, keyAt, buffer]) => {
        const [heap, tag] = [c.HEAPU8, sodium.view(buffer, size)];
        init(keyed, keyAt, key.length);
        return use((parts, output) => {
          heap.copyWithin(state, keyed, keyed + stateSize);
          for (const part of parts) {
            for (let at = 0; at < part.length; at += PART_SIZE) {
              const piece = part.length > PART_SIZE ? part.subarray(at, at + PART_SIZE) : part;
              heap.set(piece, buffer);
              update(state, buffer, piece.length, 0);
            }
          }
          final(state, buffer);
          output.set(tag);
          return output;
        });
      }),
  };
}

/** Returns HMAC and PBKDF2 with SHA-256 or SHA-512. */
export function hmacAlgorithms(sodium: Sodium): AlgorithmDefinition[] {
  const byDigest = new Map([
    ['SHA2-256', hmacOver(sodium, 'sha256', 32)],
    ['SHA2-512', hmacOver(sodium, 'sha512', 64)],
  ]);
  const primitives: HmacPrimitives = { backend: 'the wasm provider', overOwn: ({ names }) => byDigest.get(names[0]) };
  return [defineHmac(primitives), definePbkdf2(primitives)];
}
