import { bigintToBytes, bitLength } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  checkLimit,
  defineKeyManager,
  invalidParam,
  param,
  required,
  Select,
} from '@provender/core/provider';
import { generateKey } from './generate.js';
import { HASHES, hashNamed } from './hashes.js';
import { fieldNumber, numberField } from './jwk.js';
import { commonTo } from './key-manager.js';
import { own, unsupported } from './platform.js';
import { SCHEMES } from './schemes.js';
import { WebKey } from './web-key.js';

/** The names of the key type, and of the operations on it. */
export const RSA_NAMES: readonly string[] = ['RSA', 'rsaEncryption', '1.2.840.113549.1.1.1', '2.5.8.1.1'];

/** The members of a JWK, and their params. The first two are the public key. */
const MEMBERS = Object.entries({
  n: 'n',
  e: 'e',
  d: 'd',
  p: 'rsa-factor1',
  q: 'rsa-factor2',
  dp: 'rsa-exponent1',
  dq: 'rsa-exponent2',
  qi: 'rsa-coefficient1',
}) as ['n' | 'e' | 'd' | 'p' | 'q' | 'dp' | 'dq' | 'qi', string][];

/** SP 800-56B, appendix D, rounded to a multiple of eight. */
function securityBits(bits: number): number {
  const logarithm = bits * Math.LN2;
  const estimate = (1.923 * Math.cbrt(logarithm * Math.log(logarithm) ** 2) - 4.69) / Math.LN2;
  return Math.min(8 * Math.round(estimate / 8), bits <= 7680 ? 192 : bits <= 15_360 ? 256 : 1200);
}

/** RSA keys of two primes. */
export const rsaKeys: AlgorithmDefinition = defineKeyManager({
  ...commonTo('RSA'),
  names: RSA_NAMES,
  keyParams: Object.fromEntries(
    [...MEMBERS.map(([, name]) => name), 'rsa-factor3'].map((name) => [name, param.bigint()]),
  ),
  generationParams: {
    bits: param.uint({ min: 512 }),
    e: param.bigint({ min: 3 }),
    primes: param.uint(),
    extractable: param.flag(),
    'pad-mode': param.choice({ pkcs1: 1, oaep: 4, pss: 6 }),
    digest: param.text(),
  },
  describe: ({ modulusLength: bits = 0, madeFor }) => ({
    bits,
    'security-bits': securityBits(bits),
    'max-size': Math.ceil(bits / 8),
    'default-digest': madeFor.hash ?? 'SHA256',
  }),
  generate({ bits = 2048, e = 65_537n, primes = 2, extractable, 'pad-mode': mode, digest }, request, provider) {
    checkLimit(provider.libctx.limits, 'modulusBits', bits, "the RSA modulus's size in bits");
    if (e % 2n === 0n) throw invalidParam('e', 'odd');
    if (primes !== 2 || bits % 8 !== 0) throw unsupported('RSA keys other than with two primes and whole bytes');
    const hashes = digest === undefined ? HASHES : [hashNamed(provider, digest)];
    const schemes = SCHEMES.filter(({ padding }) => padding && padding === (mode ?? padding)).flatMap(({ name }) =>
      hashes.map(({ id }) => ({ name, hash: id })),
    );
    return generateKey(
      'RSA',
      schemes,
      { modulusLength: bits, publicExponent: own(bigintToBytes(e)) },
      extractable,
      request,
    );
  },
  import(values, selection, { libctx }) {
    const [n, e] = [required(values, 'n'), required(values, 'e')];
    const bits = bitLength(n);
    checkLimit(libctx.limits, 'modulusBits', bits, "the RSA modulus's size in bits");
    if (bits < 512 || n % 2n === 0n || e % 2n === 0n || e < 3n || e >= 2n ** 64n) throw unsupported('such an RSA key');
    const members = selection & Select.privateKey && values.d !== undefined ? MEMBERS : MEMBERS.slice(0, 2);
    const jwk: JsonWebKey = { kty: 'RSA' };
    for (const [member, name] of members) {
      const value = values[name];
      if (!value || value > n || (member === 'd' && values['rsa-factor3'])) {
        throw unsupported('RSA keys other than with two primes and their CRT values');
      }
      jwk[member] = numberField(value);
    }
    return WebKey.fromJwk('RSA', jwk);
  },
  export(key, selection) {
    const jwk = key.jwk(selection);
    if (jwk.oth) throw unsupported('exporting an RSA key with more than two primes');
    return Object.fromEntries(
      MEMBERS.flatMap(([member, name]) => (jwk[member] ? [[name, fieldNumber(jwk[member])]] : [])),
    );
  },
});
