import type { Input } from './input.js';
import type { Sink } from './process-io.js';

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

/** The options of `withProgress`. */
export interface Streaming {
  /** The input whose progress is shown, if not the one that is read: the file underneath a base64 decoder. */
  readonly measured?: Input;
  /** The most bytes in a chunk. */
  readonly most?: number | undefined;
}

/**
 * Yields the chunks of an input. If that takes long and `stderr` is a terminal, it shows a bar, and erases it at the
 * end.
 */
export async function* withProgress(
  input: Input,
  stderr: Sink,
  { measured = input, most }: Streaming = {},
): AsyncGenerator<Uint8Array> {
  const start = Date.now();
  let due = start + FIRST_DRAW_MS;
  let isShown = false;
  try {
    for (let chunk = await input.next(most); chunk; chunk = await input.next(most)) {
      yield chunk;
      // Small inputs never get a bar, since they may be being typed on that terminal.
      if (Date.now() < due || input.bytesRead < 2 ** 20) continue;
      isShown ||= stderr.isTerminal();
      due = isShown ? Date.now() + REDRAW_MS : Number.POSITIVE_INFINITY;
      if (isShown) await stderr.write(Buffer.from(`\r${describe(measured, (Date.now() - start) / 1000)}\x1b[K`));
    }
  } finally {
    if (isShown) await stderr.write(Buffer.from('\r\x1b[K'));
  }
}

/** The program of the thread that shows the time. Its timer runs while the main thread computes. */
const CLOCK = `
  const { descriptor, label } = require('node:worker_threads').workerData;
  const start = Date.now();
  const draw = () => '\\r' + label + ': ' + Math.round((Date.now() - start) / 1000) + ' s\\x1b[K';
  setInterval(() => require('node:fs').writeSync(descriptor, draw()), 1000);`;

/**
 * Runs work whose length cannot be foreseen. If `stderr` is the process's terminal, it shows the seconds that have
 * passed, and erases them at the end. The work must not prompt.
 */
export async function withElapsedTime<T>(stderr: Sink, label: string, work: () => T | Promise<T>): Promise<T> {
  const { descriptor } = stderr;
  if (descriptor === undefined || !stderr.isTerminal()) return work();
  const { Worker } = await import('node:worker_threads');
  // A clock that fails is no reason to stop the work.
  const clock = new Worker(CLOCK, { eval: true, workerData: { descriptor, label } }).on('error', () => {});
  try {
    return await work();
  } finally {
    await clock.terminate();
    await stderr.write(Buffer.from('\r\x1b[K'));
  }
}
