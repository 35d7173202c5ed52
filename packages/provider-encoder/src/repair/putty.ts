import { PUTTY_MAGIC } from '../putty/file.js';
import { without } from '../strings.js';
import { layoutDamage, linePrefix, NOISE, type Piece } from './damage.js';

const LINE_WIDTH = 64;
const ARGON2_NAMES = ['Key-Derivation', 'Argon2-Memory', 'Argon2-Passes', 'Argon2-Parallelism', 'Argon2-Salt'];

/** Repairs a count of lines and those lines. With no newline after the count, only their number tells where it ends. */
function repairBlob(value: string): string | undefined {
  for (let digits = 1; digits <= 4; digits++) {
    const count = Number(value.slice(0, digits));
    if (count !== Math.ceil((value.length - digits) / LINE_WIDTH) || (value.length - digits) % 4 !== 0) continue;
    return [count, ...(value.slice(digits).match(/.{1,64}/g) ?? [])].join('\n');
  }
  return undefined;
}

/** The MAC covers the comment, spaces and all. So this removes only the separator that also ends the previous line. */
function repairComment(raw: string, previous: string): string {
  const separator = previous.slice(/^\s*[\w-]*/.exec(previous)?.[0].length);
  const comment = raw.endsWith(separator) ? raw.slice(0, raw.length - separator.length) : raw.trimEnd();
  return comment.replace(/^ /, '');
}

function repairFile(raw: string): { text: string; length: number } | undefined {
  const first = /^PuTTY-User-Key-File-(\d):/.exec(raw);
  if (!first) return undefined;
  const argon2 = first[1] === '3' && raw.includes('Argon2-Salt:') ? ARGON2_NAMES : [];
  const names = ['Encryption', 'Comment', 'Public-Lines', ...argon2, 'Private-Lines', 'Private-MAC'];
  let [text, at, name, previous] = ['', first[0].length, first[0].slice(0, -1), ''];
  for (const next of names) {
    // A comment may quote the name of the next field, so one that begins a line is preferred.
    const onOwnLine = name === 'Comment' ? raw.indexOf(`\n${next}:`, at) + 1 : 0;
    const end = onOwnLine || raw.indexOf(`${next}:`, at);
    if (end < 0) return undefined;
    const field = raw.slice(at, end);
    let value: string | undefined = name === 'Comment' ? repairComment(field, previous) : without(field, NOISE);
    if (name !== 'Comment' && /[^\w+/=@.-]/.test(value)) return undefined;
    if (name.endsWith('-Lines')) value = repairBlob(value);
    if (value === undefined) return undefined;
    text += `${name}: ${value}\n`;
    [at, name, previous] = [end + next.length + 1, next, field];
  }
  const mac = (first[1] === '2' ? /^\s*([\da-f]{40})/i : /^\s*([\da-f]{64})/i).exec(raw.slice(at));
  return mac ? { text: `${text}${name}: ${mac[1]}\n`, length: at + mac[0].length } : undefined;
}

/** Yields the PuTTY files in a text. */
export function* findPutty(text: string): Generator<Piece> {
  for (let start = text.indexOf(PUTTY_MAGIC); start >= 0; ) {
    let next = text.indexOf(PUTTY_MAGIC, start + 1);
    while (next >= 0 && /^\s*Comment:/.test(linePrefix(text, next))) next = text.indexOf(PUTTY_MAGIC, next + 1);
    const rest = text.slice(start, next < 0 ? undefined : next);
    const repaired = repairFile(rest);
    if (repaired) {
      const raw = rest.slice(0, repaired.length);
      const damage = `${raw}\n` === repaired.text ? [] : layoutDamage(raw);
      yield { start, end: start + raw.length, text: repaired.text, damage };
    } else yield { start, end: start + rest.length, text: rest, damage: [], isBroken: true };
    start = next;
  }
}
