import { parseJwks } from '../jwk/document.js';
import { rewrite, without } from '../strings.js';
import { mayHoldKey } from './bare.js';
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
function hasStrayCharacters(json: string): boolean {
  return /"(?:[nedpqxy]|d[pq]|qi|kty|crv|pub|priv)"\s*:\s*"[\w+/= -]*[^\w+/= "\n-]/.test(json);
}

/** Whether a text is an undamaged JWK or set, and has no other key beside the set's list. */
export function isPlainJwks(text: string): boolean {
  const document = parseJwks(text);
  if (!document || (/[^\0-~]/.test(text) && hasStrayCharacters(text))) return false;
  return !document.others?.length || !mayHoldKey(JSON.stringify(document.others));
}

type Span = [start: number, end: number];

/**
 * Returns the span of a set, given those of the JWKs inside it. If its other members hold keys too, as those of a
 * configuration file may, it returns the span of its list and of each JWK outside that.
 */
function spansOfSet(text: string, [start, end]: Span, listStart: number, inner: readonly Span[]): Span[] {
  let listEnd = listStart + 1;
  for (const [from, to] of inner) {
    if (from < listEnd) continue;
    if (/[^\s,]/.test(text.slice(listEnd, from))) break;
    listEnd = to;
  }
  const closing = /^[\s,]*\]/.exec(text.slice(listEnd, listEnd + 200));
  if (!closing) return [[start, end]];
  listEnd += closing[0].length;
  const [before, after] = [inner.filter(([from]) => from < listStart), inner.filter(([from]) => from >= listEnd)];
  const hasOtherKeys =
    before.length + after.length > 0 || mayHoldKey(`${text.slice(start, listStart)} ${text.slice(listEnd, end)}`);
  return hasOtherKeys ? [...before, [listStart, listEnd], ...after] : [[start, end]];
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
  const open: { start: number; isKey: boolean; listStart?: number; spansBefore: number }[] = [];
  const spans: Span[] = [];
  for (const { 0: token, index } of text.matchAll(/[{}]|\bk(?:ty|eys)["']{0,2}\s{0,8}:/g)) {
    const inner = open.at(-1);
    if (token === '{') {
      if (open.push({ start: index, isKey: false, spansBefore: spans.length }) > MOST_NESTING) return;
    } else if (inner && token === '}') {
      open.pop();
      const { start, isKey, listStart, spansBefore } = inner;
      if (isKey) spans.splice(spansBefore, spans.length, [start, index + 1]);
      else if (listStart !== undefined && spans.length > spansBefore) {
        for (const span of spansOfSet(text, [start, index + 1], listStart, spans.splice(spansBefore))) spans.push(span);
      }
    } else if (inner && token.startsWith('kty')) inner.isKey = true;
    else if (inner) {
      const bracket = /^\s*\[/.exec(text.slice(index + token.length, index + token.length + 80));
      inner.listStart = bracket ? index + token.length + bracket[0].length - 1 : undefined;
    }
  }
  const cut = open.find(
    ({ isKey, listStart, spansBefore }) => isKey || (listStart !== undefined && spans.length > spansBefore),
  );
  for (const [start, end] of spans.slice(0, cut?.spansBefore)) yield repairObject(text, start, end);
  if (cut) yield { start: cut.start, end: text.length, text: text.slice(cut.start), damage: [], isBroken: true };
}
