import { createECDH, ECDH, type JsonWebKey } from 'node:crypto';
import { bigintToBytes, bytesToBigint, findCurve } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineKeyManager,
  defineSignature,
  param,
  required,
  Select,
  timingSafeEqual,
  type Values,
  wipe,
} from '@provender/core/provider';
import { lazily, plain, succeeds, unsupported } from '../platform.js';
import { agreement } from './agreement.js';
import {
  bytesField,
  common,
  fieldBytes,
  fieldNumber,
  fromJwk,
  generateJwk,
  numberField,
  PlatformKey,
} from './platform-key.js';
import { signingHash, signingStream, signWhole, verifyWhole } from './signing.js';

/** The curves that a JWK can name, which is the quick way onto the platform. */
const CURVES = [
  { group: 'prime256v1', crv: 'P-256', bits: 256, maxSize: 72 },
  { group: 'secp384r1', crv: 'P-384', bits: 384, maxSize: 104 },
  { group: 'secp521r1', crv: 'P-521', bits: 521, maxSize: 139 },
  { group: 'secp256k1', crv: 'secp256k1', bits: 256, maxSize: 72 },
];
type Curve = (typeof CURVES)[number];

const keyParams = {
  group: param.text(),
  pub: param.bytes(),
  priv: param.bigint(),
  encoding: param.text(),
  'point-format': param.text(),
  'include-public': param.int(),
  // Other providers export a named curve's numbers too. They are kept for the encoders, and the name decides.
  'field-type': param.text(),
  p: param.bigint(),
  a: param.bigint(),
  b: param.bigint(),
  generator: param.bytes(),
  order: param.bigint(),
  cofactor: param.bigint(),
  seed: param.bytes(),
  'decoded-from-explicit': param.int(),
  'use-cofactor-flag': param.int(),
};
type EcValues = Values<typeof keyParams>;
type EcKey = PlatformKey<EcValues>;

function curveNamed(name: string | undefined): Curve {
  const curve = name && CURVES.find(({ group }) => group === findCurve(name)?.name);
  if (!curve) throw unsupported('this curve');
  return curve;
}

function toKey({ group, bits, maxSize }: Curve, jwk: JsonWebKey, { pub, priv: _, ...settings }: EcValues = {}): EcKey {
  const parts = {
    parameters: { encoding: 'named_curve', 'point-format': 'uncompressed', ...settings, group },
    public: { pub: pub ?? concatBytes([Uint8Array.of(4), fieldBytes(jwk.x), fieldBytes(jwk.y)]) },
    private: jwk.d === undefined ? undefined : { priv: fieldNumber(jwk.d) },
  };
  const facts = {
    group,
    bits,
    'security-bits': Math.min(bits >> 1, 256),
    'max-size': maxSize,
    'default-digest': 'SHA256',
  };
  return new PlatformKey<EcValues>(parts, facts, () => fromJwk(jwk));
}

function pointOf({ group, bits }: Curve, priv: bigint): Uint8Array {
  const secret = bigintToBytes(priv, Math.ceil(bits / 8));
  const ecdh = createECDH(group);
  ecdh.setPrivateKey(secret);
  wipe(secret);
  return plain(ecdh.getPublicKey());
}

function uncompressed({ group }: Curve, point: Uint8Array): Uint8Array {
  return point[0] === 4 ? point : (ECDH.convertKey(point, group) as Uint8Array);
}

function importKey(values: EcValues, selection: number): EcKey {
  const curve = curveNamed(values.group);
  const size = Math.ceil(curve.bits / 8);
  const priv = selection & Select.privateKey ? values.priv : undefined;
  let jwk: JsonWebKey;
  try {
    const point = values.pub ? uncompressed(curve, values.pub) : pointOf(curve, required(values, 'priv'));
    const [x, y] = [point.subarray(1, 1 + size), point.subarray(1 + size)].map(bytesField);
    jwk = { kty: 'EC', crv: curve.crv, x, y, ...(priv !== undefined && { d: numberField(priv, size) }) };
  } catch {
    throw unsupported('this EC key');
  }
  return toKey(curve, jwk, values).checked();
}

