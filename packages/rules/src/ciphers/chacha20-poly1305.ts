import type { CipherStream } from './primitives.js';

/** A Poly1305 computation in progress. */
export interface Poly1305State {
  update(bytes: Uint8Array): unknown;
  /** Returns the tag in a new array. */
  digest(): Uint8Array;
  clone(): Poly1305State;
  destroy(): void;
}

/**
 * Joins ChaCha20 and Poly1305 into their AEAD (RFC 8439, 2.8), for a provider that has the two halves. `mac` has been
 * keyed with block 0 of the keystream. `chacha20` is synchronous, and begins at block 1.
 */
export function streamedChaChaPoly(chacha20: CipherStream, mac: Poly1305State): CipherStream {
  const padAfter = (length: number): unknown => mac.update(new Uint8Array(-length & 15));
  return {
    aad: (bytes) => void mac.update(bytes),
    update(bytes, job) {
      if (job.length === 0) padAfter(job.aadLength);
      const output = chacha20.update(bytes, job) as Uint8Array;
      mac.update(job.encrypting ? output : bytes);
      return output;
    },
    final({ aadLength, length }) {
      const lengths = new DataView(new ArrayBuffer(16));
      lengths.setBigUint64(0, BigInt(aadLength), true);
      lengths.setBigUint64(8, BigInt(length), true);
      padAfter(length || aadLength);
      mac.update(new Uint8Array(lengths.buffer));
      return { tag: mac.digest() };
    },
    clone: (job) => streamedChaChaPoly(chacha20.clone(job), mac.clone()),
    destroy() {
      chacha20.destroy();
      mac.destroy();
    },
  };
}
