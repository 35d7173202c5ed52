import { decodeBase64Url, writePem } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  type DataObject,
  defineDecoder,
  ProvenderError,
  wipe,
} from '@provender/core/provider';
import { shapeOf } from '../der/shape.js';
import { parseJwks } from '../jwk/document.js';
import { writeKeyLine } from '../ssh/key-lines.js';
import { PRIVATE_LABEL } from '../ssh/private-key.js';
import { toUtf8, without } from '../strings.js';
import { splitDekInfo } from './armour.js';
import { findRuns, type Run } from './bare.js';
import { DAMAGE, type Damage, derLength, NOISE } from './damage.js';
import { decodeText } from './encoding.js';
import { hasStrayCharacters } from './jwk.js';
import { findPieces } from './search.js';
import { SearchBudget } from './search-budget.js';

/** How many times over a text may have been encoded in base64 or hexadecimal. */
const MOST_WRAPPINGS = 4;

interface Repaired {
  readonly objects: readonly DataObject[];
  readonly damage: readonly Damage[];
  /** True if it is passed on only so that the decoder can report the fault. */
  readonly isBroken: boolean;
}

const dataObject = (data: Uint8Array): DataObject => ({ kind: 'data', data });

function surplusError(): ProvenderError {
  const message = 'the PEM block is longer than its key: other text has got into it. Copy it again from its source.';
  return new ProvenderError('ERR_FORMAT_INVALID', message);
}

function tooMuchError(): ProvenderError {
  const message = 'the text has too much base64 or hexadecimal to search for a key. Pass only the key.';
  return new ProvenderError('ERR_FORMAT_INVALID', message);
}

/** Whether a text is undamaged PEM, as most input is. It takes one pass. */
function isPlainPem(text: string): boolean {
  const block = /-----BEGIN [A-Z\d ]+-----\n[A-Za-z\d+/=\n]*\n-----END [A-Z\d ]+-----(?:\n+|$)/y;
  if (text.includes('\n\n')) return false;
  while (block.test(text)) if (block.lastIndex === text.length) return true;
  return false;
}

/** Reads an encrypted PEM block that has lost its BEGIN and END lines. */
function bareEncryptedBlock(text: string): DataObject | undefined {
  const split = splitDekInfo(text);
  const data = split && decodeBase64Url(without(split.rest, NOISE));
  if (!split || !data) return undefined;
  const headers = new Map(Object.entries({ 'Proc-Type': '4,ENCRYPTED', 'DEK-Info': split.dekInfo }));
  return { kind: 'data', data, format: 'PEM-ENCRYPTED', structure: 'type-specific', headers };
}

function repairRun({ encoding, content, bytes }: Run, depth: number, budget: SearchBudget): Repaired | undefined {
  // Stopping without an error would silently choose among the keys found so far.
  if (!budget.allows(bytes.length)) throw tooMuchError();
  if (content === 'text') {
    const inner = depth < MOST_WRAPPINGS ? repairText(bytes, depth + 1, budget) : undefined;
    wipe(bytes);
    return inner?.objects.length ? { ...inner, damage: [encoding, ...inner.damage] } : undefined;
  }
  if (content === 'der' && derLength(bytes) < bytes.length && !shapeOf(bytes.subarray(derLength(bytes))))
    return undefined;
  let data = bytes;
  if (content === 'openssh') data = toUtf8(writePem(PRIVATE_LABEL, bytes));
  if (content === 'ssh-blob' && bytes.length > 4 + bytes[3]) data = toUtf8(writeKeyLine(bytes, ''));
  if (data !== bytes) wipe(bytes);
  const isBroken = content === 'der' && shapeOf(bytes) === undefined;
  return { objects: [dataObject(data)], damage: [encoding === 'hex' ? 'hex' : 'missing-armour'], isBroken };
}

function merge(parts: readonly Repaired[]): Repaired {
  return {
    objects: parts.flatMap(({ objects }) => objects),
    damage: parts.flatMap(({ damage }) => damage),
    isBroken: parts.some(({ isBroken }) => isBroken),
  };
}

