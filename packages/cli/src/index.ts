import { resolve } from 'node:path';
import type { PassphraseRequest } from '@provender/core';
import { main } from './main.js';
import { askOnTerminal, type Sink } from './session/surroundings.js';

/** Where the command writes. Any Node.js `Writable` is one. It is never ended. */
export interface OutputStream {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean | undefined;
}

/** What the command runs in. Each is by default the process's own. */
export interface RunOptions {
  /** A stream, such as a Node.js `Readable`, or the whole input. */
  readonly stdin?: AsyncIterable<Uint8Array | string> | Uint8Array | string | undefined;
  readonly stdout?: OutputStream | undefined;
  readonly stderr?: OutputStream | undefined;
  /** For `OPENSSL_CONF`, `OPENSSL_MODULES` and `env:` passwords. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** What paths in the arguments are relative to. */
  readonly cwd?: string | undefined;
  /** Takes the place of the terminal's prompt. It returns nothing to decline. */
  readonly prompt?:
    | ((request: PassphraseRequest) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>)
    | undefined;
}

function sinkOf(stream: OutputStream): Sink {
  return {
    // A stream may keep what it is given, and commands reuse and wipe their buffers.
    write: (bytes) =>
      new Promise((done, fail) => stream.write(Buffer.from(bytes), (error) => (error ? fail(error) : done()))),
    isTerminal: () => stream.isTTY === true,
  };
}

async function* chunksOf(given: RunOptions['stdin']): AsyncGenerator<Uint8Array> {
  const input = given ?? process.stdin;
  const isWhole = typeof input === 'string' || ArrayBuffer.isView(input);
  for await (const chunk of isWhole ? [input] : input) yield Buffer.from(chunk);
}

/**
 * Runs one command line, given without the program's name, and gives its exit status. A failure is reported on `stderr`,
 * not thrown. Each call has a context of its own, and none exits the process or handles its signals.
 */
export function run(args: readonly string[], options: RunOptions = {}): Promise<number> {
  return main(args, {
    stdin: chunksOf(options.stdin),
    stdout: sinkOf(options.stdout ?? process.stdout),
    stderr: sinkOf(options.stderr ?? process.stderr),
    env: options.env ?? process.env,
    cwd: resolve(options.cwd ?? '.'),
    prompt: options.prompt ?? askOnTerminal,
    onInterrupt: () => () => {},
  });
}
