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
  /** The piece in its clean form. A broken piece is cleaned only enough for its decoder to report the fault. */
  readonly text: string;
  readonly damage: readonly Damage[];
  readonly isBroken?: boolean;
  /** The message of the error, if the piece must not reach a decoder. */
  readonly refusal?: string | undefined;
  /** Whether the text between the pieces belongs to their format, as the rest of a zone file does. */
  readonly isOwnFile?: ((gaps: readonly string[]) => boolean) | undefined;
}

/** Begins what stands in a text for a piece that was taken out. Valid Unicode has no lone surrogate. */
export const TAKEN = '\udbff';

/** Matches characters that may stand between the lines of a key, and are not base64 digits. */
export const NOISE = /[\s"'`>|#*;,]+/g;

/** Returns the kinds of damage to the layout of a piece that is not in its clean form. */
export function layoutDamage(raw: string): Damage[] {
  const found: Damage[] = [];
  if (/\n[ \t]/.test(raw)) found.push('indentation');
  if (!raw.includes('\n') || raw.includes('\n\n')) found.push('newlines');
  if (/\n["'`]/.test(raw)) found.push('quotes');
  return found.length > 0 ? found : ['layout'];
}

/** Returns the length that a SEQUENCE states, its header included. */
export function derLength(bytes: Uint8Array): number {
  if (bytes[1] < 0x80) return 2 + bytes[1];
  const size = bytes[1] & 7;
  return size === 0 ? Infinity : 2 + size + bytes.subarray(2, 2 + size).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** Returns the text before an offset on its line, up to 200 characters. */
export function linePrefix(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 200), at);
  return before.slice(before.lastIndexOf('\n') + 1);
}
