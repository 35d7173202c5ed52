import { type AlgorithmDefinition, isProvenderError, ProvenderError, wipe } from '@provender/core/provider';
import { defineEcdsa } from '@provender/rules/ec';
import {
  defineRsaCipher,
  defineRsaSignatures,
  digestInfo,
  type OaepScheme,
  type PaddingDigests,
  type RsaPrimitives,
  unpadOaep,
} from '@provender/rules/rsa';
import { MechanismType, ParameterType } from './cryptoki.js';
import type { TokenKey } from './token-key.js';

/** A digest as PKCS#11 names it in the parameters of PSS and OAEP: its `CKM_*` and its `CKG_MGF1_*`. */
const TOKEN_DIGESTS = [
  { name: 'SHA1', mechanism: 0x220, mask: 1 },
  { name: 'SHA2-224', mechanism: 0x255, mask: 5 },
  { name: 'SHA2-256', mechanism: 0x250, mask: 2 },
  { name: 'SHA2-384', mechanism: 0x260, mask: 3 },
  { name: 'SHA2-512', mechanism: 0x270, mask: 4 },
  { name: 'SHA3-224', mechanism: 0x2b5, mask: 6 },
  { name: 'SHA3-256', mechanism: 0x2b0, mask: 7 },
  { name: 'SHA3-384', mechanism: 0x2c0, mask: 8 },
  { name: 'SHA3-512', mechanism: 0x2d0, mask: 9 },
];

/** Says that the OAEP label is given as bytes: `CKZ_DATA_SPECIFIED`. */
const LABEL_SOURCE = 1;

/** Returns the fields that `CK_RSA_PKCS_PSS_PARAMS` and `CK_RSA_PKCS_OAEP_PARAMS` share. */
function paddingParameter({ digest, mgf1 }: PaddingDigests): { hashAlg: number; mgf: number } {
  const [hash, mask] = [digest, mgf1].map((method) => TOKEN_DIGESTS.find(({ name }) => method.is(name)));
  if (hash && mask) return { hashAlg: hash.mechanism, mgf: mask.mask };
  throw new ProvenderError('ERR_UNSUPPORTED', `PKCS#11 has no RSA padding with ${(hash ? mgf1 : digest).name}.`);
}

const keys: RsaPrimitives<TokenKey> = { backend: 'a PKCS#11 token', describe: (key) => key.rsa };

function decryptOaep(key: TokenKey, block: Uint8Array, scheme: OaepScheme): Uint8Array {
  const { label } = scheme;
  const { object } = key;
  function onToken(): Uint8Array {
    const source = { source: LABEL_SOURCE, ...(label.length > 0 && { sourceData: Buffer.from(label) }) };
    const parameter = { type: ParameterType.oaep, ...paddingParameter(scheme), ...source };
    return object.decrypt({ mechanism: MechanismType.rsaOaep, parameter }, block);
  }
  function onHost(): Uint8Array {
    const raw = object.decrypt({ mechanism: MechanismType.rsaRaw }, block);
    const padded = new Uint8Array(block.length);
    padded.set(raw, block.length - raw.length);
    try {
      return unpadOaep(padded, scheme);
    } finally {
      wipe(raw, padded);
    }
  }
  // Some tokens, SoftHSM 2.6 among them, have OAEP only with SHA-1 and ignore a label.
  const [first, second] = label.length > 0 ? [onHost, onToken] : [onToken, onHost];
  try {
    return first();
  } catch (error) {
    if (isProvenderError(error, 'ERR_UNSUPPORTED')) return second();
    throw error;
  }
}

/**
 * RSA on a token, which signs hashes and decrypts OAEP. The failures of its PKCS#1 v1.5 decryption would be a padding
 * oracle, so that is not offered. The context's other providers hash, verify and encrypt.
 */
export const rsaOperations: readonly AlgorithmDefinition[] = [
  ...defineRsaSignatures<TokenKey>({
    ...keys,
    check(_key, { padding }, purpose) {
      if (padding === 'pkcs1' || padding === 'pss' || !purpose.startsWith('sign')) return;
      throw new ProvenderError('ERR_UNSUPPORTED', 'a token signs with the "pad-mode" pkcs1 or pss.');
    },
    signHash(key, hash, scheme) {
      const [object, size] = [key.object, key.rsa.size];
      if (scheme.padding !== 'pss') {
        return object.sign({ mechanism: MechanismType.rsaPkcs1 }, digestInfo(scheme.digest, hash), size);
      }
      const parameter = { type: ParameterType.pss, ...paddingParameter(scheme), saltLen: scheme.saltLength };
      return object.sign({ mechanism: MechanismType.rsaPss, parameter }, hash, size);
    },
    verifyHash: (key, hash, signature, { params }) => key.verify(hash, signature, params),
  }),
  defineRsaCipher<TokenKey>({
    ...keys,
    encrypt: ({ publicHalf }, plaintext, { params }) => publicHalf.encrypt(plaintext, params),
    decryptOaep,
  }),
];

/** ECDSA on a token, which sees only the hash. The context's other providers hash and verify. */
export const ecdsa: AlgorithmDefinition = defineEcdsa<TokenKey>({
  backend: 'a PKCS#11 token',
  check(_key, params, purpose) {
    if (params['nonce-type'] && purpose.startsWith('sign')) {
      throw new ProvenderError('ERR_UNSUPPORTED', 'a token chooses its own nonces: leave "nonce-type" out.');
    }
  },
  signDigest: (key, hash) => key.signEcdsa(hash),
  verifyDigest: (key, hash, signature) => key.verify(hash, signature),
})[0];
