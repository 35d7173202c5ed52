import {
  type AbstractObject,
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  encodeHex,
  type Found,
  isBytes,
  isProvenderError,
  param,
} from '@provender/core/provider';
import { failedEntry, throwIfFailedEntry } from '../entries.js';
import { chargedKey } from '../key-types/cost.js';
import { namesOf } from '../key-types/index.js';
import { fromUtf8, toUtf8 } from '../strings.js';
import { skipTrailingBytes } from '../trailing-bytes.js';
import { type Cbor, type CborMap, CborReader, malformedCose } from './cbor.js';
import { COSE_TYPES, Label, nameOfAlgorithm, readCoseKey, writeCoseKey } from './keys.js';

const isMapHeader = (byte: number): boolean => (byte >= 0xa2 && byte <= 0xb7) || byte === 0xbf;
const isArrayHeader = (byte: number): boolean => (byte >= 0x81 && byte <= 0x97) || byte === 0x9f;
const isKey = (item: Cbor): item is CborMap => item instanceof Map && item.has(Label.kty) && item.has(-1);

/** A key's ID is any bytes, and is shown as text where it is text. */
function describeId(kid: Uint8Array): string {
  const text = fromUtf8(kid);
  return /[\p{Cc}\ufffd]/u.test(text) ? encodeHex(kid) : text;
}

function readKey(item: Cbor, session: DecodeSession): AbstractObject {
  if (!(item instanceof Map)) throw malformedCose('a member of its set is not a map');
  const { type, key } = readCoseKey(item, session);
  const [kid, alg] = [item.get(Label.kid), item.get(Label.alg)];
  const description = isBytes(kid) ? describeId(kid) : undefined;
  if (description) session.note('kid', description);
  if (typeof alg === 'number') session.note('alg', nameOfAlgorithm(alg));
  return chargedKey(session, type, key, description);
}

function decode(input: DataObject, session: DecodeSession): Found {
  throwIfFailedEntry(input);
  const { data } = input;
  const start = data[0] === 0x98 ? 2 : Number(isArrayHeader(data[0]));
  if (!isMapHeader(data[start])) return undefined;
  // CBOR has no magic number. Nearly every writer puts the key type first, and only then is a failure reported.
  const isCertain =
    input.format !== undefined || (data[start + 1] === Label.kty && data[start + 2] >= 1 && data[start + 2] <= 4);
  const reader = new CborReader(data, session);
  let value: Cbor;
  try {
    value = reader.item();
  } catch (error) {
    if (isCertain || !isProvenderError(error)) throw error;
    return undefined;
  }
  if (!isCertain && !(Array.isArray(value) ? value : [value]).some(isKey)) return undefined;
  // In a passkey's authenticator data, extensions may follow the key.
  skipTrailingBytes(session, 'the COSE key', data.subarray(reader.offset));
  if (!session.wantsKeys) return [];
  if (!Array.isArray(value)) return readKey(value, session);
  session.spend('keyWork', value.length / 4);
  return value.map((item) => {
    try {
      return readKey(item, session);
    } catch (error) {
      return failedEntry('COSE', error);
    }
  });
}

/** The decoder and encoders of COSE keys (RFC 9052), such as a passkey's public key. Sets of them are only read. */
export const coseSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['COSE'], input: 'COSE', decode }),
  ...COSE_TYPES.map((type) =>
    defineEncoder({
      names: namesOf(type),
      output: 'COSE',
      parts: ['private', 'public'],
      params: { kid: param.text(), alg: param.text() },
      encodeKey(key, { libctx, part, params: { alg, kid } }) {
        return writeCoseKey(type, key, {
          libctx,
          isPrivate: part === 'private',
          alg,
          kid: kid === undefined ? kid : toUtf8(kid),
        });
      },
    }),
  ),
];
