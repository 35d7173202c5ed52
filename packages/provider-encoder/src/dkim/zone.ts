import type { DecodeSession } from '@provender/core/provider';
import { truncated } from '../errors.js';
import { rewrite } from '../strings.js';

/** The `keyWork` of one word, string or comment. */
const TOKEN_COST = 1 / 256;

/** A DNS record that has quoted strings. */
export interface TextRecord {
  /** Its name, if that is the name of a DKIM key. */
  readonly name: string | undefined;
  /** Its strings, joined: RFC 6376, 3.6.2.2. */
  readonly text: string;
}

/** Returns where the string that opens at `start` closes. */
function closingQuote(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at += text[at] === '\\' ? 2 : 1) if (text[at] === '"') return at;
  throw truncated('DKIM record');
}

const undoEscapes = (text: string): string =>
  rewrite(text, /\\(?:(\d{3})|(.))/gs, ([, decimal, character]) => character ?? String.fromCharCode(Number(decimal)));

/** Returns the records of a zone file (RFC 1035, 5.1), or of what dig, host or nslookup prints. */
export function readTextRecords(zone: string, session: DecodeSession): TextRecord[] {
  const records: TextRecord[] = [];
  let name: string | undefined;
  let text = '';
  let isInParentheses = false;
  const token = /[\n()"]|;[^\n]*|[^\s()";]+/g;
  const ended = `${zone}\n`;
  for (let match = token.exec(ended); match; match = token.exec(ended)) {
    session.spend('keyWork', TOKEN_COST);
    const [word] = match;
    if (word === '"') {
      const end = closingQuote(ended, match.index);
      text += undoEscapes(ended.slice(match.index + 1, end));
      token.lastIndex = end + 1;
    } else if (word === '(' || word === ')') isInParentheses = word === '(';
    else if (word === '\n' && !isInParentheses) {
      if (text) records.push({ name, text });
      [name, text] = [undefined, ''];
    } else if (word[0] !== ';' && word.includes('._domainkey')) name ??= word;
  }
  if (isInParentheses) throw truncated('DKIM record');
  return records;
}
