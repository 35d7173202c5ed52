import { decodeBase64 } from '@provender/asn1';
import { isSecondaryLabel } from '../pem/labels.js';
import { rewrite, without } from '../strings.js';
import { type Damage, derLength, layoutDamage, linePrefix, NOISE, type Piece, TAKEN } from './damage.js';
import { BLOB_START } from './key-lines.js';

const SSH2_LABEL = 'SSH2 PUBLIC KEY';
const SSHCOM_LABEL = 'SSH2 ENCRYPTED PRIVATE KEY';

const SURPLUS = 'the PEM block is longer than its key: other text has got into it. Copy it again from its source.';

interface Marker {
  readonly start: number;
  readonly end: number;
  readonly isBegin: boolean;
  readonly label: string;
}

function repairLabel(raw: string): string {
  const words = /^(RSA|EC|DSA|DH|ENCRYPTED|OPENSSH|SSH2|X509|TRUSTED)?(PRIVATE|PUBLIC)?(KEY|PARAMETERS|CERTIFICATE)$/;
  const known = words.exec(raw.replace(/[\s+]/g, ''));
  return known ? known.slice(1).filter(Boolean).join(' ') : raw.replace(/[\s+]+/g, ' ').trim();
}

/** Returns where the header lines that follow a BEGIN line end: RFC 4716, 3.3. They are text, whatever they quote. */
function afterHeaderLines(text: string, start: number): number {
  const header = /[ \t]{0,80}\n[ \t>]{0,80}[\w-]{1,64}:(?:\\\n|[^\n]){0,2048}(?=\n)/y;
  let end = start;
  for (header.lastIndex = start; header.test(text); ) end = header.lastIndex;
  return end;
}

