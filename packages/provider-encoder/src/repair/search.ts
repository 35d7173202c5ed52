import { ProvenderError } from '@provender/core/provider';
import { findArmour } from './armour.js';
import { OTHER_COMMENT, withoutComments } from './comments.js';
import { type Damage, type Piece, TAKEN } from './damage.js';
import { findJwks } from './jwk.js';
import { findKeyLines } from './key-lines.js';
import { type Layer, lineEnds, lineLayers, outerLayers } from './layers.js';
import { findOtherFormats } from './other-formats.js';
import { findPutty } from './putty.js';
import { type SearchBudget, tooMuchToSearch } from './search-budget.js';

/** Enough for every layer, and for several of them twice or more. */
const MOST_ROUNDS = 16;
/** No key is shorter than this, so a text with more pieces than would fit holds something else. */
const SHORTEST_KEY = 60;
/** So many broken pieces of one format are enough to report an error, or to try undoing another layer. */
const MOST_BROKEN = 64;

/** Comments, and what OpenSSL prints beside a block, are no damage: RFC 7468, 5.2. */
const EXPLANATION =
  /^\s*(#|@revoked|(Bag|Key) Attributes|subject=|issuer=|Certificate( Request)?:|[\w -]{0,30}(-Key|Parameters):)/;

/** What may be the start of a key that is still escaped. */
const HINT = /BEGIN|kty|PuTTY|AAAA/;

/** Matches what stands in the text for a piece that was taken out: `TAKEN`, and the piece's number. */
const PLACEHOLDER = /\udbff<(\d+)>/g;

/** All the pieces of a text. */
export interface Finding {
  /** The text without the pieces, and with every layer undone. */
  readonly rest: string;
  /** The pieces, with `start` as an offset in `rest`. */
  readonly pieces: readonly Piece[];
  /** The text before, between and after the pieces. */
  readonly gaps: readonly string[];
  /** The damage that was repaired to find the pieces. */
  readonly damage: ReadonlySet<Damage>;
  /** The layers that were undone to make `rest`. */
  readonly undone: ReadonlySet<Damage>;
  /** True if comments were left out of the search. */
  readonly hasComments: boolean;
}

const TOO_MANY_BROKEN = 'the text is full of damaged keys or certificates. Copy it again from its source.';

/** Returns the pieces that begin inside no other, in order. `hidesMore` is true if such an inner one runs on. */
function piecesOf(text: string): { pieces: Piece[]; hidesMore: boolean } {
  const all: Piece[] = [];
  for (const find of [findOtherFormats, findArmour, findPutty, findJwks, findKeyLines]) {
    let broken = 0;
    for (const piece of find(text)) {
      if (all.push(piece) > 1000 + text.length / SHORTEST_KEY) {
        throw new ProvenderError('ERR_FORMAT_INVALID', 'the text is full of blocks that are too short to be keys.');
      }
      if (!piece.isBroken || ++broken < MOST_BROKEN) continue;
      // The search stops here, so the rest of the text must not pass for having no keys.
      all.push({ start: piece.end, end: text.length, text: '', damage: [], isBroken: true, refusal: TOO_MANY_BROKEN });
      break;
    }
  }
  const pieces: Piece[] = [];
  let hidesMore = false;
  for (const piece of all.sort((a, b) => a.start - b.start)) {
    const end = pieces.at(-1)?.end ?? 0;
    if (piece.start >= end) pieces.push(piece);
    else hidesMore ||= piece.end > end;
  }
  return { pieces, hidesMore };
}

/** Returns the kind of damage in the text before a piece, or after the last. */
function gapDamage(gap: string, isFirst: boolean, isLast: boolean, isArmour: boolean): Damage | undefined {
  if (/\S|\ufeff/.test(gap)) {
    const isOnOwnLines = (isFirst || gap.startsWith('\n')) && (isLast || gap.endsWith('\n'));
    // Any line may stand between two blocks of armour, but its decoder would read a block inside a comment.
    const hasOtherText = isArmour ? gap.includes(OTHER_COMMENT) : /^[ \t]*(?!@revoked)[^\s#]/m.test(gap);
    if (isOnOwnLines && EXPLANATION.test(gap) && !hasOtherText) return undefined;
    return /[^\s"'`\u2018-\u201f]/.test(gap) ? 'surrounding-text' : 'quotes';
  }
  if (/[^ \t\n]/.test(gap)) return 'typography';
  if (isLast || gap.endsWith('\n') || (isFirst && !gap)) return undefined;
  return isFirst || gap.includes('\n') ? 'indentation' : 'newlines';
}

/**
 * One search of a text. A piece is taken out as soon as it is sound, so that undoing the escapes of one key cannot
 * change another, and what a key's comment quotes is never searched.
 */
class Search {
  #text: string;
  readonly #taken: Piece[] = [];
  readonly #undone = new Set<Damage>();
  readonly #damage = new Set<Damage>();
  /** The text as it was when the latest piece was taken. */
  #surroundings = '';
  #hasComments = false;

  constructor(text: string) {
    this.#text = text;
  }

  run(skipsComments: boolean, budget: SearchBudget): Finding {
    for (let round = 1; ; round++) {
      this.#undo(lineEnds);
      if (skipsComments) this.#dropComments();
      if (lineLayers.some(({ undo }) => undo(this.#text) !== this.#text)) {
        this.#take(piecesOf(this.#text).pieces.filter((piece) => this.#isIntact(piece)));
        for (const layer of lineLayers) this.#undo(layer);
      }
      const { pieces, hidesMore } = piecesOf(this.#text);
      const sound = pieces.filter(({ isBroken }) => !isBroken);
      this.#take(sound);
      if (/^\udbff<0>\n?$/.test(this.#text)) return this.#finding();
      // A comment after a value shows only when the value is one word.
      if (skipsComments && sound.length > 0) this.#dropComments();
      const isSearchedAgain = sound.length > 0 && (hidesMore || sound.length < pieces.length);
      if (!isSearchedAgain && !outerLayers.some((layer) => this.#undo(layer))) {
        if (sound.length === 0) this.#take(pieces);
        return this.#finding();
      }
      if (round < MOST_ROUNDS && budget.allows(this.#text.length)) continue;
      // Stopping without an error would silently choose among the keys found so far.
      if (HINT.test(this.#text) || sound.length < pieces.length) throw tooMuchToSearch();
      return this.#finding();
    }
  }

  #undo({ damage, undo }: Layer): boolean {
    const before = this.#text;
    this.#text = undo(before);
    if (this.#text !== before) this.#undone.add(damage);
    return this.#text !== before;
  }

  #dropComments(): void {
    const before = this.#text;
    this.#text = withoutComments(before, this.#undone.has('escapes') && /^\s*["{[]/.test(before));
    this.#hasComments ||= this.#text !== before;
  }

  #isIntact({ start, damage, isBroken }: Piece): boolean {
    return !isBroken && damage.length === 0 && (start === 0 || this.#text[start - 1] === '\n');
  }

  #take(pieces: readonly Piece[]): void {
    if (pieces.length === 0) return;
    let [rest, from] = ['', 0];
    for (const piece of pieces) {
      rest += `${this.#text.slice(from, piece.start)}${TAKEN}<${this.#taken.push(piece) - 1}>`;
      // A broken piece may run over others that were taken before it.
      if (piece.isBroken) rest += this.#text.slice(piece.start, piece.end).match(PLACEHOLDER)?.join('') ?? '';
      // A piece that runs on to the next one leaves its last newline, so that the next still begins a line.
      from = this.#text[piece.end - 1] === '\n' ? piece.end - 1 : piece.end;
    }
    this.#text = rest + this.#text.slice(from);
    this.#surroundings = this.#text;
    for (const kind of this.#undone) this.#damage.add(kind);
  }

  #finding(): Finding {
    const [rest, damage, undone, hasComments] = [this.#text, this.#damage, this.#undone, this.#hasComments];
    // A piece that turned out to be in a comment has gone with it.
    const pieces: Piece[] = [];
    for (let match = PLACEHOLDER.exec(rest); match; match = PLACEHOLDER.exec(rest)) {
      const piece = this.#taken[Number(match[1])];
      if (piece) pieces.push({ ...piece, start: match.index });
    }
    const gaps = this.#surroundings.split(/\udbff<\d+>/);
    // Of a broken piece, the decoder's error says more than a list of repairs.
    if (pieces.every(({ isBroken }) => isBroken)) return { rest, pieces, gaps, damage: new Set(), undone, hasComments };
    const isArmour = pieces.some(({ text }) => text.startsWith('----'));
    for (const [index, gap] of gaps.entries()) {
      const kind = gapDamage(gap, index === 0, index === gaps.length - 1, isArmour);
      for (const each of [...(pieces[index]?.damage ?? []), ...(kind ? [kind] : [])]) damage.add(each);
    }
    return { rest, pieces, gaps, damage, undone, hasComments };
  }
}

/** Undoes every layer of escaping in a text, and returns all the pieces that come to light. */
export function findPieces(text: string, skipsComments: boolean, budget: SearchBudget): Finding {
  return new Search(text).run(skipsComments, budget);
}
