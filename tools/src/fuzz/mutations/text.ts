import type { Random } from '../random.js';
import type { Mutation } from '../target.js';
import { mutateBytes, rearrange, stacked } from './bytes.js';

const ANY_TOKENS = [
  ...'\0\t\n\r "\'\\=:,#%-0\u00a0\u00e9\u0130\u2014\u2028\ufeff\u{1f511}',
  ...['__proto__', 'constructor', '-1', '4294967296', '9'.repeat(30)],
];

export const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString();

/** Returns a mutation that rearranges the parts between separators, and inserts tokens of the text's language. */
export function textMutation(separator: string, ownTokens: readonly string[]): Mutation {
  return stacked((bytes, random) => {
    if (random.oneIn(8)) return mutateBytes(bytes, random);
    const text = textOf(bytes);
    if (random.oneIn(4)) return Buffer.from(rearrange(text.split(separator), random).join(separator));
    const token = random.pick(random.oneIn(3) ? ANY_TOKENS : ownTokens);
    let at = random.below(text.length + 1);
    // Most of a key is base64, and its syntax is at the ends of its lines.
    if (random.oneIn(2)) at = Math.max(0, text.lastIndexOf(separator, at) + random.below(3));
    const wordLength = text.slice(at).search(/\W|$/);
    const removed = random.pick([0, 0, 1, wordLength, wordLength]);
    const copies = random.oneIn(200) ? 1200 : random.pick([0, 1, 1, 1, 1, 2]);
    return Buffer.from(text.slice(0, at) + token.repeat(copies) + text.slice(at + removed));
  });
}

const HANDLING: readonly ((text: string, random: Random) => string)[] = [
  (text) => JSON.stringify(text),
  (text) => JSON.stringify({ type: 'account', private_key: text }),
  (text) => encodeURIComponent(text),
  (text) => `${new URLSearchParams({ key: text })}`,
  (text, random) => Buffer.from(text).toString(random.pick(['base64', 'base64url', 'hex'])),
  (text, random) =>
    text.replaceAll('\n', random.pick(['', ' ', '\r\n', '\r', '\n\n', '\\n', 'n', '`n', '<br>', '&#10;', '" +\n"'])),
  (text, random) => text.replace(/^/gm, random.pick(['  ', '> ', '// ', '# ', '+'])),
  (text, random) => text.replace(/^-.*\n/gm, random.pick(['', '$&$&'])),
  (text) => text.replaceAll('--', '\u2014').replaceAll('"', '\u201c'),
  (text, random) => text.replaceAll('+', ' ').replaceAll('"', random.pick(['', "'", '""', '&quot;'])),
  (text, random) => `${random.pick(['KEY="', 'key: |\n', '\ufeff', text])}${text}"`,
];

/** Sometimes damages a text as editors, shells and web forms do, to exercise the repairs. */
export const mangleText: Mutation = (bytes, random) => {
  if (!random.oneIn(3)) return bytes;
  let text = textOf(bytes);
  do text = random.pick(HANDLING)(text, random);
  while (random.oneIn(3) && text.length < 8192);
  return Buffer.from(text, random.oneIn(12) ? 'utf16le' : 'utf8');
};
