import { encodeHex } from '@provender/core/provider';

const LENGTH = '(?:[0-7].|80|81..|82....|83......)';
const SEQUENCE = `30${LENGTH}`;

/** The first bytes of each structure, in hexadecimal. Other DER, such as a signature or a DigestInfo, matches none. */
const STARTS = [
  // PKCS#8, SEC 1, the private keys of PKCS#1 and DSA, and PKCS#12: a version, and a field.
  ['key', `${SEQUENCE}02(?:010[013]|00)(?:30|04|02)`],
  // The public key of PKCS#1: a number that is longer than any in a signature.
  ['key', `${SEQUENCE}02(?:81..|82....|(?:40.{128}|41.{130}|42.{132})020[1-5])`],
  // SubjectPublicKeyInfo and EncryptedPrivateKeyInfo: an algorithm that is no digest.
  ['key', `${SEQUENCE}${SEQUENCE}06(?!096086480165030402|052b0e03021a|082a864886f70d02)`],
  // A request, whose version is 0.
  ['other', `${SEQUENCE}${SEQUENCE}02010030${LENGTH}(?:31|30)`],
  ['certificate', `${SEQUENCE}${SEQUENCE}(?:a00302010[0-2])?02`],
  // The signed data of PKCS#7.
  ['other', `${SEQUENCE}06092a864886f70d010702`],
] as const;

let patterns: readonly RegExp[] | undefined;

/** Returns what some DER is by its first bytes, or `undefined` if they may as well be those of something else. */
export function kindOfDer(bytes: Uint8Array): (typeof STARTS)[number][0] | undefined {
  patterns ??= STARTS.map(([, start]) => new RegExp(`^${start}`));
  const head = encodeHex(bytes.subarray(0, 76));
  return STARTS[patterns.findIndex((pattern) => pattern.test(head))]?.[0];
}
