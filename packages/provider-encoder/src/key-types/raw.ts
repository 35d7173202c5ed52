import { der, readAsn1 } from '@provender/asn1';
import { copyBytes } from '@provender/core/provider';
import { malformedKey } from '../errors.js';
import { field, type KeyType, whole } from './key-type.js';

/** Checks the length of some part of a key. */
export function sized(type: string, what: string, bytes: Uint8Array, size: number): Uint8Array {
  if (bytes.length !== size) throw malformedKey(type, `its ${what} has ${bytes.length} bytes, not ${size}`);
  return bytes;
}

/** What the types whose public key is a plain byte string have in common. */
export function rawPublicKey(names: readonly string[], oid: string, size: number): Omit<KeyType, `${string}Private`> {
  return {
    names: [...names, oid],
    oid,
    readPublic: (bytes) => ({ pub: sized(names[0], 'public key', bytes, size) }),
    writePublic: (key) => field<Uint8Array>(key, 'pub'),
  };
}

/** RFC 8410, 7. */
function ecx(name: string, arc: number, size: number): KeyType {
  return {
    ...rawPublicKey([name], `1.3.101.${arc}`, size),
    readPrivate(bytes, reading) {
      const secret = whole(readAsn1(bytes, reading), (outer) => outer.octetString());
      return { priv: sized(name, 'private key', secret, size) };
    },
    writePrivate: (key) => der.octetString(field(key, 'priv')),
  };
}

/** RFC 9909: the private key is FIPS 205's four values of `n` bytes, with no wrapping. */
function slhDsa(set: string, index: number): KeyType {
  const name = `SLH-DSA-${set}`;
  const n = Number(set.slice(-4, -1)) / 8;
  return {
    ...rawPublicKey([name, `id-${name.toLowerCase()}`], `2.16.840.1.101.3.4.3.${20 + index}`, 2 * n),
    isPublicKeyDer: true,
    readPrivate: (bytes) => ({ priv: sized(name, 'private key', bytes, 4 * n) }),
    writePrivate: (key) => copyBytes(sized(name, 'private key', field(key, 'priv'), 4 * n)),
  };
}

/** The four key types of RFC 8410. */
export const ecxTypes: readonly KeyType[] = [
  ecx('X25519', 110, 32),
  ecx('X448', 111, 56),
  ecx('ED25519', 112, 32),
  ecx('ED448', 113, 57),
];

/** The twelve parameter sets, in the order of their OIDs. */
export const slhDsaTypes: readonly KeyType[] = ['SHA2', 'SHAKE']
  .flatMap((hash) => ['128s', '128f', '192s', '192f', '256s', '256f'].map((size) => `${hash}-${size}`))
  .map(slhDsa);
