import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  decryptFailed,
  defineAsymCipher,
  invalidParam,
  type ProviderContext,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { fetchDigest } from '../fetching/digest.js';
import { type RsaKey, requirePlainKey, rsaNames } from './key.js';
import { type OaepSettings, padOaep, unpadOaep } from './oaep.js';
import { padPkcs1, unpadPkcs1, unpadPkcs1Implicitly, unpadPremaster } from './pkcs1-encryption.js';
import { decryptBlock, publicOperation, readRawBlock } from './primitives.js';

const cipherParams = {
  'pad-mode': param.choice({ pkcs1: 1, none: 3, oaep: 4, tls: 7 }),
  digest: param.text(),
  'digest-props': param.text(),
  'mgf1-digest': param.text(),
  'mgf1-properties': param.text(),
  'oaep-label': param.bytes(),
  'implicit-rejection': param.flag(),
  'tls-client-version': param.uint({ min: 1, max: 0xffff }),
  'tls-negotiated-version': param.uint({ max: 0xffff }),
};

type CipherValues = Values<typeof cipherParams>;

/** As in PKCS#1, the digest is by default SHA-1, and MGF1 follows it. */
function oaepSettings(params: CipherValues, provider: ProviderContext): OaepSettings {
  const { digest: name = 'SHA1', 'mgf1-digest': mgf1Name, 'oaep-label': label = new Uint8Array() } = params;
  const digest = fetchDigest({ digest: name, properties: params['digest-props'] }, provider);
  const mgf1Choice = { digest: mgf1Name, properties: params['mgf1-properties'] };
  return { digest, mgf1: mgf1Name === undefined ? digest : fetchDigest(mgf1Choice, provider), label };
}

function encrypt(key: RsaKey, plaintext: Uint8Array, params: CipherValues, provider: ProviderContext): Uint8Array {
  const mode = params['pad-mode'];
  if (mode === 'none') return bigintToBytes(publicOperation(key, readRawBlock(key, plaintext)), key.size);
  const block = mode === 'oaep' ? padOaep(key, plaintext, oaepSettings(params, provider)) : padPkcs1(key, plaintext);
  const value = bytesToBigint(block);
  wipe(block);
  return bigintToBytes(publicOperation(key, value), key.size);
}

function decrypt(key: RsaKey, ciphertext: Uint8Array, params: CipherValues, provider: ProviderContext): Uint8Array {
  // As in OpenSSL, a ciphertext may have lost its leading zeros.
  if (ciphertext.length === 0 || ciphertext.length > key.size) throw decryptFailed();
  const value = bytesToBigint(ciphertext);
  if (value >= key.n) throw decryptFailed();
  const block = decryptBlock(key, value);
  try {
    switch (params['pad-mode']) {
      case 'none':
        return block.slice();
      case 'oaep':
        return unpadOaep(block, oaepSettings(params, provider));
      case 'tls': {
        const version = required(params, 'tls-client-version');
        return unpadPremaster(key, block, [version, params['tls-negotiated-version'] || version]);
      }
      default:
        return params['implicit-rejection'] ? unpadPkcs1Implicitly(key, block, value) : unpadPkcs1(block);
    }
  } finally {
    wipe(block);
  }
}

/** EVP_ASYM_CIPHER-RSA(7). */
export const rsaCipher: AlgorithmDefinition = defineAsymCipher<RsaKey, typeof cipherParams>({
  names: rsaNames,
  params: cipherParams,
  defaults: () => ({ 'pad-mode': 'pkcs1', 'implicit-rejection': true }),
  check(key, params, purpose, provider) {
    requirePlainKey(key);
    if (params['pad-mode'] === 'oaep') {
      // As in OpenSSL, an unknown digest is refused here, and an unfit one by the operation.
      if (params.digest !== undefined) provider.fetch(Digest, params.digest, params['digest-props']);
      if (params['mgf1-digest'] !== undefined) provider.fetch(Digest, params['mgf1-digest'], params['mgf1-properties']);
    }
    if (params['pad-mode'] === 'tls' && purpose === 'encrypt') {
      throw invalidParam('pad-mode', 'pkcs1, oaep or none to encrypt');
    }
  },
  encrypt,
  decrypt,
});
