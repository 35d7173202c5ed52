import { bytesToLatin1, latin1ToBytes } from '@provender/core/provider';
import { beginsLikeText, beginsWith, toUtf8 } from '../strings.js';
import type { Damage } from './damage.js';

/** Bytes as text. */
export interface DecodedText {
  readonly text: string;
  readonly damage: readonly Damage[];
  /** Turns repaired text back into bytes. */
  encode(text: string): Uint8Array;
}

/** Widest first, since the mark of UTF-32LE begins with that of UTF-16LE. `low` is where a unit has its low byte. */
const WIDE_ENCODINGS = [
  { mark: '\xff\xfe\0\0', size: 4, low: 0 },
  { mark: '\0\0\xfe\xff', size: 4, low: 3 },
  { mark: '\xff\xfe', size: 2, low: 0 },
  { mark: '\xfe\xff', size: 2, low: 1 },
];
type WideEncoding = (typeof WIDE_ENCODINGS)[number];

function unitAt(bytes: Uint8Array, index: number, { size, low }: WideEncoding): number {
  let unit = 0;
  for (let byte = size - 1; byte >= 0; byte--) unit = unit * 256 + bytes[index * size + Math.abs(low - byte)];
  return unit;
}

/** With no mark, most of the first units must be printable ASCII. */
function isMostlyAscii(bytes: Uint8Array, encoding: WideEncoding): boolean {
  const count = Math.min(64, Math.floor(bytes.length / encoding.size));
  let ascii = 0;
  for (let index = 0; index < count; index++) {
    const unit = unitAt(bytes, index, encoding);
    if ((unit >= 32 && unit < 127) || unit === 10 || unit === 13) ascii++;
  }
  return count >= 4 && ascii > 0.6 * count;
}

/** Returns the form of UTF-16 or UTF-32 that some bytes are in, if any. */
export function findWideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  const marked = WIDE_ENCODINGS.find(({ mark }) => beginsWith(bytes, mark));
  if (marked || !bytes.subarray(0, 32).includes(0)) return marked;
  return WIDE_ENCODINGS.find((encoding) => isMostlyAscii(bytes, encoding));
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string {
  const count = Math.floor(bytes.length / encoding.size);
  let text = '';
  for (let index = beginsWith(bytes, encoding.mark) ? 1 : 0; index < count; ) {
    const points: number[] = [];
    while (index < count && points.length < 4096) points.push(Math.min(unitAt(bytes, index++, encoding), 0x10ffff));
    text += String.fromCodePoint(...points);
  }
  return text;
}

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** Decodes text in any supported encoding, or returns `undefined` for binary data. */
export function decodeText(bytes: Uint8Array): DecodedText | undefined {
  const wide = findWideEncoding(bytes);
  if (wide) return { text: decodeWide(bytes, wide), damage: ['encoding'], encode: toUtf8 };
  if (!beginsLikeText(bytes)) return undefined;
  const damage: Damage[] = beginsWith(bytes, '\xef\xbb\xbf') ? ['bom'] : [];
  utf8 ??= new TextDecoder('utf-8', { fatal: true });
  try {
    return { text: utf8.decode(bytes), damage, encode: toUtf8 };
  } catch {
    return { text: bytesToLatin1(bytes.subarray(3 * damage.length)), damage, encode: latin1ToBytes };
  }
}
