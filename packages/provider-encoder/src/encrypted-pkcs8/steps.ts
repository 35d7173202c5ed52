import { readAsn1 } from '@provender/asn1';
import { type AlgorithmDefinition, defineDecoder, defineEncoder } from '@provender/core/provider';
import { shapeOf, structureOf } from '../der/shape.js';
import { fetchingOf } from '../fetching.js';
import { decrypt } from '../pbe/crypt.js';
import { decryptionContextOf } from '../pbe/decryption-context.js';
import { readEncryptedKey, writeEncryptedKey } from '../pbe/encrypted-key.js';
import { PBE_PARAM_NAMES, pbeParams, pbeSettings } from '../pbe/params.js';
import { describeScheme } from '../pbe/scheme.js';

/** The decoder and encoder between PrivateKeyInfo and EncryptedPrivateKeyInfo, whatever the type of key. */
export const encryptedKeySteps: readonly AlgorithmDefinition[] = [
  defineDecoder({
    names: ['DER'],
    input: 'DER',
    structure: 'EncryptedPrivateKeyInfo',
    decode({ data, structure }, session) {
      if (!structure && structureOf(shapeOf(data)) !== 'EncryptedPrivateKeyInfo') return undefined;
      const key = readEncryptedKey(readAsn1(data, { ber: true, maxDepth: session.libctx.limits.asn1Depth }).sequence());
      session.note('encryption', describeScheme(key.scheme));
      return { kind: 'data', structure: 'PrivateKeyInfo', data: decrypt(decryptionContextOf(session, key.what), key) };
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
    protectionParams: PBE_PARAM_NAMES,
    encodeData: ({ data }, request) =>
      writeEncryptedKey(
        fetchingOf(request),
        pbeSettings(request.cipher, request.params),
        () => request.passphrase('the encrypted private key'),
        data,
      ),
  }),
];
