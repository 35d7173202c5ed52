import { decodeBase64 } from '@provender/asn1';
import { isProvenderError } from '@provender/core/provider';
import { hasEscapedKey, isDisabledLine, parseKeyLine } from '../ssh/key-lines.js';
import { readPublicBlob } from '../ssh/key-types.js';
import { WireReader } from '../ssh/wire.js';
import { beginsWith, linesOf } from '../strings.js';
import type { Piece } from './damage.js';

/** The base64 of a name's length and "ssh-", "ecds" or "sk-". */
export const BLOB_START: RegExp = /AAAA[B-Z][GHWXmn23](?:NzaC|VjZH|NrL[WX])/;

const KEY_START = /((?:sk-)?(?:ssh|ecdsa)-[\w@.-]{1,60}?)\s{0,80}(?=AAAA[B-Z][GHWXmn23])/;

/** Whether base64 is one whole public key. That of an unknown type is left to the decoder to refuse. */
function isWholeBlob(base64: string): boolean {
  const blob = decodeBase64(base64);
  if (!blob) return false;
  try {
    const wire = new WireReader(blob);
    readPublicBlob(wire);
    return wire.offset === blob.length;
  } catch (error) {
    return isProvenderError(error, 'ERR_KEY_TYPE_UNKNOWN');
  }
}

/** Whether more fields follow a whole public key, as they do in Dropbear's private key. */
export function hasPrivateFields(blob: Uint8Array): boolean {
  try {
    const wire = new WireReader(blob);
    readPublicBlob(wire);
    return wire.offset < blob.length;
  } catch {
    // Dropbear has both halves of an Ed25519 key in one field of 64 bytes.
    return beginsWith(blob, '\0\0\0\x0bssh-ed25519\0\0\0\x40');
  }
}

/** Joins a blob that was wrapped. It never goes on after a space, where a comment could stand in for lost digits. */
function readWrapped(text: string, start: number): { base64: string; end: number; isWhole: boolean } {
  const pattern = /(?:[ \t]{0,8}\n[ \t>]{0,80})?([A-Za-z\d+/]+={0,2})/y;
  const lines: { base64: string; end: number }[] = [];
  pattern.lastIndex = start;
  for (let match = pattern.exec(text); match && lines.length < 200; match = pattern.exec(text)) {
    lines.push({ base64: (lines.at(-1)?.base64 ?? '') + match[1], end: pattern.lastIndex });
    if (match[1].endsWith('=') || (lines.length > 1 && match[1].length < 40)) break;
  }
  // What follows the key on the next line may look like base64 too.
  const whole = [lines[0], ...lines.slice(1).slice(-2)].find(
    ({ base64, end }) => !/[@\\%-]/.test(text[end] ?? '') && isWholeBlob(base64),
  );
  return { ...(whole ?? lines[0]), isWhole: whole !== undefined };
}

function* findInLine(text: string, from: number, lineEnd: number): Generator<Piece> {
  let match = KEY_START.exec(text.slice(from, lineEnd + 90));
  while (match && from + match.index < lineEnd) {
    const start = from + match.index;
    const [name, before] = [match[1], text.slice(from, start)];
    const blobStart = start + match[0].length;
    const { base64, end: blobEnd, isWhole } = readWrapped(text, blobStart);
    from = blobEnd;
    match = from < lineEnd ? KEY_START.exec(text.slice(from, lineEnd + 90)) : null;
    if (/#|@revoked/.test(before)) continue;
    const after = text.slice(blobEnd, Math.min(blobEnd + 1024, match ? from + match.index : Infinity));
    const comment = /^[ \t][^\n"'`\\<]*/.exec(after)?.[0].trimEnd() ?? '';
    const isIntact = text.slice(start, blobEnd) === `${name} ${base64}`;
    const line = `${name} ${base64}${comment}\n`;
    yield {
      start,
      end: blobEnd + comment.length,
      text: line,
      damage: isIntact ? [] : ['newlines'],
      isBroken: !isWhole,
    };
  }
}

/** Yields the OpenSSH public keys in a text. It skips those that are commented out or revoked. */
export function* findKeyLines(text: string): Generator<Piece> {
  if (!text.includes('AAAA')) return;
  for (const each of linesOf(text)) {
    const line = each.line.trim();
    if (line.length < 8 || isDisabledLine(line) || !/AAAA|ssh-|ecdsa-/.test(line)) continue;
    const start = each.start + each.line.indexOf(line[0]);
    const end = start + line.length;
    const parsed = parseKeyLine(line);
    // A text whose newlines have become spaces ends with a space.
    const isFlattened = end < text.length && !text.includes('\n', end) && BLOB_START.test(parsed?.comment ?? '');
    if (parsed && !isFlattened && !hasEscapedKey(parsed.comment) && isWholeBlob(parsed.base64)) {
      yield { start, end, text: `${line}\n`, damage: [] };
    } else yield* findInLine(text, start, end);
  }
}
