import { constants, privateDecrypt, privateEncrypt, publicEncrypt } from 'node:crypto';
import { der } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  decryptFailed,
  defineAsymCipher,
  defineSignature,
  ProvenderError,
  type ProviderContext,
  param,
  type Values,
} from '@provender/core/provider';
import { chosenHash, type PlatformHash } from '../hashes.js';
import { plain, unsupported } from '../platform.js';
import { RSA_NAMES, type RsaKey } from './rsa-key.js';
import { type SigningKey, signingHash, signingStream, signWhole, verifyWhole } from './signing.js';

const paddingParams = {
  digest: param.text(),
  properties: param.text(),
  'pad-mode': param.choice({ pkcs1: 1, none: 3, oaep: 4, x931: 5, pss: 6 }),
  'mgf1-digest': param.text(),
};
const signatureParams = { ...paddingParams, saltlen: param.textOrInt() };
const cipherParams = { ...paddingParams, 'oaep-label': param.bytes(), 'implicit-rejection': param.flag() };

function requireSameMask(provider: ProviderContext, hash: PlatformHash, mask: string | undefined): void {
  if (mask !== undefined && chosenHash(provider, mask, undefined) !== hash)
    throw unsupported('MGF1 with a digest of its own');
}

/** A signer's automatic salt is as long as the digest, where that fits (FIPS 186-5, 5.4). */
function saltLength(key: RsaKey, hash: PlatformHash, saltlen: string | number | undefined, isSigning: boolean): number {
  const most = Math.ceil(((key.facts.bits ?? 0) - 1) / 8) - hash.size - 2;
  if (saltlen === undefined || saltlen === 'auto-digestmax' || saltlen === -4) {
    return isSigning ? Math.min(hash.size, most) : constants.RSA_PSS_SALTLEN_AUTO;
  }
  if (saltlen === 'auto' || saltlen === -2) return constants.RSA_PSS_SALTLEN_AUTO;
  if (saltlen === 'digest' || saltlen === -1) return hash.size;
  if (saltlen === 'max' || saltlen === -3) return most;
  if (typeof saltlen === 'number' && saltlen >= 0 && saltlen <= most) return saltlen;
  throw unsupported('this salt length');
}

function signer(
  key: RsaKey,
  params: Values<typeof signatureParams>,
  provider: ProviderContext,
  isSigning: boolean,
): { id: string; input: SigningKey } {
  const { 'pad-mode': mode = 'pkcs1', 'mgf1-digest': mask, saltlen } = params;
  const hash = signingHash(provider, params);
  if (mode === 'pkcs1' && mask === undefined && saltlen === undefined) return { id: hash.id, input: key.object };
  if (mode !== 'pss' || (key.facts.bits ?? 0) < 8 * (hash.size + 3)) throw unsupported('this RSA padding');
  requireSameMask(provider, hash, mask);
  const input = {
    key: key.object,
    padding: constants.RSA_PKCS1_PSS_PADDING,
    saltLength: saltLength(key, hash, saltlen, isSigning),
  };
  return { id: hash.id, input };
}

/** RFC 8017, 9.2. The platform signs no digests, but it pads and exponentiates. */
function signDigest(
  key: RsaKey,
  digest: Uint8Array,
  params: Values<typeof signatureParams>,
  provider: ProviderContext,
): Uint8Array {
  const { size, names } = signingHash(provider, params);
  const info = der.sequence(der.sequence(der.oid(names[names.length - 1]), der.nullValue()), der.octetString(digest));
  const isPlain = params.digest !== undefined && signer(key, params, provider, true).input === key.object;
  if (!isPlain || digest.length !== size || info.length + 11 > (key.facts['max-size'] ?? 0))
    throw unsupported('signing such a digest');
  return plain(privateEncrypt({ key: key.object, padding: constants.RSA_PKCS1_PADDING }, info));
}

export const rsaSignature: AlgorithmDefinition = defineSignature<RsaKey, typeof signatureParams>({
  names: RSA_NAMES,
  params: signatureParams,
  check: (key, params, purpose, provider) => void signer(key, params, provider, purpose.startsWith('sign')),
  sign(key, message, params, provider) {
    const { id, input } = signer(key, params, provider, true);
    return signWhole(id, input, message);
  },
  verify(key, message, signature, params, provider) {
    const { id, input } = signer(key, params, provider, false);
    return signature.length === key.facts['max-size'] && verifyWhole(id, input, message, signature);
  },
  stream(key, params, purpose, provider) {
    const { id, input } = signer(key, params, provider, purpose === 'sign');
    const stream = signingStream(id, input, purpose);
    return { ...stream, verify: (signature) => signature.length === key.facts['max-size'] && stream.verify(signature) };
  },
  signDigest,
});

function encrypter(
  key: RsaKey,
  params: Values<typeof cipherParams>,
  provider: ProviderContext,
  isDecrypting: boolean,
): Parameters<typeof privateDecrypt>[0] {
  const { 'pad-mode': mode = 'pkcs1', digest = 'SHA1', properties, 'oaep-label': label } = params;
  // Only some platforms reject a bad PKCS#1 v1.5 ciphertext implicitly, and without that its decryption is an oracle.
  if (mode === 'pkcs1' && !isDecrypting) return { key: key.object, padding: constants.RSA_PKCS1_PADDING };
  if (mode !== 'oaep') throw unsupported('this RSA padding');
  const hash = chosenHash(provider, digest, properties);
  requireSameMask(provider, hash, params['mgf1-digest']);
  return {
    key: key.object,
    padding: constants.RSA_PKCS1_OAEP_PADDING,
    oaepHash: hash.id,
    ...(label?.length && { oaepLabel: label }),
  };
}

export const rsaCipher: AlgorithmDefinition = defineAsymCipher<RsaKey, typeof cipherParams>({
  names: RSA_NAMES,
  params: cipherParams,
  encrypt(key, plaintext, params, provider) {
    const input = encrypter(key, params, provider, false);
    try {
      return plain(publicEncrypt(input, plaintext));
    } catch (cause) {
      throw new ProvenderError('ERR_DATA_LENGTH', 'the message is too long for this RSA key and padding.', { cause });
    }
  },
  decrypt(key, ciphertext, params, provider) {
    const input = encrypter(key, params, provider, true);
    try {
      return plain(privateDecrypt(input, ciphertext));
    } catch {
      throw decryptFailed();
    }
  },
});
