import { linesOf, without } from '../strings.js';
import { linePrefix } from './damage.js';

/** The signs of shells, C, INI and zone files, SQL and batch files. A block may have lost dashes before its BEGIN. */
const SIGN = /^[ \t]*(#(?!define )|\/\/|;|--[ \t](?![ \t]*(?:BEGIN|END))|(?:REM|rem)[ \t])/;

/** One line of base64 in 4,096 begins with two slashes. It may end in an escape, and its plus signs may be spaces. */
const SLASHES_IN_BASE64 =
  /^[ \t]*\/\/(?:[A-Za-z\d+/ ]{62}$|[A-Za-z\d+/=]{2}[A-Za-z\d+/]*={0,2}(?:[ \t]*$|[\\<&`]|%0|(?<!=)["']|(?<==)["'][\s,;+)]*$|[^\0-~]))/;

/** A name and its value, or the quote that ends a value, and then a comment. The comment of a key file is no such setting. */
const SETTING =
  /^(?![ \t]*Comment:)(?:["'`]|[\w \t."'$-]{1,200}[=:][ \t]*(?:"[^"]*"|'[^']*'|[^\s"'#]+))[,;]?(?=[ \t]+(?:#|\/\/|\/\*|<!--))/i;

const BLOCK_START = /^[ \t]*(\/\*|<!--)/;

/** Stands for a comment that no key file may have. Valid Unicode has no lone surrogate. */
export const OTHER_COMMENT = ';\udbfe';

/** Whether the line that contains an offset starts with a comment sign. */
export function isCommentedOut(text: string, at: number): boolean {
  return SIGN.test(linePrefix(text, at));
}

/** Returns where a comment line ends. If it opens a PEM block, the comment takes in the rest of that block. */
function endOfLineComment(text: string, line: string, lineEnd: number): number {
  if (!/BEGIN [A-Z\d ]{1,60}-----$/.test(line.slice(-80))) return lineEnd;
  const next = text.indexOf('-----', lineEnd);
  if (next < 0 || !text.startsWith('-----END', next) || isCommentedOut(text, next)) return lineEnd;
  const end = text.indexOf('\n', next);
  return end < 0 ? text.length : end;
}

/** Yields the start and end of each comment. */
function* commentsOf(text: string): Generator<[number, number]> {
  const unclosed = new Set<string>();
  let [done, previous] = [0, ''];
  for (const { line, start } of linesOf(text)) {
    if (start < done) continue;
    const sign = SLASHES_IN_BASE64.test(line) ? undefined : SIGN.exec(line)?.[1];
    // A value in quotes that begins with the sign has it as a prefix on every line.
    if (sign && ['"', "'", '`', '=', '\u201c'].some((quote) => previous.includes(quote + sign))) continue;
    const isContinued = previous.endsWith('\\');
    previous = line.slice(0, 200) + line.slice(-1);
    if (isContinued) continue;
    const valueEnd = sign || BLOCK_START.test(line) ? 0 : SETTING.exec(line)?.[0].length;
    if (valueEnd === undefined) continue;
    const opener = BLOCK_START.exec(line.slice(valueEnd));
    if (opener && unclosed.has(opener[1])) continue;
    if (opener) {
      const closer = opener[1] === '/*' ? '*/' : '-->';
      const at = text.indexOf(closer, start + valueEnd + opener[0].length);
      if (at < 0) unclosed.add(opener[1]);
      if (at < 0) continue;
      done = at + closer.length;
    } else done = endOfLineComment(text, line, start + line.length);
    previous = '';
    yield [start + valueEnd, done];
  }
}

/**
 * Returns a text with a single sign in place of each comment. That is "#" for a "#" line, which key files may have, and
 * otherwise `OTHER_COMMENT`, which then counts as other text around the key.
 */
export function withoutComments(text: string): string {
  if (!/#|\/[/*]|;|--[ \t]|<!--|rem[ \t]/i.test(text)) return text;
  let [result, from] = ['', 0];
  for (const [start, end] of commentsOf(text)) {
    const isLine = start === 0 || text[start - 1] === '\n';
    result += text.slice(from, start) + (isLine && /^[ \t]*#/.test(text.slice(start, end)) ? '#' : OTHER_COMMENT);
    from = end;
  }
  return result + text.slice(from);
}

/** Whether a text has no comments but the lines that a zone file may have, which begin with a semicolon. */
export function hasOnlyZoneComments(text: string): boolean {
  const rest = without(text, /^[ \t]{0,80};.*/gm);
  return withoutComments(rest) === rest;
}
