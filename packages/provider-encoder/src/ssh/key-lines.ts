import { decodeBase64, encodeBase64Lines } from '@provender/asn1';
import { type DataObject, invalidParam } from '@provender/core/provider';
import { truncated } from '../errors.js';
import { linesOf } from '../strings.js';
import { malformedSsh, WireReader } from './wire.js';
import { wireObject } from './wire-key.js';

/** One line of a .pub, authorized_keys or known_hosts file. */
export interface KeyLine {
  readonly name: string;
  readonly base64: string;
  readonly comment: string;
}

function parseKey(text: string): KeyLine | undefined {
  const match = /^([a-z][\w@.-]{2,63})[ \t]+(AAAA[A-Za-z\d+/=]*)(?:[ \t]+|$)/.exec(text);
  return match ? { name: match[1], base64: match[2], comment: text.slice(match[0].length).trimEnd() } : undefined;
}

/** sshd(8), AUTHORIZED_KEYS FILE FORMAT: options end at the first blank outside double quotes. */
function afterOptions(line: string): string {
  let isQuoted = false;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '\\' && line[at + 1] === '"') at++;
    else if (line[at] === '"') isQuoted = !isQuoted;
    else if (!isQuoted && (line[at] === ' ' || line[at] === '\t')) {
      return line[at - 1] === ':' ? '' : line.slice(at).trimStart();
    }
  }
  return '';
}

/** Reads a line that starts with its key, or with options or host names. */
export function parseKeyLine(line: string): KeyLine | undefined {
  const rest = line.startsWith('@cert-authority ') ? afterOptions(line) : line;
  return parseKey(rest) ?? (/^([a-z\d[*!]|\|1\|)/i.test(rest) ? parseKey(afterOptions(rest)) : undefined);
}

/** Whether a line is a comment, or a key that known_hosts revokes. */
export const isDisabledLine = (line: string): boolean => line.startsWith('#') || line.startsWith('@revoked');

/** Decodes a key's base64. Throws `ERR_FORMAT_TRUNCATED` if it is cut short, and `ERR_FORMAT_INVALID` if it is wrong. */
export function decodeBlob(base64: string): Uint8Array {
  const blob = decodeBase64(base64);
  if (blob) return blob;
  throw /[^A-Za-z\d+/]/.test(base64.replace(/=$/, '')) ? malformedSsh('it is not valid base64') : truncated('SSH key');
}

/** Returns the keys of a text whose first line, comments aside, is a key. */
export function readKeyLines(text: string): DataObject[] | undefined {
  const keys: DataObject[] = [];
  for (const each of linesOf(text)) {
    const line = each.line.trim();
    if (!line || isDisabledLine(line)) continue;
    const parsed = parseKeyLine(line);
    if (!parsed && keys.length === 0) return undefined;
    if (!parsed) throw malformedSsh(`the line after key ${keys.length} is neither a key nor a comment`);
    const blob = decodeBlob(parsed.base64);
    keys.push(wireObject('ssh-public', blob, parsed.comment));
    if (new WireReader(blob).text() !== parsed.name) throw malformedSsh('its line names another type than it has');
  }
  return keys.length > 0 ? keys : undefined;
}

/** Whether a comment has an escaped newline and then a key. Such a line is several lines that were escaped. */
export function hasEscapedKey(comment: string): boolean {
  const at = comment.search(/\\[nr]|\\u000a|%0A|<br\b|&#(?:10|xA);/i);
  return at >= 0 && /AAAA[B-Z][GHWXmn23]|--[ +]?BEGIN|kty|PuTTY-User/.test(comment.slice(at));
}

/** Returns a line of a .pub file. Throws `ERR_PARAM_INVALID` for a comment that would be read as another line. */
export function writeKeyLine(blob: Uint8Array, comment: string): string {
  if (hasEscapedKey(comment)) throw invalidParam('comment', 'free of an escaped newline that is followed by a key');
  return `${[new WireReader(blob).text(), encodeBase64Lines(blob, Infinity), comment].join(' ').trimEnd()}\n`;
}
