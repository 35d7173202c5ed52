import { encodeBase64Lines } from '@provender/asn1';
import { type DataObject, invalidParam } from '@provender/core/provider';
import { truncated } from '../errors.js';
import { linesOf, toUtf8, without } from '../strings.js';
import { decodeBlob } from './key-lines.js';
import { wireObject } from './wire-key.js';

/** RFC 4716, 3.2. */
export const RFC4716_BEGIN = '---- BEGIN SSH2 PUBLIC KEY ----';
/** RFC 4716, 3.2. */
export const RFC4716_END = '---- END SSH2 PUBLIC KEY ----';

/** RFC 4716, 3 and 3.3: bytes in a line, and in a header's value. */
const LINE_SIZE = 72;
const VALUE_SIZE = 1024;

/** Returns each key of a text, with its comment: `ssh-keygen -i`. */
export function readRfc4716(text: string): DataObject[] | undefined {
  if (!text.includes(RFC4716_BEGIN)) return undefined;
  const keys: DataObject[] = [];
  let block: { base64: string; comment: string } | undefined;
  for (const each of linesOf(without(text, /\\(?:\r\n?|\n)/g))) {
    const line = each.line.trimEnd();
    if (line === RFC4716_BEGIN) {
      if (block) break;
      block = { base64: '', comment: '' };
    } else if (block && line === RFC4716_END) {
      keys.push(wireObject('ssh-public', decodeBlob(block.base64), block.comment));
      block = undefined;
    } else if (block && /^comment:/i.test(line)) {
      const value = line.slice('comment:'.length).trim();
      block.comment = /^".*"$/s.test(value) ? value.slice(1, -1) : value;
    } else if (block && !line.includes(':')) block.base64 += line;
  }
  if (block) throw truncated('RFC 4716 key');
  return keys.length > 0 ? keys : undefined;
}

/** ssh-keygen takes any line that has ": " or starts with dashes for a new header, even after a backslash. */
function foldHeader(header: string): string {
  const lines = [''];
  for (const character of header) {
    const line = lines[lines.length - 1] + character;
    const misleads = (lines.length > 1 && /: $|^----$/.test(line)) || / END $/.test(line);
    if (misleads || toUtf8(line).length >= LINE_SIZE) lines.push(character);
    else lines[lines.length - 1] = line;
  }
  return `${lines.join('\\\n')}\n`;
}

/** Writes a public key as `ssh-keygen -e` does. */
export function writeRfc4716(blob: Uint8Array, comment: string): string {
  const value = `"${comment}"`;
  if (toUtf8(value).length > VALUE_SIZE) throw invalidParam('comment', `at most ${VALUE_SIZE - 2} bytes`);
  const header = comment ? foldHeader(`Comment: ${value}`) : '';
  return `${RFC4716_BEGIN}\n${header}${encodeBase64Lines(blob, 70)}${RFC4716_END}\n`;
}
