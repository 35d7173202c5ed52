import {
  type AlgorithmDefinition,
  decryptFailed,
  defineAsymCipher,
  defineSignature,
  invalidParam,
  ProvenderError,
  type ProviderContext,
  param,
  Select,
  type Values,
  wipe,
} from '@provender/core/provider';
import { type Hash, hashNamed } from './hashes.js';
import { attempt, attemptBytes, own, unsupported } from './platform.js';
import { findSaltLength } from './pss-salt.js';
import { RSA_NAMES } from './rsa-keys.js';
import { factsOf, type Scheme } from './schemes.js';
import type { WebKey } from './web-key.js';

const paddingParams = {
  'pad-mode': param.choice({ pkcs1: 1, none: 3, oaep: 4, x931: 5, pss: 6 }),
  digest: param.text(),
  'mgf1-digest': param.text(),
};
const signatureParams = { ...paddingParams, properties: param.text(), saltlen: param.textOrInt() };
const cipherParams = {
  ...paddingParams,
  'digest-props': param.text(),
  'oaep-label': param.bytes(),
  'implicit-rejection': param.flag(),
};
type SignatureValues = Values<typeof signatureParams>;
type CipherValues = Values<typeof cipherParams>;

/** In the order of OpenSSL's `RSA_PSS_SALTLEN_*`, from -1 down. */
const SALT_WORDS = ['digest', 'auto', 'max', 'auto-digestmax'];

const sizeOf = ({ modulusLength = 0 }: WebKey): number => Math.ceil(modulusLength / 8);

/** A key that was made for one padding or hash uses that unless it is told otherwise. */
function boundParams({ madeFor }: WebKey, paddings: readonly string[]): Values<typeof paddingParams> {
  const padding = factsOf(madeFor)?.padding;
  return !padding || paddings.includes(padding) ? { 'pad-mode': padding, digest: madeFor.hash } : {};
}

function paddingHash(
  provider: ProviderContext,
  digest: string,
  mask: string | undefined,
  query: string | undefined,
): Hash {
  const hash = hashNamed(provider, digest, query);
  if (mask !== undefined && hashNamed(provider, mask) !== hash) throw unsupported('MGF1 with a digest of its own');
  return hash;
}

interface Signing {
  readonly scheme: Scheme;
  readonly hash: Hash;
  readonly saltLength?: number;
  /** Verification takes a salt of any length. */
  readonly isAutomatic?: boolean;
  /** Whether the key is large enough. */
  readonly fits: boolean;
}

function signing(key: WebKey, params: SignatureValues, provider: ProviderContext): Signing {
  const { 'pad-mode': mode = 'pkcs1', digest = 'SHA256', saltlen = 'auto-digestmax' } = params;
  const hash = paddingHash(provider, digest, params['mgf1-digest'], params.properties);
  if (mode === 'pkcs1') {
    const stray = (['saltlen', 'mgf1-digest'] as const).find((name) => params[name] !== undefined);
    if (stray) throw invalidParam(stray, 'left out unless "pad-mode" is pss');
    // Eleven bytes of padding, and at most nineteen of DigestInfo.
    return { scheme: { name: 'RSASSA-PKCS1-v1_5', hash: hash.id }, hash, fits: hash.size + 30 <= sizeOf(key) };
  }
  if (mode !== 'pss') throw unsupported(`RSA signatures with the "pad-mode" ${mode}`);
  const scheme = { name: 'RSA-PSS', hash: hash.id };
  const room = Math.ceil(((key.modulusLength ?? 0) - 1) / 8) - hash.size - 2;
  if (typeof saltlen === 'number' && saltlen >= 0) return { scheme, hash, saltLength: saltlen, fits: saltlen <= room };
  const word = typeof saltlen === 'number' ? SALT_WORDS[-saltlen - 1] : saltlen;
  if (!SALT_WORDS.includes(word)) throw invalidParam('saltlen', `a number of bytes or one of ${SALT_WORDS.join(', ')}`);
  const saltLength = word === 'digest' ? hash.size : word === 'auto-digestmax' ? Math.min(hash.size, room) : room;
  return { scheme, hash, saltLength, isAutomatic: word.startsWith('auto'), fits: room >= 0 && saltLength <= room };
}