function* markersOf(text: string): Generator<Marker> {
  const pattern = /-{2,5}[ +]?(BEGIN|END)((?:[\w \n.+#/]|-(?!-)){1,90})--/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    // With no newline between two blocks their dashes run together, and the last of them belong to the second.
    const rest = /^-{0,6}?(?=-{4,5} ?(?:BEGIN|END))|^-{0,6}(?!-| ?(?:BEGIN|END))/.exec(
      text.slice(pattern.lastIndex, pattern.lastIndex + 20),
    );
    pattern.lastIndex += rest?.[0].length ?? 0;
    const [end, isBegin, label] = [pattern.lastIndex, match[1] === 'BEGIN', repairLabel(match[2])];
    if (isBegin && label.startsWith('SSH2 ')) pattern.lastIndex = afterHeaderLines(text, end);
    yield { start: match.index, end, isBegin, label };
  }
}

/** Splits off the headers of RFC 1421, 4.6.1. With no newline after the IV, only the cipher tells where that ends. */
export function splitDekInfo(body: string): { dekInfo: string; rest: string } | undefined {
  const match = /DEK-Info:\s*([\w-]{1,40})\s*,\s*([\da-f]{16})([\da-f]{16})?/i.exec(body);
  if (!match) return undefined;
  const [whole, cipher, first, second = ''] = match;
  const surplus = /^(DES|BF|RC[25]|CAST|IDEA)/i.test(cipher) ? second.length : 0;
  const iv = surplus ? first : first + second;
  return { dekInfo: `${cipher},${iv}`, rest: body.slice(match.index + whole.length - surplus) };
}

/** A shell that removes the backslash of each "\n" leaves an "n" at every line's end, where no digit could be by chance. */
function withoutBareEscapes(body: string): string | undefined {
  const ending = /^r?n/.exec(body)?.[0];
  if (!ending || !body.endsWith(ending)) return undefined;
  for (const width of [64, 70, 76]) {
    const lines = body.slice(ending.length).match(new RegExp(`.{1,${width + ending.length}}`, 'gs')) ?? [];
    if (lines.every((line) => line.endsWith(ending)))
      return lines.map((line) => line.slice(0, -ending.length)).join('');
  }
  return undefined;
}

/** A form decoder turns plus signs into spaces. That is certain only if the lines have their full width with them. */
function withPlusSigns(body: string): string | undefined {
  if (!/\S \S/.test(body) || body.length > 65_536) return undefined;
  const lines = body.split('\n').filter(Boolean);
  const width = lines[0].length;
  const isFull = [64, 70, 76].includes(width) && lines.slice(0, -1).every((line) => line.length === width);
  return isFull && body.includes('\n') && lines.join('').length % 4 === 0 ? body.replaceAll(' ', '+') : undefined;
}

function repairBase64(body: string, hasHeaders: boolean): { base64: string; damage: Damage[] } {
  const [unescaped, plussed] = [hasHeaders ? undefined : withoutBareEscapes(body), withPlusSigns(body)];
  // Source code joins the lines of a key with an operator, and a plus is a digit too.
  const joined = without(unescaped ?? plussed ?? body, /["'`]\s{0,80}[+.&]\s{0,80}["'`]/g);
  const digits = without(joined, NOISE);
  const base64 = digits.length % 4 > 1 ? digits.padEnd(4 * Math.ceil(digits.length / 4), '=') : digits;
  return { base64, damage: unescaped ? ['escapes'] : plussed ? ['plus-signs'] : [] };
}

function splitHeaders(body: string, label: string): { headers: string; rest: string } {
  if (label.startsWith('SSH2 ')) {
    const from = afterHeaderLines(body, 0);
    const found = body.slice(from).search(label === SSH2_LABEL ? BLOB_START : /P2\/56w/);
    const at = found < 0 ? Math.max(0, body.search(BLOB_START)) : from + found;
    const comment = /Comment:[ \t]*([^\n]*)/i.exec(without(body.slice(0, at), /\\\n/g))?.[1].trim();
    return { headers: comment && !comment.endsWith('\\') ? `Comment: ${comment}\n` : '', rest: body.slice(at) };
  }
  const split = splitDekInfo(body);
  if (split) return { headers: `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${split.dekInfo}\n\n`, rest: split.rest };
  let headers = '';
  const rest = rewrite(body, /^[ \t]{0,80}([\w-]{1,64}: .*\n)/gm, ([, line]) => {
    headers += line;
    return '';
  });
  return { headers: headers && `${headers}\n`, rest };
}

function armourLine(word: 'BEGIN' | 'END', label: string): string {
  return label === SSH2_LABEL || label === SSHCOM_LABEL ? `---- ${word} ${label} ----` : `-----${word} ${label}-----`;
}

function isLongerThanStated(base64: string): boolean {
  const head = base64.startsWith('M') ? decodeBase64(base64.slice(0, 8)) : undefined;
  return head !== undefined && base64.length > 4 * Math.ceil(derLength(head) / 3);
}

function repairBlock(text: string, begin: Marker, end: Marker | undefined, limit: number): Piece {
  const body = text.slice(begin.end, end?.start ?? limit);
  const { headers, rest } = splitHeaders(body, begin.label);
  const { base64, damage } = repairBase64(rest, headers !== '');
  const [first, last] = [armourLine('BEGIN', begin.label), end ? armourLine('END', end.label) : ''];
  const span = { start: begin.start, end: end?.end ?? limit, text: `${first}\n${headers}${base64}\n${last}\n` };
  if (!end || /[^A-Za-z\d+/=]/.test(base64)) return { ...span, damage: [], isBroken: true };
  const raw = text.slice(span.start, span.end);
  const hasCleanLines = raw.startsWith(`${first}\n`) && raw.endsWith(`\n${last}`) && !/[^A-Za-z\d+/=\n]/.test(rest);
  const hasCleanHeaders = begin.label.startsWith('SSH2 ') || body.startsWith(`\n${headers}`);
  const isClean = hasCleanLines && hasCleanHeaders && !rest.includes('\n\n', 1) && without(rest, /\n/g) === base64;
  if (isClean) return { ...span, damage };
  const hasSurplus = headers === '' && begin.label.endsWith('KEY') && isLongerThanStated(base64);
  const refusal = hasSurplus ? SURPLUS : undefined;
  return { ...span, damage: damage.length > 0 ? damage : layoutDamage(raw), isBroken: hasSurplus, refusal };
}

/** Whether the text stops within the last dashes of a block whose first line has them all. One is lost to a mouse. */
function isCut(text: string, begin: Marker, end: Marker): boolean {
  return end.end === text.length && text.endsWith('-----', begin.end) && !text.endsWith('----');
}

/** Returns where the base64 of a block with no END line stops, so that the block does not hide a key after it. */
function endOfDigits(text: string, start: number, limit: number): number {
  const body = text.slice(start, limit);
  const at = body.search(/\n(?![ \t>]{0,80}[A-Za-z\d+/]{0,80}={0,2}[ \t]{0,80}(?:\n|$))/);
  return at < 0 ? limit : start + at;
}

/** Yields the blocks of PEM, OpenSSH, RFC 4716 and ssh.com in a text. */
export function* findArmour(text: string): Generator<Piece> {
  let begin: Marker | undefined;
  function* unfinished(next: number): Generator<Piece> {
    if (!begin) return;
    const taken = text.slice(begin.end, next).indexOf(TAKEN);
    const limit = taken < 0 ? next : begin.end + taken;
    // Prose may mention a BEGIN line.
    const isMention = linePrefix(text, begin.start) && !/[A-Za-z\d+/]{32}/.test(text.slice(begin.end, limit));
    if (isMention) return;
    const end = isSecondaryLabel(begin.label) ? endOfDigits(text, begin.end, limit) : limit;
    yield repairBlock(text, begin, undefined, end);
  }
  for (const marker of markersOf(text)) {
    // The END line of a key that has lost its BEGIN line does not close a certificate.
    const isOfAnother = begin && isSecondaryLabel(begin.label) && marker.label.endsWith('KEY');
    const isInterrupted = begin && text.slice(begin.end, marker.start).includes(TAKEN);
    if (marker.isBegin || isOfAnother || isInterrupted) yield* unfinished(marker.start);
    else if (begin) yield repairBlock(text, begin, isCut(text, begin, marker) ? undefined : marker, marker.start);
    begin = marker.isBegin ? marker : undefined;
  }
  yield* unfinished(text.length);
}
