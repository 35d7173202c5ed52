import { defineDigest, defineProvider } from '@provender/core/provider';

// RFC 1950, section 8.2. A checksum, and no cryptographic hash.
const start = (low = 1, high = 0) => ({
  update(bytes) {
    for (const byte of bytes) {
      low = (low + byte) % 65521;
      high = (high + low) % 65521;
    }
  },
  final: () => Uint8Array.of(high >> 8, high, low >> 8, low),
  clone: () => start(low, high),
});

const adler32 = defineDigest({ names: ['ADLER-32'], size: 4, create: () => start() });

export const OSSL_provider_init = defineProvider({ name: 'adler', algorithms: [adler32] });
