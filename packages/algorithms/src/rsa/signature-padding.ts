import { hexToBytes } from '@noble/hashes/utils.js';
import { der, isOid } from '@provender/asn1';
import type { Digest } from '@provender/core';
import { concatBytes, ProvenderError, timingSafeEqual } from '@provender/core/provider';
import { type RsaKey, requireRoom } from './key.js';

/** A signature padding from which what was signed can be read back. */
export interface RecoverablePadding {
  /** The ways in which a digest's hash may be wrapped. Signing takes the first. Throws if there is none. */
  wrappings(digest: Digest, hash: Uint8Array): Uint8Array[];
  /** Where the hash is in a wrapping: this many bytes from the end. */
  readonly suffixLength: number;
  pad(key: RsaKey, payload: Uint8Array): Uint8Array;
  unpad(block: Uint8Array): Uint8Array | undefined;
}

function unfitDigest(digest: Digest, padding: string): ProvenderError {
  const message = `${padding} has no identifier for the digest ${digest.name}. Choose a digest such as SHA256.`;
  return new ProvenderError('ERR_PARAM_INVALID', message);
}

/** RFC 8017, 9.2, step 2. */
function digestInfo(oid: string, hash: Uint8Array): Uint8Array {
  return der.sequence(der.sequence(der.oid(oid), der.nullValue()), der.octetString(hash));
}

/** What OpenSSL 3 puts before the hash, for the digests where that is not their DigestInfo's header. */
const irregularPrefixes = [
  // TLS before 1.2 signs its pair of hashes bare.
  ['MD5-SHA1', ''],
  // A bare OCTET STRING.
  ['MDC2', '0410'],
  // The OID ends in 3, and MD4's own in 4.
  ['MD4', '3020300c06082a864886f70d020305000410'],
  // The OID of sm3WithRSAEncryption, in a SEQUENCE whose length is one short.
  ['SM3', '302f300c06082a811ccf5501837805000420'],
] as const;

/** EMSA-PKCS1-v1_5: RFC 8017, 9.2. */
export const pkcs1Padding: RecoverablePadding = {
  wrappings(digest, hash) {
    const prefix = irregularPrefixes.find(([name]) => digest.is(name))?.[1];
    const wrappings = prefix === undefined ? [] : [concatBytes([hexToBytes(prefix), hash])];
    // Only for MDC-2 does OpenSSL verify both forms.
    const oid = prefix === undefined || digest.is('MDC2') ? digest.names.find(isOid) : undefined;
    if (oid) wrappings.push(digestInfo(oid, hash));
    if (wrappings.length === 0) throw unfitDigest(digest, 'PKCS#1 v1.5');
    return wrappings;
  },
  suffixLength: 0,
  pad(key, payload) {
    requireRoom(key, 'what is to be signed', payload.length, key.size - 11);
    const filler = new Uint8Array(key.size - payload.length - 3).fill(0xff);
    return concatBytes([Uint8Array.of(0, 1), filler, Uint8Array.of(0), payload]);
  },
  unpad(block) {
    const separator = block.findIndex((byte, index) => index > 1 && byte !== 0xff);
    const isPadded = block[0] === 0 && block[1] === 1 && separator >= 10 && block[separator] === 0;
    return isPadded ? block.slice(separator + 1) : undefined;
  },
};

const x931Identifiers = [
  ['SHA1', 0x33],
  ['SHA256', 0x34],
  ['SHA512', 0x35],
  ['SHA384', 0x36],
] as const;

/** ANSI X9.31: the nibbles 6, B…B and A, the hash, its identifier, and CC. */
export const x931Padding: RecoverablePadding = {
  wrappings(digest, hash) {
    const found = x931Identifiers.find(([name]) => digest.is(name));
    if (!found) throw unfitDigest(digest, 'X9.31');
    return [concatBytes([hash, Uint8Array.of(found[1])])];
  },
  suffixLength: 1,
  pad(key, payload) {
    requireRoom(key, 'what is to be signed', payload.length, key.size - 2);
    const header = new Uint8Array(key.size - payload.length - 1).fill(0xbb);
    header[0] = 0x6b;
    header[header.length - 1] ^= 0x0b ^ 0x0a;
    return concatBytes([header, payload, Uint8Array.of(0xcc)]);
  },
  unpad(block) {
    const last = block[0] === 0x6a ? 0 : block.findIndex((byte, index) => index > 0 && byte !== 0xbb);
    const isPadded = last === 0 || (block[0] === 0x6b && last > 1 && block[last] === 0xba);
    return isPadded && block.at(-1) === 0xcc ? block.slice(last + 1, -1) : undefined;
  },
};

/** The hash in a payload. It is wrapped again and compared, never parsed, so no second encoding can pass. */
export function unwrapHash(padding: RecoverablePadding, digest: Digest, payload: Uint8Array): Uint8Array | undefined {
  const end = payload.length - padding.suffixLength;
  if (end < digest.size) return undefined;
  const hash = payload.slice(end - digest.size, end);
  return padding.wrappings(digest, hash).some((wrapped) => timingSafeEqual(wrapped, payload)) ? hash : undefined;
}
