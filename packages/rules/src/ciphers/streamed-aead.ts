import type { HashState } from '../digests/index.js';
import type { CipherStream } from './primitives.js';

/**
 * Joins a keystream and a keyed one-time MAC into GCM (SP 800-38D, 7) or ChaCha20-Poly1305 (RFC 8439, 2.8). Each
 * authenticates the padded associated data, the padded ciphertext and their lengths. `cipher` begins after the block
 * that went into `mac`. Both are synchronous.
 */
export function streamedAead(kind: 'gcm' | 'chacha20-poly1305', cipher: CipherStream, mac: HashState): CipherStream {
  const padAfter = (length: number): unknown => mac.update(new Uint8Array(-length & 15));
  return {
    aad: (bytes) => void mac.update(bytes),
    update(bytes, job) {
      if (job.length === 0) padAfter(job.aadLength);
      const output = cipher.update(bytes, job) as Uint8Array;
      mac.update(job.encrypting ? output : bytes);
      return output;
    },
    final({ aadLength, length }) {
      // GCM counts bits, big-endian. RFC 8439 counts bytes, little-endian.
      const [unit, isLittleEndian] = kind === 'gcm' ? [8n, false] : [1n, true];
      const lengths = new DataView(new ArrayBuffer(16));
      lengths.setBigUint64(0, unit * BigInt(aadLength), isLittleEndian);
      lengths.setBigUint64(8, unit * BigInt(length), isLittleEndian);
      padAfter(length || aadLength);
      mac.update(new Uint8Array(lengths.buffer));
      return { tag: mac.final() as Uint8Array };
    },
    clone: (job) => streamedAead(kind, cipher.clone(job), mac.clone()),
    destroy() {
      cipher.destroy();
      mac.destroy?.();
    },
  };
}
