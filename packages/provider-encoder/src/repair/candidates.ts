import { decodeBase64Url, writePem } from '@provender/asn1';
import { type DataObject, latin1ToBytes, ProvenderError, wipe } from '@provender/core/provider';
import { shapeOf } from '../der/shape.js';
import { writeKeyLine } from '../ssh/key-lines.js';
import { PRIVATE_LABEL } from '../ssh/private-key.js';
import { toUtf8, without } from '../strings.js';
import { splitDekInfo } from './armour.js';
import { findRuns, type Run, SHORTEST_BARE_KEY } from './bare.js';
import { hasOnlyZoneComments, isCommentedOut } from './comments.js';
import { type Damage, derLength, NOISE } from './damage.js';
import { kindOfDer } from './der-start.js';
import { type DecodedText, decodeText } from './encoding.js';
import { isPlainJwks } from './jwk.js';
import { hasPrivateFields } from './key-lines.js';
import { type Finding, findPieces } from './search.js';
import { type SearchBudget, tooMuchToSearch } from './search-budget.js';

/** How many times over a text may have been encoded in base64 or hexadecimal. */
const MOST_WRAPPINGS = 4;

/** From the first that counts to the last. A random token may begin like DER, so it counts only if nothing else does. */
const STANDINGS = ['live', 'commented', 'doubtful', 'doubtful and broken'] as const;

/** Something in a text that may be a key or a certificate, in its clean form. */
export interface Candidate {
  readonly object: DataObject;
  readonly standing: (typeof STANDINGS)[number];
  /** The damage that was repaired to find it, other than `Candidates.damage`. */
  readonly damage: readonly Damage[];
}

/** The candidates of one text that count, in the text's order. */
export interface Candidates {
  readonly list: readonly Candidate[];
  readonly damage: readonly Damage[];
  /** True if the text is a clean file, which one decoder reads whole. */
  readonly isClean: boolean;
}

const dataObject = (data: Uint8Array): DataObject => ({ kind: 'data', data });

/** Whether a text is undamaged PEM, as most input is. It takes one pass. */
function isPlainPem(text: string): boolean {
  const block = /-----BEGIN [A-Z\d ]+-----\n[A-Za-z\d+/=\n]*\n-----END [A-Z\d ]+-----(?:\n+|$)/y;
  if (text.includes('\n\n') || text.startsWith('-----BEGIN SSH2 ')) return false;
  while (block.test(text)) if (block.lastIndex === text.length) return true;
  return false;
}

