import { bytesToBigint } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import { hexRows, timeText } from './values.js';

/** RFC 6962, 2.1.4: TLS's numbers of a hash and of a signature, in hexadecimal. */
const ALGORITHMS: Readonly<Record<string, string>> = { '0401': 'sha256WithRSAEncryption', '0403': 'ecdsa-with-SHA256' };

const malformed = (): Error => new ProvenderError('ERR_FORMAT_INVALID', 'a signed certificate timestamp is malformed.');

/** A cursor over the fields of a TLS structure. */
function fieldsOf(bytes: Uint8Array) {
  let at = 0;
  function take(length: number): Uint8Array {
    at += length;
    if (at > bytes.length) throw malformed();
    return bytes.subarray(at - length, at);
  }
  return { take, sized: () => take(Number(bytesToBigint(take(2)))), isDone: () => at === bytes.length };
}

function timestampText(bytes: Uint8Array, indent: number): string {
  const rows = (value: Uint8Array): string => hexRows(value, 16, indent + 16).toUpperCase();
  const fields = fieldsOf(bytes);
  const lines = [`${' '.repeat(indent)}Signed Certificate Timestamp:`];
  const nextRow = `\n${' '.repeat(indent + 16)}`;
  if (fields.take(1)[0] !== 0) lines.push(`Version   : unknown${nextRow}${rows(bytes)}`);
  else {
    const [log, time, extensions] = [fields.take(32), new Date(Number(bytesToBigint(fields.take(8)))), fields.sized()];
    if (!(time.getUTCFullYear() <= 9999)) throw malformed();
    const algorithm = Buffer.from(fields.take(2)).toString('hex').toUpperCase();
    lines.push(
      'Version   : v1 (0x0)',
      `Log ID    : ${rows(log)}`,
      `Timestamp : ${timeText(time, time.toISOString().slice(19, 23))}`,
      `Extensions: ${rows(extensions) || 'none'}`,
      `Signature : ${ALGORITHMS[algorithm] ?? algorithm}${nextRow}${rows(fields.sized())}`,
    );
  }
  return lines.join(`\n${' '.repeat(indent + 4)}`);
}

/** Formats the signed timestamps of Certificate Transparency (RFC 6962, 3.3): `SCT_LIST_print`. */
export function timestampsText(bytes: Uint8Array, indent: number): string {
  const list = fieldsOf(fieldsOf(bytes).sized());
  const texts: string[] = [];
  while (!list.isDone()) texts.push(timestampText(list.sized(), indent));
  return texts.join('\n');
}
