import { ProvenderError } from '@provender/core/provider';
import { findArmour } from './armour.js';
import { type Damage, isCommentedOut, type Piece } from './damage.js';
import { findJwks } from './jwk.js';
import { findKeyLines } from './key-lines.js';
import { lineLayers, outerLayers } from './layers.js';
import { findPutty } from './putty.js';
import type { SearchBudget } from './search-budget.js';

/** Enough for every layer, and for several of them twice or more. */
const MOST_ROUNDS = 10;
/** No key is shorter than this, so a text with more pieces than would fit holds something else. */
const SHORTEST_KEY = 60;

/** Comments, and what OpenSSL prints beside a block, are no damage: RFC 7468, 5.2. */
const EXPLANATION =
  /^\s*(#|@revoked|(Bag|Key) Attributes|subject=|issuer=|Certificate( Request)?:|[\w -]{0,30}(-Key|Parameters):)/;

/** The result of one search of a text. */
export interface Finding {
  readonly text: string;
  readonly pieces: readonly Piece[];
  /** The text between the pieces, where that is more than comments and quotes. */
  readonly textAround: readonly string[];
  readonly damage: ReadonlySet<Damage>;
}

function piecesOf(text: string): Piece[] {
  const all: Piece[] = [];
  for (const find of [findArmour, findPutty, findJwks, findKeyLines]) {
    for (const piece of find(text)) {
      if (all.push(piece) > 1000 + text.length / SHORTEST_KEY) {
        throw new ProvenderError('ERR_FORMAT_INVALID', 'the text is full of blocks that are too short to be keys.');
      }
      // One broken piece is enough to report an error, or to try undoing another layer.
      if (piece.isBroken && !isCommentedOut(text, piece.start)) break;
    }
  }
  let end = 0;
  const outermost = all
    .sort((a, b) => a.start - b.start)
    .filter((piece) => {
      if (piece.start < end) return false;
      end = piece.end;
      return true;
    });
  const live = outermost.filter((piece) => !isCommentedOut(text, piece.start));
  return live.length > 0 ? live : outermost;
}

/** Returns the kind of damage in the text before a piece, or after the last. */
function gapDamage(gap: string, isFirst: boolean, isLast: boolean): Damage | undefined {
  if (/\S|\ufeff/.test(gap)) {
    const isOnOwnLines = (isFirst || gap.startsWith('\n')) && (isLast || gap.endsWith('\n'));
    if (isOnOwnLines && EXPLANATION.test(gap)) return undefined;
    return /[^\s"'`\u2018-\u201f]/.test(gap) ? 'surrounding-text' : 'quotes';
  }
  if (/[^ \t\n]/.test(gap)) return 'typography';
  if (isLast || gap.endsWith('\n') || (isFirst && !gap)) return undefined;
  return isFirst || gap.includes('\n') ? 'indentation' : 'newlines';
}

function search(text: string, undone: ReadonlySet<Damage>): Finding & { score: number; isSettled: boolean } {
  const pieces = piecesOf(text);
  const damage = new Set(undone);
  const sound = pieces.filter(({ isBroken }) => !isBroken).length;
  const textAround: string[] = [];
  if (sound === 0 || sound < pieces.length) return { text, pieces, textAround, damage, score: 0, isSettled: false };
  let isSettled = true;
  for (let index = 0; index <= pieces.length; index++) {
    const gap = text.slice(pieces[index - 1]?.end ?? 0, pieces[index]?.start);
    const kind = gapDamage(gap, index === 0, index === pieces.length);
    for (const each of [...(pieces[index]?.damage ?? []), ...(kind ? [kind] : [])]) damage.add(each);
    if (kind === 'surrounding-text') textAround.push(gap);
    // The gap may hold another key that is still escaped. Skipping it would silently choose between two keys.
    if (/BEGIN|kty|PuTTY|AAAA/.test(gap)) isSettled = false;
  }
  return { text, pieces, textAround, damage, score: sound, isSettled };
}

/** Undoes layers of escaping until a text's keys are found. If none are, it returns the text with every layer undone. */
export function findPieces(input: string, budget: SearchBudget): Finding {
  const undone = new Set<Damage>();
  let text = input;
  const undoLayer = ({ damage, undo }: (typeof lineLayers)[number]): boolean => {
    const before = text;
    text = undo(text);
    if (text !== before) undone.add(damage);
    return text !== before;
  };
  let best: ReturnType<typeof search> | undefined;
  for (let round = 1; ; round++) {
    lineLayers.forEach(undoLayer);
    const found = search(text, undone);
    if (!best || best.score === 0 || found.score > best.score) best = found;
    if (found.isSettled || round === MOST_ROUNDS || !budget.allows(text.length) || !outerLayers.some(undoLayer))
      return best;
  }
}
