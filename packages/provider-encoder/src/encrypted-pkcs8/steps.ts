import { readAsn1 } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import { type AlgorithmDefinition, defineDecoder, defineEncoder, param, type Values } from '@provender/core/provider';
import { shapeOf, structureOf } from '../der/shape.js';
import { fetchingOf, unlockingOf } from '../pbe/context.js';
import { decrypt } from '../pbe/crypt.js';
import type { PbeSettings } from '../pbe/encrypt.js';
import { readEncryptedKey, writeEncryptedKey } from '../pbe/encrypted-key.js';
import { describeScheme } from '../pbe/scheme.js';

/** The options of `openssl pkcs8`. The param "cipher" stands for both `-v2` and `-v1`. */
export const pbeParams = () => ({
  iter: param.uint({ min: 1 }),
  prf: param.text(),
  saltlen: param.uint({ min: 1, max: 1024 }),
  kdf: param.choice(['PBKDF2', 'SCRYPT']),
  n: param.uint({ min: 2 }),
  r: param.uint({ min: 1 }),
  p: param.uint({ min: 1 }),
});

export function pbeSettings(cipher: string | undefined, params: Values<ReturnType<typeof pbeParams>>): PbeSettings {
  const { iter, prf, saltlen, kdf, n, r, p } = params;
  const hasCosts = (n ?? r ?? p) !== undefined;
  if (hasCosts && kdf === 'PBKDF2') {
    throw new ProvenderError('ERR_PARAM_INVALID', 'the params "n", "r" and "p" are costs of scrypt, not of PBKDF2.');
  }
  const scrypt = hasCosts || kdf === 'SCRYPT' ? { n, r, p } : undefined;
  return { cipher, iterations: iter, prf, saltLength: saltlen, scrypt };
}

/** Between PrivateKeyInfo and EncryptedPrivateKeyInfo, whatever the type of key. */
export const encryptedKeySteps: readonly AlgorithmDefinition[] = [
  defineDecoder({
    names: ['DER'],
    input: 'DER',
    structure: 'EncryptedPrivateKeyInfo',
    decode({ data, structure }, session) {
      if (!structure && structureOf(shapeOf(data)) !== 'EncryptedPrivateKeyInfo') return undefined;
      const key = readEncryptedKey(readAsn1(data, { ber: true, maxDepth: session.libctx.limits.asn1Depth }).sequence());
      session.note('encryption', describeScheme(key.scheme));
      return { kind: 'data', structure: 'PrivateKeyInfo', data: decrypt(unlockingOf(session, key.what), key) };
    },
  }),
  defineEncoder({
    names: ['DER'],
    input: 'PrivateKeyInfo',
    output: 'DER',
    structure: 'EncryptedPrivateKeyInfo',
    parts: ['private'],
    encrypts: 'always',
    params: pbeParams(),
    encodeData: ({ data }, request) =>
      writeEncryptedKey(
        fetchingOf(request),
        pbeSettings(request.cipher, request.params),
        () => request.passphrase('the encrypted private key'),
        data,
      ),
  }),
];
