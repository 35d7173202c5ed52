import { der, readAsn1, Tag } from '@provender/asn1';
import { copyBytes } from '@provender/core/provider';
import { ed448, ed25519, x448, x25519 } from '@provender/rules/ecx';
import { slhDsaSets } from '@provender/rules/pq';
import type { RawKeyFacts } from '@provender/rules/raw-keys';
import { malformedKey } from '../errors.js';
import { field, type KeyType, repairLayout, whole } from './key-type.js';

/** Checks the length of some part of a key. */
export function sized(type: string, what: string, bytes: Uint8Array, size: number): Uint8Array {
  if (bytes.length !== size) throw malformedKey(type, `its ${what} has ${bytes.length} bytes, not ${size}`);
  return bytes;
}

/** What the types whose public key is a plain byte string have in common. */
export function rawPublicKey({ names, lengths }: RawKeyFacts): Omit<KeyType, `${string}Private`> {
  return {
    names,
    oid: names[names.length - 1],
    readPublic: (bytes) => ({ pub: sized(names[0], 'public key', bytes, lengths.pub) }),
    writePublic: (key) => field<Uint8Array>(key, 'pub'),
  };
}

/** RFC 8410, 7. */
function ecx(type: RawKeyFacts): KeyType {
  return {
    ...rawPublicKey(type),
    readPrivate(bytes, reading) {
      const secret = whole(readAsn1(bytes, reading), (outer) => outer.octetString());
      return { priv: sized(type.names[0], 'private key', secret, type.lengths.priv) };
    },
    writePrivate: (key) => der.octetString(field(key, 'priv')),
  };
}

/** RFC 8410 too, but Java 11 writes NULL parameters, and no OCTET STRING around the private key. */
function keyAgreement(type: RawKeyFacts): KeyType {
  const standard = ecx(type);
  return {
    ...standard,
    readParameters(fields, reading) {
      if (fields.peek() !== Tag.NULL) return {};
      fields.null();
      repairLayout(reading, `the ${type.names[0]} key has NULL parameters`);
      return {};
    },
    readPrivate(bytes, reading) {
      if (bytes.length !== type.lengths.priv) return standard.readPrivate(bytes, reading);
      // These may also be a key that is two bytes short, inside its OCTET STRING.
      const isWrapped = bytes[0] === Tag.OCTET_STRING && bytes[1] === bytes.length - 2;
      if (isWrapped) return standard.readPrivate(bytes, reading);
      repairLayout(reading, `the ${type.names[0]} private key has no OCTET STRING around it`);
      return { priv: bytes };
    },
  };
}

/** RFC 9909: the private key is FIPS 205's four values of `n` bytes, with no wrapping. */
function slhDsa(set: RawKeyFacts): KeyType {
  const [[name], size] = [set.names, set.lengths.priv];
  return {
    ...rawPublicKey(set),
    isPublicKeyDer: true,
    readPrivate: (bytes) => ({ priv: sized(name, 'private key', bytes, size) }),
    writePrivate: (key) => copyBytes(sized(name, 'private key', field(key, 'priv'), size)),
  };
}

/** The four key types of RFC 8410. */
export const ecxTypes: readonly KeyType[] = [keyAgreement(x25519), keyAgreement(x448), ecx(ed25519), ecx(ed448)];

/** The twelve parameter sets, in the order of their OIDs. */
export const slhDsaTypes: readonly KeyType[] = slhDsaSets.map(slhDsa);
