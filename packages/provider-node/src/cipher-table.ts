import type { CipherMode } from '@provender/core';

/** A cipher that the platform may have. */
export interface PlatformCipher {
  /** Its first name, in lower case, is what `node:crypto` calls it. */
  readonly names: readonly string[];
  readonly mode: CipherMode;
  readonly keyLength: number;
  readonly ivLength: number;
  readonly blockSize: number;
  /** An AEAD's. */
  readonly tagLengths?: readonly number[];
}

const BASIC_MODES = ['ecb', 'cbc', 'ofb', 'cfb', 'ctr'] as const;

function basic(mode: (typeof BASIC_MODES)[number], names: string[], keyLength: number, block: number): PlatformCipher {
  const isPadded = mode === 'ecb' || mode === 'cbc';
  return { names, mode, keyLength, ivLength: mode === 'ecb' ? 0 : block, blockSize: isPadded ? block : 1 };
}

function gcm(names: string[], keyLength: number): PlatformCipher {
  return { names, mode: 'gcm', keyLength, ivLength: 12, blockSize: 1, tagLengths: [4, 8, 12, 13, 14, 15, 16] };
}

function family(name: string, bits: number, oid: (index: number) => string[]): PlatformCipher[] {
  return BASIC_MODES.map((mode, index) => {
    const aliases = mode === 'cbc' ? [`${name}${bits}`] : [];
    return basic(mode, [`${name}-${bits}-${mode.toUpperCase()}`, ...aliases, ...oid(index)], bits / 8, 16);
  });
}

/** The modes that the platform streams as OpenSSL's providers do. It takes CCM, XTS, SIV and key wrap only whole. */
export function cipherTable(): PlatformCipher[] {
  return [
    ...[128, 192, 256].flatMap((bits, size) => {
      const aesOid = (arc: number): string => `2.16.840.1.101.3.4.1.${20 * size + arc}`;
      return [
        ...family('AES', bits, (index) => (index < 4 ? [aesOid(index + 1)] : [])),
        gcm([`AES-${bits}-GCM`, `id-aes${bits}-GCM`, aesOid(6)], bits / 8),
        ...family('ARIA', bits, (index) => [`1.2.410.200046.1.1.${5 * size + [1, 2, 4, 3, 5][index]}`]),
        ...family('CAMELLIA', bits, (index) => [
          index === 1
            ? `1.2.392.200011.61.1.1.1.${size + 2}`
            : `0.3.4401.5.3.1.9.${20 * size + [1, 0, 3, 4, 9][index]}`,
        ]),
      ];
    }),
    basic('cbc', ['DES-EDE3-CBC', 'DES3', '1.2.840.113549.3.7'], 24, 8),
    { names: ['ChaCha20'], mode: 'stream', keyLength: 32, ivLength: 16, blockSize: 1 },
    {
      names: ['ChaCha20-Poly1305'],
      mode: 'stream',
      keyLength: 32,
      ivLength: 12,
      blockSize: 1,
      tagLengths: Array.from({ length: 16 }, (_, index) => index + 1),
    },
  ];
}
