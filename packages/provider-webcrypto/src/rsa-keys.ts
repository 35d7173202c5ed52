import { bigintToBytes } from '@provender/asn1';
import { type AlgorithmDefinition, defineKeyManager, param, Select } from '@provender/core/provider';
import type { Half } from '@provender/rules/raw-keys';
import {
  describeRsaKey,
  exportRsaKey,
  importRsaKey,
  isUsableRsaKey,
  matchRsaKeys,
  platformRsaJwk,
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
import { attempt, own, unsupported } from './platform.js';
import { factsOf, SCHEMES } from './schemes.js';
import { WebKey } from './web-key.js';

const described = new WeakMap<WebKey, RsaKeyInfo>();

/** Returns a key's visible numbers, or else its size. Firefox rounds `modulusLength` up, so that is the last resort. */
export function describe(key: WebKey): RsaKeyInfo {
  let info = described.get(key);
  if (info) return info;
  const { modulusLength: bits = 0, madeFor } = key;
  const isVisible = key.shows('public');
  info = {
    ...(isVisible
      ? importRsaKey(key.revealed() as RsaKeyValues, Select.all, undefined)
      : { bits, size: Math.ceil(bits / 8) }),
    madeFor: { padding: factsOf(madeFor)?.padding, digest: madeFor.hash },
    isPrivateOnly: !isVisible && !key.held(key.scheme, 'public')?.usages.includes('verify'),
  };
  described.set(key, info);
  return info;
}

const halfFor = (key: WebKey, selection: number): Half =>
  selection & Select.privateKey && key.has('private') ? 'private' : 'public';

/** Returns a key's numbers, or throws `ERR_KEY_NOT_EXPORTABLE` if WebCrypto hides the selected ones. */
function numbersOf(key: WebKey, selection: number): RsaKey {
  if (selection & Select.keypair) key.requireRevealed(halfFor(key, selection));
  return describe(key) as RsaKey;
}

/** Bun imports a key with a long exponent, and then answers `false` to every signature. An encryption finds that out. */
async function requireComputable(key: WebKey): Promise<WebKey> {
  if ((describe(key).e ?? 0n) < 2n ** 33n) return key;
  const publicKey = await key.cryptoKey({ name: 'RSA-OAEP', hash: 'SHA-1' }, 'public');
  await attempt('such a long RSA exponent', (subtle) => subtle.encrypt('RSA-OAEP', publicKey, new Uint8Array(1)));
  return key;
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
    const template = request.template && describe(request.template);
    const { bits, e, primes } = readRsaGeneration(params, request.selection, provider, template);
    if (primes !== 2 || bits % 8 !== 0) throw unsupported('RSA keys other than with two primes and whole bytes');
    const { extractable, 'pad-mode': mode = template?.madeFor?.padding, digest = template?.madeFor?.digest } = params;
    const hash = digest === undefined ? undefined : hashNamed(provider, digest).id;
    const names = SCHEMES.filter(({ padding }) => padding && padding === (mode ?? padding)).map(({ name }) => name);
    const schemes = names.flatMap((name) => (hash ? [{ name, hash }] : HASHES.map(({ id }) => ({ name, hash: id }))));
    const size = { modulusLength: bits, publicExponent: own(bigintToBytes(e)) };
    const key = await generateKey('RSA', schemes, size, extractable);
    // An extractable key starts as one `CryptoKey` whatever was asked for, so its scheme says nothing of its defaults.
    key.madeFor = { name: mode && names[0], hash };
    if (describe(key).bits !== bits) throw unsupported(`RSA keys of exactly ${bits} bits in this runtime`);
    return key;
  },
  async import(values, selection, { libctx }) {
    const numbers = importRsaKey(values, selection, libctx);
    const [jwk, isUsable] = [platformRsaJwk('WebCrypto', numbers), isUsableRsaKey(numbers)];
    // The rules refuse every use of a key that is not usable, so WebCrypto never sees it.
    const key = isUsable ? await WebKey.fromJwk('RSA', jwk) : new WebKey('RSA', [], jwk);
    described.set(key, numbers);
    return isUsable ? requireComputable(key) : key;
  },
  export: (key, selection) =>
    key.has(halfFor(key, selection)) ? exportRsaKey(numbersOf(key, selection), selection) : {},
  load: (reference) => loadCryptoKeys('RSA', reference).then(requireComputable),
  reference: referenceOf,
  match(a, b, selection) {
    const compared = selection & Select.publicKey ? Select.publicKey : selection;
    return a === b || matchRsaKeys(numbersOf(a, compared), numbersOf(b, compared), selection);
  },
  validate(key, selection, isQuick) {
    if (key.shows('private') || !key.has('private')) {
      return validateRsaKey(numbersOf(key, selection), selection, isQuick);
    }
    // A private half that WebCrypto hides can be tested only by using it, which also tests a hidden public half.
    const wantsPrivate = (selection & Select.privateKey) !== 0;
    const checksPublic = selection & Select.publicKey && (key.shows('public') || !wantsPrivate);
    if (selection & Select.publicKey && !key.has('public')) return false;
    if (checksPublic && !validateRsaKey(numbersOf(key, Select.publicKey), Select.publicKey, isQuick)) return false;
    return !wantsPrivate || key.isPair();
  },
  destroy(key) {
    described.delete(key);
    key.destroy();
  },
});
