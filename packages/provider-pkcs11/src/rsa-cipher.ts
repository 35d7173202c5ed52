import {
  type AlgorithmDefinition,
  decryptFailed,
  defineAsymCipher,
  isProvenderError,
  ProvenderError,
  type ProviderContext,
  param,
  type Values,
  wipe,
} from '@provender/core/provider';
import { MechanismType, ParameterType } from './cryptoki.js';
import { paddingDigests, paddingParameter } from './digests.js';
import { RSA_NAMES } from './key-managers.js';
import { unpadOaep } from './oaep.js';
import { privateObjectOf, type TokenKey } from './token-key.js';

const cipherParams = {
  'pad-mode': param.choice({ pkcs1: 1, none: 3, oaep: 4 }),
  digest: param.text(),
  'digest-props': param.text(),
  'mgf1-digest': param.text(),
  'mgf1-properties': param.text(),
  'oaep-label': param.bytes(),
};

/** `CKZ_DATA_SPECIFIED`. */
const LABEL_SOURCE = 1;

function leftPadded(bytes: Uint8Array, size: number): Uint8Array {
  const padded = new Uint8Array(size);
  padded.set(bytes, size - bytes.length);
  return padded;
}

function decrypt(
  key: TokenKey,
  ciphertext: Uint8Array,
  params: Values<typeof cipherParams>,
  provider: ProviderContext,
): Uint8Array {
  const { 'oaep-label': label = new Uint8Array() } = params;
  const object = privateObjectOf(key);
  const digests = paddingDigests(provider, params, params['digest-props']);
  const size = key.publicHalf.maxSize;
  if (ciphertext.length > size || size < 2 * digests.digest.size + 2) throw decryptFailed();
  // As in OpenSSL, a ciphertext may have lost its leading zeros.
  const input = leftPadded(ciphertext, size);

  function onToken(): Uint8Array {
    const source = { source: LABEL_SOURCE, ...(label.length > 0 && { sourceData: Buffer.from(label) }) };
    const parameter = { type: ParameterType.oaep, ...paddingParameter(digests), ...source };
    return object.decrypt({ mechanism: MechanismType.rsaOaep, parameter }, input);
  }
  function onHost(): Uint8Array {
    const raw = object.decrypt({ mechanism: MechanismType.rsaRaw }, input);
    const block = leftPadded(raw, size);
    try {
      return unpadOaep(block, label, digests);
    } finally {
      wipe(raw, block);
    }
  }
  // Some tokens, SoftHSM 2.6 among them, have OAEP only with SHA-1 and take no notice of a label.
  const [first, second] = label.length > 0 ? [onHost, onToken] : [onToken, onHost];
  try {
    return first();
  } catch (error) {
    if (isProvenderError(error, 'ERR_UNSUPPORTED')) return second();
    throw error;
  }
}

/** The token decrypts, with OAEP only. The context's other providers encrypt. */
export const rsaCipher: AlgorithmDefinition = defineAsymCipher<TokenKey, typeof cipherParams>({
  names: RSA_NAMES,
  params: cipherParams,
  encrypt: ({ publicHalf }, plaintext, params) => publicHalf.encrypt(plaintext, params),
  decrypt(key, ciphertext, params, provider) {
    if (params['pad-mode'] === 'oaep') return decrypt(key, ciphertext, params, provider);
    const message =
      'a key on a token decrypts only with the "pad-mode" oaep: the failures of PKCS#1 v1.5 would be a padding oracle.';
    throw new ProvenderError('ERR_UNSUPPORTED', message);
  },
});
