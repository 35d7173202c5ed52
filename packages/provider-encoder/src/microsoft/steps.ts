import { ProvenderError } from '@provender/core';
import { type AlgorithmDefinition, defineDecoder, defineEncoder, type Found, param } from '@provender/core/provider';
import { fetchingOf } from '../fetching.js';
import { namesOf } from '../key-types/index.js';
import { type BlobKey, readBlob, writeBlob } from './blob.js';
import { PvkLevel, readPvk, writePvk } from './pvk.js';

const PVK_INFO = 'the PVK file';

function stepsFor(keyType: BlobKey['keyType']): AlgorithmDefinition[] {
  const names = namesOf(keyType);
  const found = (key: BlobKey | undefined): Found =>
    key?.keyType === keyType
      ? { kind: 'key', dataType: keyType, part: key.isPrivate ? 'private' : 'public', params: key.values }
      : undefined;
  return [
    defineDecoder({ names, input: 'MSBLOB', decode: ({ data }, { libctx }) => found(readBlob(data, libctx.limits)) }),
    defineDecoder({
      names,
      input: 'PVK',
      decode(input, session) {
        function passphrase(): Uint8Array {
          session.note('encryption', 'RC4');
          return session.passphrase(PVK_INFO);
        }
        return found(readPvk(session, passphrase, input.data));
      },
    }),
    defineEncoder({
      names,
      output: 'MSBLOB',
      parts: ['private', 'public'],
      encodeKey: (values, { part }) => writeBlob({ keyType, isPrivate: part === 'private', values }),
    }),
    defineEncoder({
      names,
      output: 'PVK',
      parts: ['private'],
      encrypts: 'optionally',
      defaultCipher: 'RC4',
      params: { 'encrypt-level': param.uint({ max: PvkLevel.strong }) },
      encodeKey(values, request) {
        const { cipher, params } = request;
        if (cipher !== undefined && cipher.toUpperCase() !== 'RC4') {
          throw new ProvenderError(
            'ERR_UNSUPPORTED',
            'PVK is encrypted with RC4 only. Leave the cipher out, or use PKCS#8.',
          );
        }
        const level = params['encrypt-level'] ?? (cipher ? PvkLevel.strong : PvkLevel.none);
        const key = { keyType, isPrivate: true, values };
        return writePvk(fetchingOf(request), level, () => request.passphrase(PVK_INFO), key);
      },
    }),
  ];
}

/** The encoders and decoders of MSBLOB and PVK, which hold RSA and DSA keys. */
export const microsoftSteps: readonly AlgorithmDefinition[] = [...stepsFor('RSA'), ...stepsFor('DSA')];
