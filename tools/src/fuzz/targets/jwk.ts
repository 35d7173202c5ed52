import { certificateFor } from '../../testing/certificate.js';
import { keyTarget, SampleKeys } from '../keys.js';
import { mutateValue } from '../mutations/bytes.js';
import { mangleText, textMutation, textOf } from '../mutations/text.js';
import type { Random } from '../random.js';
import type { Prepare } from '../target.js';

const MEMBERS = 'kty crv alg kid use n e d p q dp dq qi oth r t x y k pub priv x5c keys __proto__ toString'.split(' ');
const VALUES: readonly unknown[] = [
  ...'RSA EC OKP AKP oct EC-HSM P-256K P-256 P-521 secp256k1 Ed25519 X25519 X448 ML-DSA-44 ML-KEM-512 __proto__ AA AQ A ='.split(
    ' ',
  ),
  ...[undefined, undefined, null, true, 0, -1, 1e308, '', '\ud800', [], [null], [[]], [{}], {}, { toString: 1 }],
];

const mutateText = textMutation(',', [
  ...'{}[]',
  '"kty":',
  '"keys":[',
  '\\u0000',
  '\\ud800',
  'null',
  'None',
  '""',
  '1e999',
]);

function mutateJson(value: unknown, random: Random): unknown {
  if (value === null || value === undefined || random.oneIn(typeof value === 'object' ? 16 : 3))
    return random.pick(VALUES);
  if (typeof value !== 'object') {
    const bytes = mutateValue(Buffer.from(`${value}`, 'base64url'), random);
    return Buffer.from(bytes).toString(random.oneIn(8) ? 'base64' : 'base64url');
  }
  if (Array.isArray(value))
    return value.toSpliced(random.below(value.length), random.below(2), mutateJson(value[0], random));
  const members = new Map(Object.entries(value));
  const names = [...members.keys()];
  const name = random.pick(names.length === 0 || random.oneIn(6) ? MEMBERS : names);
  members.set(name, random.oneIn(8) ? members.get(random.pick(names)) : mutateJson(members.get(name), random));
  return Object.fromEntries(members);
}

/** JWKs and sets of them. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const certificates = keys
    .encoded({ output: 'DER', selection: 'public' })
    .map((info) => Buffer.from(certificateFor(info)).toString('base64'));
  const samples: unknown[] = keys
    .encoded({ output: 'JWK' }, { output: 'JWK', selection: 'public', params: { kid: 'fuzz' } })
    .map((bytes) => JSON.parse(textOf(bytes)));
  return keyTarget((random) => {
    let jwk = random.oneIn(12) ? { kty: 'RSA', x5c: [random.pick(certificates)] } : random.pick(samples);
    do jwk = mutateJson(jwk, random);
    while (random.oneIn(2));
    if (random.oneIn(8)) jwk = mutateJson({ keys: [jwk, random.pick(samples)] }, random);
    const text = Buffer.from(JSON.stringify(jwk ?? null));
    return random.oneIn(3) ? mangleText(mutateText(text, random), random) : text;
  });
};
