import { param } from '@provender/core/provider';
import {
  anyTagLength,
  type BlockFacts,
  type CipherRules,
  cbc,
  ccm,
  cts,
  ecb,
  gcm,
  ocb,
  randomDesKey,
  streamMode,
  wrap,
  xts,
} from './modes.js';

/** Calls `rows` for keys of 128, 192 and 256 bits. `size` counts them from 0. */
function forEachKeySize(rows: (cipher: BlockFacts, bits: number, size: number) => CipherRules[]): CipherRules[] {
  return [128, 192, 256].flatMap((bits, size) => rows({ blockSize: 16, keyLength: bits / 8 }, bits, size));
}

/** Returns the rules of AES in every mode: EVP_CIPHER-AES(7). */
export function aesRules(): CipherRules[] {
  return forEachKeySize((aes, bits, size) => {
    const [name, alias, id] = [`AES-${bits}`, `AES${bits}`, `id-aes${bits}`];
    const oid = (arc: number): string => `2.16.840.1.101.3.4.1.${20 * size + arc}`;
    return [
      ecb(aes, `${name}-ECB`, oid(1)),
      cbc(aes, `${name}-CBC`, alias, oid(2)),
      cts(aes, `${name}-CBC-CTS`),
      streamMode('ofb', aes, `${name}-OFB`, oid(3)),
      streamMode('cfb', aes, `${name}-CFB`, oid(4)),
      streamMode('cfb1', aes, `${name}-CFB1`),
      streamMode('cfb8', aes, `${name}-CFB8`),
      streamMode('ctr', aes, `${name}-CTR`),
      gcm(aes, `${name}-GCM`, `${id}-GCM`, oid(6)),
      ccm(aes, `${name}-CCM`, `${id}-CCM`, oid(7)),
      wrap('wrap', aes, `${name}-WRAP`, `${id}-wrap`, `${alias}-WRAP`, oid(5)),
      wrap('wrap-pad', aes, `${name}-WRAP-PAD`, `${id}-wrap-pad`, `${alias}-WRAP-PAD`, oid(8)),
      wrap('wrap-inv', aes, `${name}-WRAP-INV`, `${alias}-WRAP-INV`),
      wrap('wrap-pad-inv', aes, `${name}-WRAP-PAD-INV`, `${alias}-WRAP-PAD-INV`),
      ...(bits === 192 ? [] : [xts(aes, `${name}-XTS`, `1.3.111.2.1619.0.1.${bits / 128}`)]),
      ocb(aes, `${name}-OCB`),
      // RFC 5297. Each piece of AAD is a string of its own, and a nonce is given as the last of them.
      { names: [`${name}-SIV`], kind: 'siv', mode: 'siv', keyLength: bits / 4, tagLength: 16 },
      // RFC 8452.
      {
        names: [`${name}-GCM-SIV`],
        kind: 'gcm-siv',
        mode: 'gcm-siv',
        keyLength: bits / 8,
        ivLength: 12,
        tagLength: 16,
      },
    ];
  });
}

/** Returns the rules of ARIA (RFC 5794, whose appendix B has the OIDs): EVP_CIPHER-ARIA(7). */
export function ariaRules(): CipherRules[] {
  return forEachKeySize((aria, bits, size) => {
    const name = `ARIA-${bits}`;
    const oid = (arc: number): string => `1.2.410.200046.1.1.${arc}`;
    return [
      ecb(aria, `${name}-ECB`, oid(5 * size + 1)),
      cbc(aria, `${name}-CBC`, `ARIA${bits}`, oid(5 * size + 2)),
      streamMode('cfb', aria, `${name}-CFB`, oid(5 * size + 3)),
      streamMode('cfb1', aria, `${name}-CFB1`),
      streamMode('cfb8', aria, `${name}-CFB8`),
      streamMode('ofb', aria, `${name}-OFB`, oid(5 * size + 4)),
      streamMode('ctr', aria, `${name}-CTR`, oid(5 * size + 5)),
      gcm(aria, `${name}-GCM`, oid(34 + size)),
      ccm(aria, `${name}-CCM`, oid(37 + size)),
    ];
  });
}

