import { bigintToBytes, der, findCurve, signatureFromDer, signatureToDer } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineKeyManager,
  defineSignature,
  type ProviderContext,
  param,
  required,
  Select,
  type Values,
  wipe,
} from '@provender/core/provider';
import { agreement } from './agreement.js';
import { generateKey } from './generate.js';
import { hashNamed } from './hashes.js';
import { fieldBytes, fieldNumber, numberField } from './jwk.js';
import { commonTo, completeJwk, completePrivateJwk } from './key-manager.js';
import { attempt, attemptBytes, own, unsupported } from './platform.js';
import { WebKey } from './web-key.js';

const EC_OID = '1.2.840.10045.2.1';
const ECDSA = { name: 'ECDSA' };

const CURVES = [
  { namedCurve: 'P-256', group: 'prime256v1', oid: '1.2.840.10045.3.1.7', bits: 256, size: 32, maxSize: 72 },
  { namedCurve: 'P-384', group: 'secp384r1', oid: '1.3.132.0.34', bits: 384, size: 48, maxSize: 104 },
  { namedCurve: 'P-521', group: 'secp521r1', oid: '1.3.132.0.35', bits: 521, size: 66, maxSize: 139 },
];

function curveNamed(name: string | undefined): (typeof CURVES)[number] {
  const curve = name && CURVES.find(({ group }) => group === findCurve(name)?.name);
  if (!curve) throw unsupported('this curve', 'It has P-256, P-384 and P-521, by name.');
  return curve;
}

const keyParams = {
  group: param.text(),
  pub: param.bytes(),
  priv: param.bigint(),
  encoding: param.text(),
  'point-format': param.text(),
  'include-public': param.int(),
};

async function importKey({ group, pub, priv, ...form }: Values<typeof keyParams>, selection: number): Promise<WebKey> {
  const { namedCurve, oid, size } = curveNamed(group);
  const algorithm = { ...ECDSA, namedCurve };
  const secret = selection & Select.privateKey ? priv : undefined;
  if (!(selection & Select.keypair) || (!pub && secret === undefined)) throw unsupported('parameters as keys');
  if (secret !== undefined && (secret === 0n || secret >> BigInt(8 * size))) throw unsupported('this key');
  let jwk: JsonWebKey;
  if (pub) {
    // Some runtimes take the point at infinity, and then fail hard.
    if (pub.length <= size) throw unsupported('this key');
    jwk = { ...(await completeJwk('raw', pub, algorithm, [])), ...(secret && { d: numberField(secret, size) }) };
  } else {
    const bytes = bigintToBytes(secret ?? 0n, size);
    const field = der.octetString(bytes);
    const structure = der.sequence(der.integer(1), field);
    wipe(bytes, field);
    jwk = await completePrivateJwk([EC_OID, oid], structure, algorithm, ['sign']);
  }
  return Object.assign(await WebKey.fromJwk('EC', jwk), { form });
}

const ecKeys = defineKeyManager({
  ...commonTo('EC'),
  names: ['EC', 'id-ecPublicKey', EC_OID],
  operations: { signature: 'ECDSA', keyexch: 'ECDH' },
  keyParams,
  gettable: { group: param.text() },
  generationParams: { group: param.text(), extractable: param.flag(), usage: param.choice(['sign', 'derive']) },
  describe(key) {
    const { group, bits, maxSize } = curveNamed(key.namedCurve);
    return { group, bits, 'security-bits': Math.min(bits >> 1, 256), 'max-size': maxSize, 'default-digest': 'SHA256' };
  },
  generate(params, request) {
    const { namedCurve } = curveNamed(request.template?.namedCurve ?? required(params, 'group'));
    const schemes = [
      ...(params.usage === 'derive' ? [] : [ECDSA]),
      ...(params.usage === 'sign' ? [] : [{ name: 'ECDH' }]),
    ];
    return generateKey('EC', schemes, { namedCurve }, params.extractable, request);
  },
  import: importKey,
  export(key, selection) {
    const { x, y, d } = key.jwk(selection);
    return {
      group: curveNamed(key.namedCurve).group,
      encoding: 'named_curve',
      'point-format': 'uncompressed',
      ...key.form,
      pub: x && concatBytes([Uint8Array.of(4), fieldBytes(x), fieldBytes(y)]),
      priv: d && fieldNumber(d),
    };
  },
});

const ecdsaParams = { digest: param.text(), properties: param.text(), 'nonce-type': param.uint() };

function ecdsaWith(
  { digest = 'SHA256', properties }: Values<typeof ecdsaParams>,
  provider: ProviderContext,
): EcdsaParams {
  return { ...ECDSA, hash: hashNamed(provider, digest, properties).id };
}

const ecdsa = defineSignature<WebKey, typeof ecdsaParams>({
  names: ['ECDSA'],
  params: ecdsaParams,
  check(_, params, purpose, provider) {
    if (params['nonce-type'] && purpose === 'sign') throw unsupported('deterministic ECDSA');
    ecdsaWith(params, provider);
  },
  async sign(key, message, params, provider) {
    const [algorithm, data] = [ecdsaWith(params, provider), own(message)];
    const privateKey = await key.cryptoKey(ECDSA, 'private');
    return signatureToDer(await attemptBytes('this signature', (subtle) => subtle.sign(algorithm, privateKey, data)));
  },
  async verify(key, message, signature, params, provider) {
    const [algorithm, data] = [ecdsaWith(params, provider), own(message)];
    const raw = signatureFromDer(signature, curveNamed(key.namedCurve).size);
    const publicKey = await key.cryptoKey(ECDSA, 'public');
    return (
      raw !== undefined && attempt('this verification', (subtle) => subtle.verify(algorithm, publicKey, own(raw), data))
    );
  },
});

/** EC keys, ECDSA and ECDH, on P-256, P-384 and P-521. */
export const ecAlgorithms: readonly AlgorithmDefinition[] = [
  ecKeys,
  ecdsa,
  agreement(['ECDH'], (key) => curveNamed(key.namedCurve).size),
];