/** Reads an encrypted PEM block that has lost its BEGIN and END lines. */
function bareEncryptedBlock(text: string): Candidate | undefined {
  const split = splitDekInfo(text);
  if (!split) return undefined;
  const digits = /^[\s"'`>|#*;,A-Za-z\d+/]*(?:={1,2}(?![\w"'])|$|(?=\n))/.exec(split.rest)?.[0];
  const data = decodeBase64Url(without(split.rest, NOISE)) ?? decodeBase64Url(without(digits ?? '', NOISE));
  if (!data?.length) return undefined;
  const headers = new Map(Object.entries({ 'Proc-Type': '4,ENCRYPTED', 'DEK-Info': split.dekInfo }));
  const object: DataObject = { kind: 'data', data, format: 'PEM-ENCRYPTED', structure: 'type-specific', headers };
  return { object, standing: 'live', damage: ['missing-armour'] };
}

function derCandidate(data: Uint8Array): Omit<Candidate, 'damage'> | undefined {
  const [kind, shape] = [kindOfDer(data), shapeOf(data)];
  if (!kind && derLength(data) < data.length && !shapeOf(data.subarray(derLength(data)))) return undefined;
  if (!kind) return { object: dataObject(data), standing: shape ? 'doubtful' : 'doubtful and broken' };
  const named = kind === 'certificate' && !shape && { format: 'DER', structure: 'Certificate' };
  return { object: { ...dataObject(data), ...named }, standing: kind === 'other' && !shape ? 'doubtful' : 'live' };
}

function candidatesOfRun({ encoding, content, bytes }: Run, depth: number, budget: SearchBudget): Candidate[] {
  // Stopping without an error would silently choose among the keys found so far.
  if (!budget.allows(bytes.length)) throw tooMuchToSearch();
  if (content === 'text') {
    const inner = findCandidates(bytes, depth + 1, budget);
    wipe(bytes);
    return inner?.list.map((each) => ({ ...each, damage: [encoding, ...inner.damage, ...each.damage] })) ?? [];
  }
  const damage: Damage[] = [encoding === 'hex' ? 'hex' : 'missing-armour'];
  if (content === 'der') return [derCandidate(bytes) ?? []].flat().map((each) => ({ ...each, damage }));
  let data = bytes;
  if (content === 'openssh') data = toUtf8(writePem(PRIVATE_LABEL, bytes));
  if (content === 'ssh-blob' && bytes.length > 4 + bytes[3] && !hasPrivateFields(bytes)) {
    data = toUtf8(writeKeyLine(bytes, ''));
  }
  if (data !== bytes) wipe(bytes);
  return [{ object: dataObject(data), standing: 'live', damage }];
}

/** Returns the keys with no armour in a text, each with its offset. */
function bareCandidates(text: string, depth: number, budget: SearchBudget): [number, Candidate][] {
  const found: [number, Candidate][] = [];
  const starts = Array.from(text.matchAll(/DEK-Info:/gi), ({ index }) => index);
  for (const [index, start] of starts.entries()) {
    if (!budget.allows(0)) throw tooMuchToSearch();
    const encrypted = bareEncryptedBlock(text.slice(start, starts[index + 1]));
    if (encrypted) found.push([start, encrypted]);
  }
  for (const run of findRuns(text)) {
    // A key line that is still in the text is commented out or revoked.
    const before = run.content === 'ssh-blob' ? text.slice(Math.max(0, run.start - 160), run.start) : '';
    if (/(ssh|ecdsa)-[\w@.-]{1,60}\s{1,80}$/.test(before)) continue;
    for (const candidate of candidatesOfRun(run, depth, budget)) found.push([run.start, candidate]);
  }
  return found;
}

/** Whether one decoder finds all the pieces in the text as it is. */
function isOneFile({ pieces, damage, gaps }: Finding, text: string): boolean {
  if (pieces.length === 0 || pieces.some(({ isBroken }) => isBroken)) return false;
  const [{ isOwnFile }] = pieces;
  if (pieces.every((piece) => piece.isOwnFile === isOwnFile) && isOwnFile?.(gaps) && hasOnlyZoneComments(text)) {
    return [...damage].every((kind) => kind === 'surrounding-text' || kind === 'quotes');
  }
  if (damage.size > 0) return false;
  if (gaps.length === 2 && !gaps.join('').trim()) return true;
  // Only the decoders of PEM, RFC 4716 and key lines read several keys, and skip comments.
  const formats = pieces.map(
    ({ text }) => /^(-----|---- BEGIN SSH2 PUB|(?=[^\n]*[ \t]AAAA)(?![{<]|PuTTY))/.exec(text)?.[0],
  );
  return formats.every((format) => format !== undefined && format === formats[0]);
}

function search(
  decoded: DecodedText,
  skipsComments: boolean,
  depth: number,
  budget: SearchBudget,
): Candidates & Pick<Finding, 'hasComments'> {
  const found = findPieces(decoded.text, skipsComments, budget);
  const { rest, pieces, undone, hasComments } = found;
  const refusal = pieces.find((piece) => piece.refusal)?.refusal;
  if (refusal) throw new ProvenderError('ERR_FORMAT_INVALID', refusal);
  const bare = rest.length < SHORTEST_BARE_KEY ? [] : bareCandidates(rest, depth, budget);
  const all = [
    ...pieces.map(({ start, text }): [number, Candidate] => [
      start,
      { object: dataObject(decoded.encode(text)), standing: 'live', damage: [] },
    ]),
    ...bare.map(([start, each]): [number, Candidate] => [start, { ...each, damage: [...undone, ...each.damage] }]),
  ]
    .sort(([a], [b]) => a - b)
    .map(([start, each]): Candidate => {
      const isOff = each.standing === 'live' && isCommentedOut(rest, start);
      return isOff ? { ...each, standing: 'commented' } : each;
    });
  const best = STANDINGS.find((standing) => all.some((each) => each.standing === standing));
  const list = all.filter(({ standing }) => standing === best).slice(0, best === 'doubtful and broken' ? 1 : undefined);
  const kept = new Set(list);
  for (const each of all) if (!kept.has(each)) wipe(each.object.data);
  const isAllPieces = list.length === pieces.length && list.every(({ damage }) => damage.length === 0);
  const isClean = isAllPieces && decoded.damage.length === 0 && isOneFile(found, decoded.text);
  return { list, damage: [...decoded.damage, ...found.damage], isClean, hasComments };
}

/** Returns where a DER file begins that was appended to a PEM block. The text has one character for each byte. */
function startOfAppendedDer(text: string): number | undefined {
  for (const { 0: ending, index } of text.matchAll(/-----(?:\r?\n){0,8}(?=0)/g)) {
    const start = index + ending.length;
    if (kindOfDer(latin1ToBytes(text.slice(start, start + 80)))) return start;
  }
  return undefined;
}

/** Returns the candidates of a text, and then the DER that follows it. */
function withAppendedDer(text: string, start: number, depth: number, budget: SearchBudget): Candidates {
  const head = latin1ToBytes(text.slice(0, start));
  const found = findCandidates(head, Math.max(depth, 1), budget);
  wipe(head);
  const live = found?.list.filter(({ standing }) => standing === 'live') ?? [];
  const appended: Candidate = { object: dataObject(latin1ToBytes(text.slice(start))), standing: 'live', damage: [] };
  return { list: [...live, appended], damage: [...(found?.damage ?? []), 'surrounding-text'], isClean: false };
}

/**
 * Returns every key and certificate in some bytes of text, whatever its format and wrapping, or `undefined` for binary
 * data. Those in comments count only if there are no others. Core then chooses among all of them.
 */
export function findCandidates(bytes: Uint8Array, depth: number, budget: SearchBudget): Candidates | undefined {
  const decoded = depth <= MOST_WRAPPINGS ? decodeText(bytes) : undefined;
  if (!decoded) return undefined;
  const { text, damage, encode } = decoded;
  if (isPlainPem(text) || isPlainJwks(text)) {
    const isClean = depth === 0 && damage.length === 0;
    const list: Candidate[] = isClean ? [] : [{ object: dataObject(encode(text)), standing: 'live', damage: [] }];
    return { list, damage, isClean };
  }
  const derStart = encode === latin1ToBytes ? startOfAppendedDer(text) : undefined;
  if (derStart !== undefined) return withAppendedDer(text, derStart, depth, budget);
  const live = search(decoded, true, depth, budget);
  if (live.list[0]?.standing === 'live' || !live.hasComments) return live;
  for (const { object } of live.list) wipe(object.data);
  const { list, ...others } = search(decoded, false, depth, budget);
  const commented = list.map(
    (each): Candidate => (each.standing === 'live' ? { ...each, standing: 'commented' } : each),
  );
  return { ...others, list: commented, isClean: false };
}
