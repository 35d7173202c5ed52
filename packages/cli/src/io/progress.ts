import type { Sink } from '../session/surroundings.js';
import type { Input } from './input.js';

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

const mebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(0);

function describe({ bytesRead, size }: Input, seconds: number): string {
  const speed = `${mebibytes(bytesRead / seconds)} MiB/s`;
  if (!size) return `${mebibytes(bytesRead)} MiB  ${speed}`;
  const share = Math.min(bytesRead / size, 1);
  const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${String(Math.floor(100 * share)).padStart(3)}%  ${mebibytes(bytesRead)} of ${mebibytes(size)} MiB  ${speed}`;
}

/** How to stream an input. */
export interface Streaming {
  /** The file that the input is decoded from, whose size is known. */
  readonly gauge?: Input;
  /** The most bytes in a chunk. */
  readonly most?: number | undefined;
}

/** The chunks of an input. If they take long and `stderr` is a terminal, it shows a bar, which is erased at the end. */
export async function* withProgress(
  input: Input,
  stderr: Sink,
  { gauge = input, most }: Streaming = {},
): AsyncGenerator<Uint8Array> {
  const start = Date.now();
  let due = start + FIRST_DRAW_MS;
  let isShown = false;
  try {
    for (let chunk = await input.next(most); chunk; chunk = await input.next(most)) {
      yield chunk;
      // Someone who is typing the input wants no bar.
      if (Date.now() < due || input.bytesRead < 2 ** 20) continue;
      isShown ||= stderr.isTerminal();
      due = isShown ? Date.now() + REDRAW_MS : Number.POSITIVE_INFINITY;
      if (isShown) await stderr.write(Buffer.from(`\r${describe(gauge, (Date.now() - start) / 1000)}\x1b[K`));
    }
  } finally {
    if (isShown) await stderr.write(Buffer.from('\r\x1b[K'));
  }
}
