import { writePem } from '@provender/asn1';
import { type AlgorithmDefinition, defineDecoder, defineEncoder } from '@provender/core/provider';
import { fetchingOf } from '../fetching.js';
import { labelFor } from '../pem/labels.js';
import { decryptPemBody, encryptPemBody } from './dek-info.js';

const INFO = 'the encrypted PEM block';

/** The decoder and encoder of OpenSSL's traditional encryption, which is stated in PEM headers and not in the DER. */
export const encryptedPemSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({
    names: ['DER'],
    input: 'PEM-ENCRYPTED',
    decode({ data, headers, structure, dataType }, session) {
      if (!headers) return undefined;
      session.note('encryption', `DEK-Info, ${headers.get('DEK-Info')?.split(',')[0] ?? 'no cipher'}`);
      const plaintext = decryptPemBody(session, headers, () => session.passphrase(INFO), data);
      return { kind: 'data', data: plaintext, structure, dataType };
    },
  }),
  defineEncoder({
    names: ['DER'],
    input: 'type-specific',
    output: 'PEM',
    parts: ['private'],
    encrypts: 'always',
    encodeData(input, request) {
      const cipher = request.cipher ?? 'AES-256-CBC';
      const { headers, body } = encryptPemBody(fetchingOf(request), cipher, () => request.passphrase(INFO), input.data);
      return new TextEncoder().encode(writePem(labelFor(input, request.part), body, { headers }));
    },
  }),
];