/** Finds keys with no armour. A random token may begin like DER, so a broken or commented-out key is only a last resort. */
function repairBare(text: string, depth: number, budget: SearchBudget): Repaired {
  const encrypted = bareEncryptedBlock(text);
  if (encrypted) return { objects: [encrypted], damage: ['missing-armour'], isBroken: false };
  const hasKeyLines = /(ssh|ecdsa)-[\w@.-]{1,60}\s{1,80}AAAA/.test(text);
  const [live, commented, broken]: Repaired[][] = [[], [], []];
  for (const run of findRuns(text)) {
    // A key line that the search skipped is commented out or revoked.
    if (run.content === 'ssh-blob' && hasKeyLines) continue;
    const repaired = repairRun(run, depth, budget);
    if (repaired) (repaired.isBroken ? broken : run.isCommentedOut ? commented : live).push(repaired);
  }
  return merge([live, commented].find((list) => list.length > 0) ?? broken.slice(0, 1));
}

/** Finds whole files in base64 beside the keys that were found, as in a list of settings. */
function repairTextAround(texts: readonly string[], depth: number, budget: SearchBudget): Repaired[] {
  const runs = [...findRuns(texts.join('\n.\n'))].filter((run) => run.content === 'text' && !run.isCommentedOut);
  return runs.flatMap((run) => repairRun(run, depth, budget) ?? []).filter(({ isBroken }) => !isBroken);
}

/** Returns each key in some bytes, in its clean form. At depth 0, `undefined` means that the bytes need no repair. */
function repairText(bytes: Uint8Array, depth: number, budget: SearchBudget): Repaired | undefined {
  const decoded = decodeText(bytes);
  if (!decoded) return undefined;
  const { text, encode } = decoded;
  if (isPlainPem(text) || (parseJwks(text) && !(/[^\0-~]/.test(text) && hasStrayCharacters(text)))) {
    const isClean = depth === 0 && decoded.damage.length === 0;
    return isClean ? undefined : { objects: [dataObject(encode(text))], damage: decoded.damage, isBroken: false };
  }
  const found = findPieces(text, budget);
  const damage = [...decoded.damage, ...found.damage];
  if (found.pieces.length > 0) {
    if (found.pieces.some(({ hasSurplus }) => hasSurplus)) throw surplusError();
    const isBroken = found.pieces.some((piece) => piece.isBroken);
    const formats = new Set(found.pieces.map((piece) => /^(-----|----|\{|PuTTY|)/.exec(piece.text)?.[0]));
    // One decoder takes a whole text, so pieces are returned singly unless it would find them all.
    const isOneText = found.pieces.length === 1 || (formats.size === 1 && !formats.has('{') && !formats.has('PuTTY'));
    if (depth === 0 && damage.length === 0 && isOneText && !isBroken) return undefined;
    const objects = found.pieces.map((piece) => dataObject(encode(piece.text)));
    return merge([{ objects, damage, isBroken }, ...repairTextAround(found.textAround, depth, budget)]);
  }
  const bare = repairBare(found.text, depth, budget);
  if (bare.objects.length > 0) return { ...bare, damage: [...damage, ...bare.damage] };
  // The text may be in another provider's format, so it is still passed on as UTF-8.
  if (depth > 0 || decoded.damage.length === 0) return undefined;
  return { objects: [dataObject(encode(text))], damage: decoded.damage, isBroken: true };
}

/** Repairs what editors, shells and forms do to text, ahead of every format. OpenSSL has no counterpart. */
export const repairDecoder: AlgorithmDefinition = defineDecoder({
  names: ['repair'],
  input: 'any',
  decode({ data, format, structure }, session) {
    const repaired = structure ? undefined : repairText(data, 0, new SearchBudget());
    if (!repaired) return undefined;
    try {
      for (const kind of new Set(repaired.damage)) session.repair(kind, DAMAGE[kind]);
    } catch (error) {
      for (const object of repaired.objects) wipe(object.data);
      throw error;
    }
    // PEM that has lost its armour is DER.
    const isPem = format?.toUpperCase() === 'PEM';
    return repaired.objects.map((each) => (isPem && shapeOf(each.data) ? { format: 'DER', ...each } : each));
  },
});
