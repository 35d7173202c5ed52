import { readAsn1 } from '@provender/asn1';
import { type AlgorithmDefinition, defineDecoder, defineEncoder } from '@provender/core/provider';
import { shapeOf, structureOf } from '../der/shape.js';
import { fetchingOf } from '../fetching.js';
import { decrypt } from '../pbe/crypt.js';
import { readEncryptedKey, writeEncryptedKey } from '../pbe/encrypted-key.js';
import { pbeParams, pbeSettings } from '../pbe/params.js';
import { describeScheme } from '../pbe/scheme.js';
import { unlockingOf } from '../pbe/unlocking.js';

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
