import { bitLength } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { field } from '../key-types/key-type.js';
import { integerField, type Printer } from './fields.js';

function privateFields(values: ParamValues): (string | undefined)[] {
  let primes = 0;
  while (values[`rsa-factor${primes + 1}`] !== undefined) primes++;
  const lines = [
    `Private-Key: (${bitLength(field(values, 'n'))} bit, ${primes} primes)`,
    integerField('modulus:', values.n),
    integerField('publicExponent:', values.e),
    integerField('privateExponent:', field(values, 'd')),
    integerField('prime1:', values['rsa-factor1']),
    integerField('prime2:', values['rsa-factor2']),
    integerField('exponent1:', values['rsa-exponent1']),
    integerField('exponent2:', values['rsa-exponent2']),
    integerField('coefficient:', values['rsa-coefficient1']),
  ];
  for (let index = 3; index <= primes; index++) {
    lines.push(
      integerField(`prime${index}:`, values[`rsa-factor${index}`]),
      integerField(`exponent${index}:`, values[`rsa-exponent${index}`]),
      integerField(`coefficient${index}:`, values[`rsa-coefficient${index - 1}`]),
    );
  }
  return lines;
}

/** Prints the numbers of an RSA key, as `RSA_print` does. */
export const printRsa: Printer = (values, { part }) =>
  part === 'private'
    ? privateFields(values)
    : [
        `Public-Key: (${bitLength(field(values, 'n'))} bit)`,
        integerField('Modulus:', values.n),
        integerField('Exponent:', values.e),
      ];

/** Key managers export only the restrictions that differ from the defaults of RFC 8017, A.2.3. */
function restrictions({ digest, 'mgf1-digest': maskDigest, saltlen }: ParamValues): string[] {
  if (digest === undefined && maskDigest === undefined && saltlen === undefined) {
    return ['No PSS parameter restrictions'];
  }
  const marked = (value: unknown, fallback: string): string =>
    `${value ?? fallback}` === fallback ? `${fallback} (default)` : `${value}`;
  return [
    'PSS parameter restrictions:',
    `  Hash Algorithm: ${marked(digest, 'SHA1')}`,
    `  Mask Algorithm: MGF1 with ${marked(maskDigest, 'SHA1')}`,
    `  Minimum Salt Length: ${marked(saltlen, '20')}`,
    '  Trailer Field: 0x1 (default)',
  ];
}

/** `RSA_print`, and then the key's restrictions. */
export const printRsaPss: Printer = (values, shown) => [
  ...printRsa(values, shown),
  ...(shown.otherParameters ? restrictions(values) : []),
];
