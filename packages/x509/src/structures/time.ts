import { type Asn1Reader, der, Tag } from '@provender/asn1';
import { bytesToLatin1, latin1ToBytes } from '@provender/core/provider';
import { invalid, malformed } from './errors.js';

const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([-+](?:0\d|1[0-2]))([0-5]\d))$/;

/** Advanced: returns the time that a GeneralizedTime's text states, or `undefined` if there is no such time. */
export function parseTime(text: string): Date | undefined {
  const [, year, month, day, hour, minute, second = '00', fraction = '', zone, zoneMinute] = TIME.exec(text) ?? [];
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  // `Date` rolls a day such as 30 February over into the next month.
  if (year === undefined || new Date(`${local}Z`).toJSON() !== `${local}Z`) return undefined;
  return new Date(zone ? `${local}${zone}:${zoneMinute}` : `${local}Z`);
}

/** Reads a UTCTime or a GeneralizedTime: RFC 5280, 4.1.2.5. */
export function readTime(reader: Asn1Reader): Date {
  const isShort = reader.peek() === Tag.UTC_TIME;
  const text = bytesToLatin1(reader.element(isShort ? Tag.UTC_TIME : Tag.GENERALIZED_TIME).content);
  const time = parseTime(isShort ? (text < '50' ? '20' : '19') + text : text);
  if (time) return time;
  throw malformed('a date of its validity does not exist');
}

/** Encodes whole seconds, as UTCTime from 1950 through 2049 and otherwise as GeneralizedTime: RFC 5280, 4.1.2.5. */
export function encodeTime(time: Date, what: string): Uint8Array {
  const year = typeof time?.getUTCFullYear === 'function' ? time.getUTCFullYear() : Number.NaN;
  if (!(year >= 0 && year <= 9999)) throw invalid(what, 'a valid Date, no later than the year 9999');
  const text = `${time.toISOString().slice(0, 19).replace(/\D/g, '')}Z`;
  return year >= 1950 && year < 2050
    ? der.element(Tag.UTC_TIME, latin1ToBytes(text.slice(2)))
    : der.element(Tag.GENERALIZED_TIME, latin1ToBytes(text));
}