/** PKCS#1 v1.5 and PSS. */
export const rsaSignature: AlgorithmDefinition = defineSignature<WebKey, typeof signatureParams>({
  names: RSA_NAMES,
  params: signatureParams,
  defaults: (key) => boundParams(key, ['pkcs1', 'pss']),
  check: (key, params, _, provider) => void signing(key, params, provider),
  async sign(key, message, params, provider) {
    const { scheme, saltLength, fits } = signing(key, params, provider);
    if (!fits)
      throw new ProvenderError('ERR_DATA_LENGTH', 'cannot sign: the key is too small for this digest and padding.');
    const data = own(message);
    const privateKey = await key.cryptoKey(scheme, 'private');
    return attemptBytes('this signature', (subtle) => subtle.sign({ name: scheme.name, saltLength }, privateKey, data));
  },
  async verify(key, message, signature, params, provider) {
    const { scheme, hash, saltLength, isAutomatic, fits } = signing(key, params, provider);
    const [data, claimed] = [own(message), own(signature)];
    const publicKey = await key.cryptoKey(scheme, 'public');
    if (!fits || claimed.length !== sizeOf(key)) return false;
    const holds = (length: number | undefined): Promise<boolean> =>
      attempt('this verification', (subtle) =>
        subtle.verify({ name: scheme.name, saltLength: length }, publicKey, claimed, data),
      );
    if (await holds(saltLength)) return true;
    if (!isAutomatic || !publicKey.extractable) return false;
    const found = await findSaltLength(key.jwk(Select.publicKey), key.modulusLength ?? 0, hash, claimed);
    return found !== undefined && found !== saltLength && holds(found);
  },
});

function oaep(
  params: CipherValues,
  provider: ProviderContext,
): { scheme: Scheme; algorithm: RsaOaepParams; overhead: number } {
  const { 'pad-mode': mode, digest = 'SHA1', 'oaep-label': label } = params;
  if (mode !== 'oaep') throw unsupported('RSA encryption other than OAEP', 'Set "pad-mode" to oaep.');
  const { id, size } = paddingHash(provider, digest, params['mgf1-digest'], params['digest-props']);
  const name = 'RSA-OAEP';
  return {
    scheme: { name, hash: id },
    algorithm: { name, ...(label && { label: own(label) }) },
    overhead: 2 * size + 2,
  };
}

/** OAEP, the only RSA encryption that WebCrypto has. */
export const rsaCipher: AlgorithmDefinition = defineAsymCipher<WebKey, typeof cipherParams>({
  names: RSA_NAMES,
  params: cipherParams,
  defaults: (key) => boundParams(key, ['oaep']),
  async encrypt(key, plaintext, params, provider) {
    const { scheme, algorithm, overhead } = oaep(params, provider);
    if (plaintext.length + overhead > sizeOf(key)) {
      throw new ProvenderError('ERR_DATA_LENGTH', 'the message is too long for this RSA key and padding.');
    }
    const data = own(plaintext);
    try {
      const publicKey = await key.cryptoKey(scheme, 'public');
      return await attemptBytes('this encryption', (subtle) => subtle.encrypt(algorithm, publicKey, data));
    } finally {
      wipe(data);
    }
  },
  async decrypt(key, ciphertext, params, provider) {
    const { scheme, algorithm } = oaep(params, provider);
    if (ciphertext.length > sizeOf(key)) throw decryptFailed();
    // As in OpenSSL, a ciphertext may have lost its leading zeros.
    const data = new Uint8Array(sizeOf(key));
    data.set(ciphertext, data.length - ciphertext.length);
    const privateKey = await key.cryptoKey(scheme, 'private');
    try {
      return new Uint8Array(await crypto.subtle.decrypt(algorithm, privateKey, data));
    } catch {
      throw decryptFailed();
    }
  },
});
