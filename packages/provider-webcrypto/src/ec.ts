import { bigintToBytes, der, findCurve, signatureFromDer, signatureToDer } from '@provender/asn1';
import { type AlgorithmDefinition, type ProviderContext, param, wipe } from '@provender/core/provider';
import {
  type Curve,
  type DssValues,
  defineEcdh,
  defineEcdsa,
  defineEcKeys,
  EcKey,
  type EcPrimitives,
  ecNames,
  encodePoint,
  namedCurve,
  readPublicPoint,
} from '@provender/rules/ec';
import { jwkCurveOf, jwkToParams, paramsToJwk } from '@provender/rules/jwk';
import { loadCryptoKeys } from './crypto-keys.js';
import { generateKey } from './generate.js';
import { hashNamed } from './hashes.js';
import { agree, completeJwk, notSynchronous, opaqueKeys, webKeyOf } from './opaque-key.js';
import { unsupported } from './platform.js';
import { WebKey } from './web-key.js';

const ECDSA = { name: 'ECDSA' };

const webName = (curve: Curve): string => jwkCurveOf(curve.label) ?? '';

/** Puts `CryptoKey`s that WebCrypto made, or that are known to be a pair, into an empty key. */
function fill(key: EcKey, web: WebKey): EcKey {
  const { priv, pub } = web.revealed() as { priv?: bigint; pub?: Uint8Array };
  key.setPair(priv, pub && readPublicPoint(key.curve, pub)).opaque = web;
  key.recordPair(true);
  return key;
}

/** Has the runtime compute the public half of a key that came without it. */
async function computePublic(key: EcKey): Promise<void> {
  const { curve } = key;
  const bytes = bigintToBytes(key.secret, curve.fieldLength);
  const field = der.octetString(bytes);
  const structure = der.sequence(der.integer(1), field);
  wipe(bytes, field);
  const oids = [ecNames[2], `${findCurve(curve.label)?.oid}`];
  const jwk = await completeJwk(oids, structure, { ...ECDSA, namedCurve: webName(curve) }, ['sign']);
  key.confirmPublic(readPublicPoint(curve, jwkToParams(jwk).pub as Uint8Array));
}

async function adopt(key: EcKey): Promise<void> {
  if (!key.hasPublic) throw unsupported('parameters as keys');
  const isGiven = key.knownPoint !== undefined;
  if (!isGiven) await computePublic(key);
  const params = { group: key.curve.label, pub: encodePoint(key.curve, key.point) };
  let web: WebKey | undefined;
  if (key.hasPrivate) {
    // Some runtimes refuse halves that differ, and others do not look. The rules then refuse the private half.
    web = await WebKey.fromJwk('EC', paramsToJwk('EC', { ...params, priv: key.secret }, 'private')).catch(
      () => undefined,
    );
    if (!key.recordPair(web !== undefined && (!isGiven || (await web.isPair())))) web = undefined;
  }
  key.opaque = web ?? (await WebKey.fromJwk('EC', paramsToJwk('EC', params, 'public')));
}

const primitives: EcPrimitives = {
  ...opaqueKeys,
  supports: (curve) => webName(curve).startsWith('P-'),
  multiplyBase: notSynchronous,
  adopt,
  generationParams: { extractable: param.flag(), usage: param.choice(['sign', 'derive']) },
  async generate(key, { usage, extractable }) {
    const schemes = [...(usage === 'derive' ? [] : [ECDSA]), ...(usage === 'sign' ? [] : [{ name: 'ECDH' }])];
    fill(key, await generateKey('EC', schemes, { namedCurve: webName(key.curve) }, Boolean(extractable)));
  },
  async load(reference) {
    const web = await loadCryptoKeys('EC', reference);
    return fill(new EcKey(namedCurve(`${web.namedCurve}`), primitives), web);
  },
  // WebCrypto's curves have the cofactor 1, so the cofactor mode changes nothing.
  agree: (key, peer) => agree('ECDH', key, peer, key.curve.fieldLength),
};

function ecdsaWith({ digest = 'SHA256', properties }: DssValues, provider: ProviderContext): EcdsaParams {
  return { ...ECDSA, hash: hashNamed(provider, digest, properties).id };
}

const [ecdsa] = defineEcdsa<EcKey>({
  ...opaqueKeys,
  check: (_key, params, _purpose, provider) => void ecdsaWith(params, provider),
  sign: (key, message, params, provider) =>
    webKeyOf(key).sign(ECDSA, ecdsaWith(params, provider), message).then(signatureToDer),
  verify(key, message, signature, params, provider) {
    const raw = signatureFromDer(signature, key.curve.fieldLength) as Uint8Array;
    return webKeyOf(key).verify(ECDSA, ecdsaWith(params, provider), message, raw);
  },
});

/** EC keys, ECDSA and ECDH, on P-256, P-384 and P-521. */
export const ecAlgorithms: readonly AlgorithmDefinition[] = [defineEcKeys(primitives), ecdsa, defineEcdh(primitives)];
