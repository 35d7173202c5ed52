import { invalidParam, type ParamSpec, param } from '@provender/core/provider';
import { type BlockFacts, type CipherRules, cbc, ecb, randomDesKey, streamMode } from './modes.js';

/** ECB, CBC, OFB and CFB, each followed by its aliases and OID. */
function fourModes(cipher: BlockFacts, name: string, aliases: Readonly<Record<string, string[]>>): CipherRules[] {
  return [
    ecb(cipher, `${name}-ECB`, ...(aliases.ecb ?? [])),
    cbc(cipher, `${name}-CBC`, ...aliases.cbc),
    streamMode('ofb', cipher, `${name}-OFB`, ...(aliases.ofb ?? [])),
    streamMode('cfb', cipher, `${name}-CFB`, ...(aliases.cfb ?? [])),
  ];
}

/** RFC 2268. `bits` is the usual size of the key, and the effective size of any key unless "keybits" is set. */
function rc2(bits: number): BlockFacts {
  const params = { keybits: param.uint({ min: 1, max: 1024 }) };
  return { blockSize: 8, keyLength: bits / 8, keyLengths: [1, 128], params, defaults: { keybits: bits } };
}

/** RFC 2040, with the numbers of rounds that OpenSSL allows. */
function rc5(): BlockFacts {
  const { type, read } = param.uint();
  const rounds: ParamSpec<number> = {
    type,
    read(given) {
      const count = read(given, undefined);
      if (![8, 12, 16].includes(count)) throw invalidParam(given.key, '8, 12 or 16');
      return count;
    },
  };
  return { blockSize: 8, keyLength: 16, keyLengths: [1, 255], params: { rounds }, defaults: { rounds: 12 } };
}

/** Returns the rules of the ciphers of OSSL_PROVIDER-legacy(7), by family. */
export function legacyCipherRules(): Record<
  'blowfish' | 'cast5' | 'des' | 'desx' | 'idea' | 'rc2' | 'rc4' | 'rc5' | 'seed',
  CipherRules[]
> {
  const des: BlockFacts = { blockSize: 8, keyLength: 8, randomKey: randomDesKey };
  return {
    // Blowfish was designed for keys of up to 56 bytes, and OpenSSL uses up to 72.
    blowfish: fourModes({ blockSize: 8, keyLength: 16, keyLengths: [1, 72] }, 'BF', {
      cbc: ['BF', 'BLOWFISH', '1.3.6.1.4.1.3029.1.2'],
    }),
    cast5: fourModes({ blockSize: 8, keyLength: 16, keyLengths: [5, 16] }, 'CAST5', {
      cbc: ['CAST-CBC', 'CAST', '1.2.840.113533.7.66.10'],
    }),
    des: [
      ...fourModes(des, 'DES', {
        ecb: ['1.3.14.3.2.6'],
        cbc: ['DES', '1.3.14.3.2.7'],
        ofb: ['1.3.14.3.2.8'],
        cfb: ['1.3.14.3.2.9'],
      }),
      streamMode('cfb1', des, 'DES-CFB1'),
      streamMode('cfb8', des, 'DES-CFB8'),
    ],
    desx: [cbc({ blockSize: 8, keyLength: 24, randomKey: randomDesKey }, 'DESX-CBC', 'DESX')],
    idea: fourModes({ blockSize: 8, keyLength: 16 }, 'IDEA', {
      cbc: ['IDEA', '1.3.6.1.4.1.188.7.1.1.2'],
      ofb: ['IDEA-OFB64'],
      cfb: ['IDEA-CFB64'],
    }),
    rc2: [
      ...fourModes(rc2(128), 'RC2', { cbc: ['RC2', 'RC2-128', '1.2.840.113549.3.2'] }),
      cbc(rc2(40), 'RC2-40-CBC', 'RC2-40'),
      cbc(rc2(64), 'RC2-64-CBC', 'RC2-64'),
    ],
    rc4: [
      { names: ['RC4', '1.2.840.113549.3.4'], kind: 'rc4', keyLength: 16, keyLengths: [1, 256] },
      { names: ['RC4-40'], kind: 'rc4', keyLength: 5, keyLengths: [1, 256] },
    ],
    rc5: fourModes(rc5(), 'RC5', { cbc: ['RC5', '1.2.840.113549.3.8'] }),
    seed: fourModes({ blockSize: 16, keyLength: 16 }, 'SEED', {
      ecb: ['1.2.410.200004.1.3'],
      cbc: ['SEED', '1.2.410.200004.1.4'],
      ofb: ['SEED-OFB128', '1.2.410.200004.1.6'],
      cfb: ['SEED-CFB128', '1.2.410.200004.1.5'],
    }),
  };
}