/** Returns the rules of Camellia (RFC 3713): EVP_CIPHER-CAMELLIA(7). */
export function camelliaRules(): CipherRules[] {
  return forEachKeySize((camellia, bits, size) => {
    const name = `CAMELLIA-${bits}`;
    const oid = (arc: number): string => `0.3.4401.5.3.1.9.${20 * size + arc}`;
    return [
      ecb(camellia, `${name}-ECB`, oid(1)),
      cbc(camellia, `${name}-CBC`, `CAMELLIA${bits}`, `1.2.392.200011.61.1.1.1.${2 + size}`),
      cts(camellia, `${name}-CBC-CTS`),
      streamMode('ofb', camellia, `${name}-OFB`, oid(3)),
      streamMode('cfb', camellia, `${name}-CFB`, oid(4)),
      streamMode('cfb1', camellia, `${name}-CFB1`),
      streamMode('cfb8', camellia, `${name}-CFB8`),
      streamMode('ctr', camellia, `${name}-CTR`, oid(9)),
    ];
  });
}

/** Returns the rules of SM4 (GB/T 32907-2016): EVP_CIPHER-SM4(7). Its XTS follows GB/T 17964-2021 by default. */
export function sm4Rules(): CipherRules[] {
  const sm4: BlockFacts = { blockSize: 16, keyLength: 16 };
  const oid = (arc: number): string => `1.2.156.10197.1.104.${arc}`;
  return [
    ecb(sm4, 'SM4-ECB', oid(1)),
    cbc(sm4, 'SM4-CBC', 'SM4', oid(2)),
    streamMode('ofb', sm4, 'SM4-OFB', 'SM4-OFB128', oid(3)),
    streamMode('cfb', sm4, 'SM4-CFB', 'SM4-CFB128', oid(4)),
    streamMode('ctr', sm4, 'SM4-CTR', oid(7)),
    gcm(sm4, 'SM4-GCM', oid(8)),
    ccm(sm4, 'SM4-CCM', oid(9)),
    {
      ...xts(sm4, 'SM4-XTS', oid(10)),
      params: { xts_standard: param.choice(['GB', 'IEEE']) },
      defaults: { xts_standard: 'GB' },
    },
  ];
}

/** Returns the rules of Triple DES (SP 800-67) and of its key wrap (RFC 3217, 3): EVP_CIPHER-DES(7). */
export function tripleDesRules(): CipherRules[] {
  const threeKeys: BlockFacts = { blockSize: 8, keyLength: 24, randomKey: randomDesKey };
  const twoKeys: BlockFacts = { blockSize: 8, keyLength: 16, randomKey: randomDesKey };
  return [
    ecb(threeKeys, 'DES-EDE3-ECB', 'DES-EDE3'),
    cbc(threeKeys, 'DES-EDE3-CBC', 'DES3', '1.2.840.113549.3.7'),
    streamMode('ofb', threeKeys, 'DES-EDE3-OFB'),
    streamMode('cfb', threeKeys, 'DES-EDE3-CFB'),
    streamMode('cfb8', threeKeys, 'DES-EDE3-CFB8'),
    streamMode('cfb1', threeKeys, 'DES-EDE3-CFB1'),
    ecb(twoKeys, 'DES-EDE-ECB', 'DES-EDE', '1.3.14.3.2.17'),
    cbc(twoKeys, 'DES-EDE-CBC'),
    streamMode('ofb', twoKeys, 'DES-EDE-OFB'),
    streamMode('cfb', twoKeys, 'DES-EDE-CFB'),
    {
      ...threeKeys,
      names: ['DES3-WRAP', 'id-smime-alg-CMS3DESwrap', '1.2.840.113549.1.9.16.3.6'],
      kind: 'des3-wrap',
      mode: 'wrap',
      inputLengths: (encrypting) => ({ min: encrypting ? 8 : 24, multipleOf: 8 }),
    },
  ];
}

/**
 * Returns the rules of ChaCha20 and ChaCha20-Poly1305 (RFC 8439): EVP_CIPHER-CHACHA(7). The IV of ChaCha20 is a
 * little-endian counter of 4 bytes, then the nonce. As in OpenSSL, the counter carries into the nonce's first word.
 */
export function chachaRules(): CipherRules[] {
  return [
    { names: ['ChaCha20'], kind: 'chacha20', keyLength: 32, ivLength: 16 },
    {
      names: ['ChaCha20-Poly1305'],
      kind: 'chacha20-poly1305',
      keyLength: 32,
      ivLength: 12,
      tagLength: 16,
      tagLengths: anyTagLength(),
      inputLengths: () => ({ max: 2 ** 38 - 64 }),
    },
  ];
}

/** Returns the rules of the cipher that changes nothing: EVP_CIPHER-NULL(7). */
export function nullRules(): CipherRules[] {
  return [{ names: ['NULL'], kind: 'null', keyLength: 0 }];
}
