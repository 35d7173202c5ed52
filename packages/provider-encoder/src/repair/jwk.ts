import { parseJwks } from '../jwk/document.js';
import { rewrite, without } from '../strings.js';
import type { Piece } from './damage.js';

const MOST_NESTING = 64;

/**
 * Returns strict JSON for what JavaScript or Python prints, a spreadsheet saves, or a shell leaves after removing the
 * quotes.
 */
function toStrictJson(raw: string): string {
  const text = raw.includes('""kty""') ? rewrite(raw, /""/g, () => '"') : raw;
  return rewrite(text, /"([^"]*)"|'([^']*)'|([\w.+/=-]+)|,(?=\s{0,200}[}\]])/g, ([, double, single, bare]) => {
    if (bare === 'null' || bare === 'None') return 'null';
    const value = double ?? single ?? bare;
    return value === undefined ? '' : JSON.stringify(without(value, /\n[ \t]*/g));
  });
}

/** A smart dash or an invisible character in a key's own members is valid JSON, but no part of the key. */
export function hasStrayCharacters(json: string): boolean {
  return /"(?:[nedpqxy]|d[pq]|qi|kty|crv|pub|priv)"\s*:\s*"[\w+/= -]*[^\w+/= "\n-]/.test(json);
}

function repairObject(text: string, start: number, end: number): Piece {
  const raw = text.slice(start, end);
  const isBroken = hasStrayCharacters(raw);
  if (parseJwks(raw)) return { start, end, text: raw, damage: [], isBroken };
  const strict = raw.includes('\\') ? '' : toStrictJson(raw);
  if (parseJwks(strict)) return { start, end, text: strict, damage: ['json-syntax'], isBroken };
  return { start, end, text: raw, damage: [], isBroken: true };
}

/** Yields objects that have a "kty", and sets of them. It ignores quotes, since the text around may leave one open. */
export function* findJwks(text: string): Generator<Piece> {
  if (!text.includes('kty')) return;
  const open: { start: number; isKey: boolean; isSet: boolean; spansBefore: number }[] = [];
  const spans: [number, number][] = [];
  for (const { 0: token, index } of text.matchAll(/[{}]|\bk(?:ty|eys)["']{0,2}\s{0,8}:/g)) {
    const inner = open.at(-1);
    if (token === '{') {
      if (open.push({ start: index, isKey: false, isSet: false, spansBefore: spans.length }) > MOST_NESTING) return;
    } else if (inner && token === '}') {
      open.pop();
      if (!inner.isKey && !(inner.isSet && spans.length > inner.spansBefore)) continue;
      spans.length = inner.spansBefore;
      spans.push([inner.start, index + 1]);
    } else if (inner && token.startsWith('kty')) inner.isKey = true;
    else if (inner) inner.isSet = /^\s*\[/.test(text.slice(index + token.length, index + token.length + 80));
  }
  const cut = open.find(({ isKey, isSet, spansBefore }) => isKey || (isSet && spans.length > spansBefore));
  for (const [start, end] of spans.slice(0, cut?.spansBefore)) yield repairObject(text, start, end);
  if (cut) yield { start: cut.start, end: text.length, text: text.slice(cut.start), damage: [], isBroken: true };
}
