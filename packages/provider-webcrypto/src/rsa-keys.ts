import { bigintToBytes } from '@provender/asn1';
import { type AlgorithmDefinition, defineKeyManager, param, Select } from '@provender/core/provider';
import { jwkToParams, paramsToJwk } from '@provender/rules/jwk';
import {
  describeRsaKey,
  exportRsaKey,
  importRsaKey,
  isUsableRsaKey,
  matchRsaKeys,
  type RsaKey,
  type RsaKeyInfo,
  type RsaKeyValues,
  readRsaGeneration,
  rsaGenerationParams,
  rsaKeyParams,
  rsaNames,
  validateRsaKey,
} from '@provender/rules/rsa';
import { loadCryptoKeys, referenceOf } from './crypto-keys.js';
import { generateKey } from './generate.js';
import { HASHES, hashNamed } from './hashes.js';
import { isPair } from './pair-check.js';
import { own, unsupported } from './platform.js';
import { factsOf, SCHEMES } from './schemes.js';
import { WebKey } from './web-key.js';

const described = new WeakMap<WebKey, RsaKeyInfo>();

/** Returns a key's visible numbers, or else its size. Firefox rounds `modulusLength` up, so that is the last resort. */
export function describe(key: WebKey): RsaKeyInfo {
  let info = described.get(key);
  if (info) return info;
  const { modulusLength: bits = 0, madeFor } = key;
  const jwk = key.shows('public') && key.jwk(key.shows('private') ? Select.keypair : Select.publicKey);
  info = {
    ...(jwk
      ? importRsaKey(jwkToParams(jwk) as RsaKeyValues, Select.all, undefined)
      : { bits, size: Math.ceil(bits / 8) }),
    madeFor: { padding: factsOf(madeFor)?.padding, digest: madeFor.hash },
    isPrivateOnly: !jwk && !key.held(key.scheme, 'public')?.usages.includes('verify'),
  };
  described.set(key, info);
  return info;
}

/** Returns a key's numbers, or throws `ERR_KEY_NOT_EXPORTABLE` if WebCrypto hides the selected ones. */
function numbersOf(key: WebKey, selection: number): RsaKey {
  key.jwk(selection);
  return describe(key) as RsaKey;
}

/** RSA keys of two primes. */
export const rsaKeys: AlgorithmDefinition = defineKeyManager({
  names: rsaNames,
  keyParams: rsaKeyParams,
  generationParams: {
    ...rsaGenerationParams,
    extractable: param.flag(),
    'pad-mode': param.choice({ pkcs1: 1, oaep: 4, pss: 6 }),
    digest: param.text(),
  },
  has: (key: WebKey, selection) =>
    (!(selection & Select.privateKey) || key.has('private')) && (!(selection & Select.publicKey) || key.has('public')),
  describe: (key) => describeRsaKey(describe(key)),
  async generate(params, request, provider) {
    const { bits, e, primes } = readRsaGeneration(params, request.selection, provider);
    if (primes !== 2 || bits % 8 !== 0) throw unsupported('RSA keys other than with two primes and whole bytes');
    const { extractable, 'pad-mode': mode, digest } = params;
    const hash = digest === undefined ? undefined : hashNamed(provider, digest).id;
    const names = SCHEMES.filter(({ padding }) => padding && padding === (mode ?? padding)).map(({ name }) => name);
    const schemes = names.flatMap((name) => (hash ? [{ name, hash }] : HASHES.map(({ id }) => ({ name, hash: id }))));
    const size = { modulusLength: bits, publicExponent: own(bigintToBytes(e)) };
    const key = await generateKey('RSA', schemes, size, extractable, request);
    // An extractable key starts as one `CryptoKey` whatever was asked for, so its scheme says nothing of its defaults.
    key.madeFor = { name: mode && names[0], hash };
    return key;
  },
  async import(values, selection, { libctx }) {
    const numbers = importRsaKey(values, selection, libctx);
    const { d, factors, bits, e } = numbers;
    const jwk = paramsToJwk('RSA', exportRsaKey(numbers, Select.keypair), d === undefined ? 'public' : 'private');
    const isUsable = isUsableRsaKey(numbers);
    if (isUsable && (bits < 512 || e >= 2n ** 64n || (d !== undefined && factors.length !== 2))) {
      throw unsupported('such an RSA key');
    }
    // The rules refuse every use of a key that is not usable, so WebCrypto never sees it.
    const key = isUsable ? await WebKey.fromJwk('RSA', jwk) : new WebKey('RSA', [], jwk);
    described.set(key, numbers);
    return key;
  },
  export: (key, selection) =>
    exportRsaKey({ factors: [], ...(numbersOf(key, selection) as RsaKeyInfo) } as RsaKey, selection),
  load: (reference) => loadCryptoKeys('RSA', reference),
  reference: referenceOf,
  match(a, b, selection) {
    const compared = selection & Select.publicKey ? Select.publicKey : selection;
    return a === b || matchRsaKeys(numbersOf(a, compared), numbersOf(b, compared), selection);
  },
  validate(key, selection, isQuick) {
    if (key.shows('private') || !key.has('private')) {
      return validateRsaKey(numbersOf(key, selection), selection, isQuick);
    }
    // A private half that WebCrypto hides can be tested only by using it.
    const isPublicSound =
      !(selection & Select.publicKey) ||
      (key.has('public') && validateRsaKey(numbersOf(key, Select.publicKey), Select.publicKey, isQuick));
    return isPublicSound && (!(selection & Select.privateKey) || isPair(key));
  },
  destroy(key) {
    described.delete(key);
    key.destroy();
  },
});
