/** Each kind of damage, by its stable name. */
export const DAMAGE = {
  bom: 'the text starts with a byte order mark',
  encoding: 'the text is in UTF-16 or UTF-32',
  'line-ends': 'lines end in CR or CRLF',
  escapes: 'newlines or other characters are escaped',
  'percent-encoding': 'the text is percent-encoded',
  html: 'the text has HTML tags or entities',
  typography: 'the text has typographic dashes, quotes or spaces, or invisible characters',
  'line-prefix': 'each line has a prefix',
  indentation: 'lines are indented',
  quotes: 'the key is in quotes',
  'surrounding-text': 'there is other text around the key',
  newlines: 'newlines are lost, added or turned into something else',
  layout: 'there are stray or missing characters in the layout',
  'plus-signs': 'plus signs have become spaces',
  'json-syntax': 'the JWK is not strict JSON',
  'missing-armour': 'the key is base64 with no armour',
  base64: 'the text is encoded again in base64',
  hex: 'the key is in hexadecimal',
} as const;

/** The `kind` of a `Repair`. */
export type Damage = keyof typeof DAMAGE;

/** A key, certificate or set of keys that was found in a text. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** The piece as its format has it. If it is broken, as near to that as lets the format's decoder say what is wrong. */
  readonly text: string;
  readonly damage: readonly Damage[];
  readonly isBroken?: boolean;
  /** Broken in a way that its decoder would not see: words have got in, and would be read as part of the key. */
  readonly hasSurplus?: boolean;
}

/** What may stand between the lines of a key, and is no digit of base64. */
export const NOISE = /[\s"'`>|#*;,]+/g;

/** Names what is wrong with the layout of a piece that is not as its format has it. */
export function layoutDamage(raw: string): Damage[] {
  const found: Damage[] = [];
  if (/\n[ \t]/.test(raw)) found.push('indentation');
  if (!raw.includes('\n') || raw.includes('\n\n')) found.push('newlines');
  if (/\n["'`]/.test(raw)) found.push('quotes');
  return found.length > 0 ? found : ['layout'];
}

/** How many bytes a SEQUENCE says that it has, with its header. */
export function derLength(bytes: Uint8Array): number {
  if (bytes[1] < 0x80) return 2 + bytes[1];
  const size = bytes[1] & 7;
  return size === 0 ? Infinity : 2 + size + bytes.subarray(2, 2 + size).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** Whether a comment sign starts the line that has a place on it. */
export function isCommentedOut(text: string, at: number): boolean {
  return /^\s*(#|\/\/)/.test(linePrefix(text, at));
}

/** What stands before a place on its line, looking back no further than any prefix is long. */
export function linePrefix(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 200), at);
  return before.slice(before.lastIndexOf('\n') + 1);
}
