import { bytesToBigint } from '@provender/asn1';
import { Cipher } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  invalidParam,
  type ProviderContext,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { wrongLength } from '@provender/rules/kdfs';

const SALT_LENGTH = 14;
const AUTHENTICATION_KEY_LENGTH = 20;
/** RFC 3711, 4.3.3: the counter has 16 bits. */
const MAX_LENGTH = 16 * 2 ** 16;

const srtpParams = {
  cipher: param.text(),
  properties: param.text(),
  key: param.bytes(),
  salt: param.bytes({ min: SALT_LENGTH, max: SALT_LENGTH }),
  kdr: param.uint({ max: 2 ** 24 }),
  index: param.bytes({ max: 6 }),
  label: param.uint({ max: 7 }),
};

type SrtpValues = Values<typeof srtpParams>;

function fetchCipher(params: SrtpValues, provider: ProviderContext): Cipher {
  const cipher = provider.fetch(Cipher, required(params, 'cipher'), params.properties);
  if ([128, 192, 256].some((bits) => cipher.is(`AES-${bits}-CTR`))) return cipher;
  throw invalidParam('cipher', 'AES-128-CTR, AES-192-CTR or AES-256-CTR');
}

/** RFC 3711, 4.3.1 and 4.3.2. The labels 3 to 5 are SRTCP's, whose index has 4 bytes, as in SP 800-135, 5.3. */
function firstCounter(params: SrtpValues): Uint8Array {
  const { label = 0, kdr = 0, index = new Uint8Array() } = params;
  const indexLength = label >= 3 && label <= 5 ? 4 : 6;
  if (index.length > 0 && index.length !== indexLength) {
    throw invalidParam('index', `${indexLength} bytes long with the label ${label}`);
  }
  const counter = new Uint8Array(16);
  counter.set(required(params, 'salt'));
  const period = kdr > 0 && index.length > 0 ? bytesToBigint(index) / BigInt(kdr) : 0n;
  let keyId = (BigInt(label) << BigInt(8 * indexLength)) | period;
  for (let at = SALT_LENGTH - 1; keyId > 0n; at--, keyId >>= 8n) counter[at] ^= Number(keyId & 0xffn);
  return counter;
}

/**
 * The session keys of SRTP and SRTCP (RFC 3711, 4.3). It needs "cipher" and the master "key" and "salt". "label", by
 * default 0, chooses the key, and "kdr" and "index" renew it. "size" is the label's usual length: EVP_KDF-SRTPKDF(7).
 */
export const srtpKdf: AlgorithmDefinition = defineKdf({
  names: ['SRTPKDF'],
  params: srtpParams,
  check(params, provider) {
    const { kdr = 0 } = params;
    if (kdr & (kdr - 1)) throw invalidParam('kdr', '0 or a power of two');
    if (params.cipher !== undefined) fetchCipher(params, provider);
  },
  size(params, provider) {
    const { label = 0 } = params;
    if (label === 1 || label === 4) return AUTHENTICATION_KEY_LENGTH;
    if (label % 3 !== 0) return SALT_LENGTH;
    return params.cipher === undefined ? undefined : fetchCipher(params, provider).keyLength;
  },
  derive(length, params, provider) {
    const [cipher, key] = [fetchCipher(params, provider), required(params, 'key')];
    if (length > MAX_LENGTH) throw wrongLength('SRTPKDF', `at most ${MAX_LENGTH}`, length);
    const counter = firstCounter(params);
    try {
      return cipher.encrypt(key, counter, new Uint8Array(length));
    } finally {
      wipe(counter);
    }
  },
});
