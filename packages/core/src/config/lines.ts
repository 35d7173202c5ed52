/** A line with its continuations joined, and the number of the last of them. */
export interface Line {
  readonly text: string;
  readonly number: number;
}

/** UTF-8 or UTF-16. Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
export function decodeText(bytes: Uint8Array): string {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 4096);
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  const mark = (bytes[0] << 8) | bytes[1];
  const bigEndian = mark === 0xfeff || (mark !== 0xfffe && zeros[0] > 2 * zeros[1] + sample.length / 64);
  const littleEndian = mark === 0xfffe || zeros[1] > 2 * zeros[0] + sample.length / 64;
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** A backslash at the end of a line joins the next one to it: config(5). */
export function* logicalLines(text: string): Generator<Line> {
  const lineEnd = text.includes('\n') ? '\n' : '\r';
  let joined = '';
  for (let start = 0, number = 1; start <= text.length; number++) {
    const found = text.indexOf(lineEnd, start);
    const next = (found < 0 ? text.length : found) + 1;
    let end = next - 1;
    while (end > start && text[end - 1] === '\r') end--;
    // Files that were joined with `cat` have a byte-order mark at the start of each.
    while (start < end && text[start] === '\uFEFF') start++;
    const line = text.slice(start, end);
    const continues = line.endsWith('\\') && !line.endsWith('\\\\');
    joined += continues ? line.slice(0, -1) : line;
    start = next;
    if (continues && start <= text.length) continue;
    yield { text: joined, number };
    joined = '';
  }
}
