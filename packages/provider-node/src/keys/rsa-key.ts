import { checkPrimeSync, type JsonWebKey } from 'node:crypto';
import {
  type AlgorithmDefinition,
  checkLimit,
  defineKeyManager,
  param,
  required,
  Select,
  type Values,
} from '@provender/core/provider';
import { unsupported } from '../platform.js';
import { common, fieldNumber, fromJwk, generateJwk, numberField, PlatformKey } from './platform-key.js';

export const RSA_NAMES: readonly string[] = ['RSA', 'rsaEncryption', '1.2.840.113549.1.1.1', '2.5.8.1.1'];

const keyParams = {
  n: param.bigint(),
  e: param.bigint(),
  d: param.bigint(),
  'rsa-factor1': param.bigint(),
  'rsa-factor2': param.bigint(),
  'rsa-factor3': param.bigint(),
  'rsa-exponent1': param.bigint(),
  'rsa-exponent2': param.bigint(),
  'rsa-coefficient1': param.bigint(),
};

type Numbers = Values<typeof keyParams>;
export type RsaKey = PlatformKey<Numbers>;

const PRIVATE_FIELDS = [
  ['d', 'd'],
  ['p', 'rsa-factor1'],
  ['q', 'rsa-factor2'],
  ['dp', 'rsa-exponent1'],
  ['dq', 'rsa-exponent2'],
  ['qi', 'rsa-coefficient1'],
] as const;

/** SP 800-56B, appendix D, for the sizes that it lists. */
const STRENGTHS = [
  [15_360, 256],
  [8192, 200],
  [7680, 192],
  [6144, 176],
  [4096, 152],
  [3072, 128],
  [2048, 112],
  [1024, 80],
];

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

function toKey(jwk: JsonWebKey): RsaKey {
  const n = fieldNumber(jwk.n);
  const bits = bitLength(n);
  const secret =
    jwk.d === undefined
      ? undefined
      : Object.fromEntries(PRIVATE_FIELDS.map(([field, key]) => [key, fieldNumber(jwk[field])]));
  const strength = STRENGTHS.find(([size]) => bits >= size)?.[1] ?? 0;
  const facts = { bits, 'security-bits': strength, 'max-size': Math.ceil(bits / 8), 'default-digest': 'SHA256' };
  return new PlatformKey({ parameters: {}, public: { n, e: fieldNumber(jwk.e) }, private: secret }, facts, () =>
    fromJwk(jwk),
  );
}

function isSound({ parts }: RsaKey, selection: number): boolean {
  const { n = 0n, e = 0n } = parts.public;
  if (n % 2n === 0n || e % 2n === 0n || e < 3n) return false;
  if (!(selection & Select.privateKey)) return true;
  const [d, p, q, dp, dq, qi] = PRIVATE_FIELDS.map(([, key]) => parts.private?.[key] ?? 0n);
  const fits = (prime: bigint, exponent: bigint): boolean =>
    prime > 2n && d % (prime - 1n) === exponent && (e * exponent) % (prime - 1n) === 1n && checkPrimeSync(prime);
  return p * q === n && fits(p, dp) && fits(q, dq) && (q * qi) % p === 1n;
}

export const rsaKeys: AlgorithmDefinition = defineKeyManager({
  ...common,
  names: RSA_NAMES,
  keyParams,
  generationParams: { bits: param.uint(), e: param.bigint(), primes: param.uint() },
  generate({ bits = 2048, e = 65_537n, primes = 2 }, { selection }, { libctx }): RsaKey {
    checkLimit(libctx.limits, 'modulusBits', bits, "the RSA modulus's size in bits");
    // The platform follows FIPS 186 only from 2048 bits, and rounds odd sizes down.
    const isUsual = bits >= 2048 && bits % 2 === 0 && primes === 2 && e >= 65_537n && e < 2n ** 32n && e % 2n === 1n;
    if (!isUsual || !(selection & Select.keypair)) throw unsupported('generating such an RSA key');
    return toKey(generateJwk('rsa', { modulusLength: bits, publicExponent: Number(e) }));
  },
  import(values, selection, { libctx }): RsaKey {
    const [n, e] = [required(values, 'n'), required(values, 'e')];
    checkLimit(libctx.limits, 'modulusBits', bitLength(n), "the RSA modulus's size in bits");
    if (bitLength(n) < 512 || bitLength(n) > 16_384 || n % 2n === 0n || e < 3n || e >= 2n ** 64n)
      throw unsupported('such an RSA key');
    const jwk: JsonWebKey = { kty: 'RSA', n: numberField(n), e: numberField(e) };
    if (selection & Select.privateKey && values.d !== undefined) {
      for (const [field, key] of PRIVATE_FIELDS) {
        const value = values[key];
        if (!value || value >= n || values['rsa-factor3'])
          throw unsupported('RSA keys other than with two primes and their CRT values');
        jwk[field] = numberField(value);
      }
    }
    return toKey(jwk).checked();
  },
  validate: isSound,
});
