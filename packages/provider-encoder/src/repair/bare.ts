import { decodeBase64Url, Tag } from '@provender/asn1';
import { decodeHex } from '@provender/core/provider';
import { PRIVATE_MAGIC } from '../ssh/private-key.js';
import { beginsLikeText, beginsWith, fromUtf8, without } from '../strings.js';
import { derLength, isCommentedOut } from './damage.js';
import { findWideEncoding } from './encoding.js';

/** The fewest base64 characters that a key can have. */
const SHORTEST = 40;
/** A shorter word ends a run of lines. */
const SHORTEST_LINE = 16;

/** The kind of file that some decoded bytes begin like. */
export type Content = 'der' | 'openssh' | 'ssh-blob' | 'microsoft' | 'text';

/** Bytes that stood in a text with no armour. */
export interface Run {
  readonly encoding: 'base64' | 'hex';
  readonly content: Content;
  readonly bytes: Uint8Array;
  readonly isCommentedOut: boolean;
}

function contentOf(head: Uint8Array): Content | undefined {
  const isLong = head[1] >= 0x80 && head[1] <= 0x83;
  const first = head[isLong ? 2 + (head[1] & 3) : 2];
  if (head[0] === Tag.SEQUENCE && (first === Tag.INTEGER || (first === Tag.SEQUENCE && !beginsLikeText(head)))) {
    return 'der';
  }
  if (beginsWith(head, PRIVATE_MAGIC.slice(0, 12))) return 'openssh';
  if (beginsWith(head, '\0\0\0') && /^(ssh-|ecdsa-|sk-)/.test(fromUtf8(head.subarray(4, 10)))) return 'ssh-blob';
  if (['\x06\x02\0\0', '\x07\x02\0\0', '\x1e\xf1\xb5\xb0'].some((magic) => beginsWith(head, magic))) return 'microsoft';
  if (findWideEncoding(head)) return 'text';
  return beginsLikeText(head) && !fromUtf8(head.subarray(0, 48)).slice(0, -1).includes('\ufffd') ? 'text' : undefined;
}

/** A word that follows the last line looks like one more, so a length that the bytes state decides. */
function decodeLines(lines: string[], content: Content, head: Uint8Array): Uint8Array | undefined {
  const [all, fewer] = [lines.join(''), lines.slice(0, -1).join('')];
  if (content === 'der' && fewer.length === Math.ceil((4 * derLength(head)) / 3)) return decodeBase64Url(fewer);
  return decodeBase64Url(all) ?? decodeBase64Url(all.slice(0, -1));
}

function* base64Runs(text: string): Generator<Run> {
  const start = /[\w+/-]{16}[\w+/-]*={0,2}/g;
  const next = /(?:[\s"'`>|#*;,]{1,200})([\w+/-]+={0,2})(?![\w+/=:@-])/y;
  for (let match = start.exec(text); match; match = start.exec(text)) {
    const lines = [match[0]];
    const head = decodeBase64Url(match[0].slice(0, Math.min(64, match[0].length & ~3)));
    const content = head && contentOf(head);
    if (!head || !content) continue;
    for (let line = match[0]; line.length >= SHORTEST_LINE && !line.endsWith('='); ) {
      next.lastIndex = start.lastIndex;
      line = next.exec(text)?.[1] ?? '';
      if (!line || line.startsWith('--') || (lines.length > 1 && line.length > lines[lines.length - 1].length)) break;
      lines.push(line);
      start.lastIndex = next.lastIndex;
    }
    const bytes = start.lastIndex - match.index < SHORTEST ? undefined : decodeLines(lines, content, head);
    if (bytes) yield { encoding: 'base64', content, bytes, isCommentedOut: isCommentedOut(text, match.index) };
  }
}

function* hexRuns(text: string): Generator<Run> {
  for (const { 0: run, index } of text.matchAll(
    /(?<![\w+/])(?:0x)?[\da-f]{2}[\da-fx:,\s]{60}[\da-fx:,\s]*(?![\w+/])/gi,
  )) {
    const bytes = decodeHex(without(run, /0x|[:,\s]+/gi));
    const content = bytes && contentOf(bytes);
    if (bytes && content) yield { encoding: 'hex', content, bytes, isCommentedOut: isCommentedOut(text, index) };
  }
}

/**
 * Yields runs of base64 or hexadecimal that begin like a key file or like text. Raw key bytes, whose type is unknown,
 * are skipped.
 */
export function* findRuns(text: string): Generator<Run> {
  yield* hexRuns(text);
  yield* base64Runs(text);
}