const generationParams = { group: param.text() };

const ecKeys = defineKeyManager<EcKey, typeof keyParams, typeof generationParams>({
  ...common,
  names: ['EC', 'id-ecPublicKey', '1.2.840.10045.2.1'],
  operations: { signature: 'ECDSA', keyexch: 'ECDH' },
  keyParams,
  gettable: { group: param.text() },
  generationParams,
  generate({ group }, { selection, template }): EcKey {
    if (template || !(selection & Select.keypair)) throw unsupported('EC parameters as keys');
    const curve = curveNamed(group);
    return toKey(curve, generateJwk('ec', { namedCurve: curve.group }));
  },
  import: importKey,
  match(a, b, selection) {
    const curve = curveNamed(a.parts.parameters.group);
    if (curve.group !== b.parts.parameters.group) return false;
    const [first, second] = [a, b].map(({ parts }) => uncompressed(curve, required(parts.public, 'pub')));
    return !(selection & Select.keypair) || timingSafeEqual(first, second);
  },
  validate({ parts }, selection) {
    const curve = curveNamed(parts.parameters.group);
    const point = uncompressed(curve, required(parts.public, 'pub'));
    if (!(selection & Select.privateKey)) return true;
    if (!succeeds(() => pointOf(curve, 1n).length > 0)) throw unsupported('checking a key on this curve');
    return succeeds(() => timingSafeEqual(pointOf(curve, parts.private?.priv ?? 0n), point));
  },
});

/** SEC 2, section 2.4.1. */
const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** (r, n - s) is as good as (r, s), but on secp256k1 Deno follows Bitcoin, and takes only the smaller. */
function withOtherS(signature: Uint8Array): Uint8Array {
  const s = bytesToBigint(signature.subarray(32));
  return concatBytes([signature.subarray(0, 32), bigintToBytes(SECP256K1_ORDER - s, 32)]);
}

const provenPairs = lazily(() => new Map<string, boolean>());

/** Bun and Deno sign with only some digests on each curve, and would call a good signature with another one bad. */
function takesDigest(group: string, id: string): boolean {
  const pair = `${group} ${id}`;
  const isTaken =
    provenPairs().get(pair) ??
    succeeds(() => {
      const key = { key: fromJwk(generateJwk('ec', { namedCurve: group })), dsaEncoding: 'ieee-p1363' } as const;
      const message = Uint8Array.of(1);
      const signature = signWhole(id, key, message);
      const signatures = group === 'secp256k1' ? [signature, withOtherS(signature)] : [signature];
      return signatures.every((tried) => verifyWhole(id, key, message, tried));
    });
  provenPairs().set(pair, isTaken);
  return isTaken;
}

const ecdsaParams = { digest: param.text(), properties: param.text(), 'nonce-type': param.uint() };

const ecdsa = defineSignature<EcKey, typeof ecdsaParams>({
  names: ['ECDSA'],
  params: ecdsaParams,
  check(key, params, purpose, provider) {
    if (params['nonce-type'] && purpose === 'sign') throw unsupported('deterministic ECDSA');
    const { id } = signingHash(provider, params);
    const { group = '' } = key.parts.parameters;
    const isUsual = id === 'sha256' && group === 'prime256v1';
    if (!isUsual && !takesDigest(group, id)) throw unsupported('ECDSA with this digest on this curve');
  },
  sign: (key, message, params, provider) => signWhole(signingHash(provider, params).id, key.object, message),
  verify: (key, message, signature, params, provider) =>
    verifyWhole(signingHash(provider, params).id, key.object, message, signature),
  stream: (key, params, purpose, provider) => signingStream(signingHash(provider, params).id, key.object, purpose),
});

export function ecAlgorithms(): AlgorithmDefinition[] {
  // Every curve here has the cofactor 1, so the cofactor mode changes nothing.
  const ecdh = agreement(['ECDH'], { 'ecdh-cofactor-mode': param.int({ min: -1, max: 1 }) });
  return succeeds(() => createECDH('prime256v1') !== undefined) ? [ecKeys, ecdsa, ecdh] : [];
}
