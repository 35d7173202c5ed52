import type { Random } from '../random.js';
import type { Mutation } from '../target.js';

const EDGE_BYTES = [0, 1, 2, 3, 4, 0x30, 0x7f, 0x80, 0x81, 0x84, 0xfe, 0xff];
const EDGE_WORDS = [0, 1, 7, 8, 255, 256, 513, 2 ** 14 + 1, 2 ** 16, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 8, 2 ** 32 - 1];

export const join = (...parts: Uint8Array[]): Uint8Array => Buffer.concat(parts);

export function word(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function splice(bytes: Uint8Array, at: number, removed: number, inserted: Uint8Array): Uint8Array {
  return join(bytes.subarray(0, at), inserted, bytes.subarray(at + removed));
}

const EDITS: readonly ((bytes: Uint8Array, at: number, random: Random) => Uint8Array)[] = [
  (bytes, at, random) => splice(bytes, at, 1, Uint8Array.of(bytes[at] ^ (1 << random.below(8)))),
  (bytes, at, random) => splice(bytes, at, 1, Uint8Array.of(bytes[at] + random.pick([-1, 1]))),
  (bytes, at, random) => splice(bytes, at, 1, Uint8Array.of(random.pick(EDGE_BYTES))),
  (bytes, at, random) => splice(bytes, at, 4, word(random.pick(EDGE_WORDS))),
  (bytes, at, random) => splice(bytes, at & ~3, 4, word(random.pick(EDGE_WORDS)).reverse()),
  (bytes, at, random) => splice(bytes, at, 0, random.bytes(1 + random.below(8))),
  (bytes, at, random) => splice(bytes, at, 1 + random.below(8), new Uint8Array(0)),
  (bytes, at, random) => splice(bytes, at, 0, bytes.subarray(random.below(at), at)),
  (bytes, at, random) =>
    Buffer.from(bytes).fill(random.pick([0, 255]), at, Math.min(bytes.length, at + random.below(80))),
  (bytes, at) => bytes.subarray(0, at),
];

/** Makes one edit, without regard to the format. It favours the start, where headers are. */
export const mutateBytes: Mutation = (bytes, random) => {
  const at = random.below(random.oneIn(3) ? Math.min(bytes.length, 48) : bytes.length + 1);
  return random.pick(EDITS)(bytes, at, random);
};

const VALUES: readonly Mutation[] = [
  () => new Uint8Array(0),
  (_, random) => Uint8Array.of(random.pick(EDGE_BYTES)),
  (_, random) => word(random.pick(EDGE_WORDS)),
  (value, random) => new Uint8Array(value.length).fill(random.pick([0, 0x7f, 0xff])),
  (value, random) => join(Uint8Array.of(random.pick([0, 1, 0xff])), value),
  (value) => value.subarray(1),
  (value) => value.subarray(0, -1),
  (_, random) => random.bytes(random.pick([2, 8, 9, 20, 33, 65, 130, 300])),
  mutateBytes,
  mutateBytes,
];

/**
 * Replaces a field's value with the edge of a number's range, a value of another length, or a slightly different one.
 */
export const mutateValue: Mutation = (value, random) => random.pick(VALUES)(value, random);

/** Drops, repeats, moves or copies one member of a list. */
export function rearrange<T>(list: readonly T[], random: Random): T[] {
  if (list.length === 0) return [];
  const [at, other] = [random.below(list.length), random.below(list.length)];
  return random.pick([
    () => list.toSpliced(at, 1),
    () => list.slice(0, at),
    () => list.toSpliced(at, 0, ...Array<T>(random.pick([1, 1, 2, 12])).fill(list[other])),
    () => list.with(at, list[other]),
    () => list.with(at, list[other]).with(other, list[at]),
  ])();
}

/** Returns a mutation that applies another once, or sometimes several times. */
export function stacked(mutation: Mutation): Mutation {
  return (bytes, random) => {
    let result = mutation(bytes, random);
    while (random.oneIn(3)) result = mutation(result, random);
    return result;
  };
}
