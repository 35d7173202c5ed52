import { Tag } from '@provender/asn1';
import { concatBytes, ProvenderError } from '@provender/core/provider';
import { lmsNames, parseLmsKey } from '@provender/rules/pq';
import { malformedKey } from '../errors.js';
import { field, type KeyType, repairLayout } from './key-type.js';

/** The number of levels of an HSS key that is a single LMS tree: RFC 8554, 6.1. */
const ONE_LEVEL = [0, 0, 0, 1];

function noPrivateKeys(): never {
  throw new ProvenderError('ERR_UNSUPPORTED', 'LMS private keys have no standard format. Use the public key.');
}

/** RFC 9802, 4.1. As in OpenSSL, only an HSS key of one level is read. */
export const lmsType: KeyType = {
  names: lmsNames,
  oid: lmsNames[2],
  isPublicKeyDer: true,
  readPublic(encoded, reading) {
    // Bouncy Castle long read RFC 8708 as asking for an OCTET STRING around the key. A bare key starts with a zero.
    const isWrapped = encoded[0] === Tag.OCTET_STRING && encoded[1] === encoded.length - 2;
    if (isWrapped) repairLayout(reading, 'the LMS key is wrapped in an OCTET STRING');
    const bytes = encoded.subarray(isWrapped ? 2 : 0);
    const pub = bytes.subarray(ONE_LEVEL.length);
    if (!parseLmsKey(pub)) throw malformedKey('LMS', 'its types or its length are not those of SP 800-208');
    if (ONE_LEVEL.every((byte, at) => bytes[at] === byte)) return { pub };
    throw new ProvenderError('ERR_UNSUPPORTED', 'this HSS key does not have exactly one level, so it is no LMS key.');
  },
  writePublic: (key) => concatBytes([Uint8Array.from(ONE_LEVEL), field<Uint8Array>(key, 'pub')]),
  readPrivate: noPrivateKeys,
  writePrivate: noPrivateKeys,
};
