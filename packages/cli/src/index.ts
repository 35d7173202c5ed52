import { resolve } from 'node:path';
import { LibCtx, type PassphraseRequest } from '@provender/core';
import { warnOfUnknownOptions } from '@provender/core/provider';
import { askOnTerminal, type Sink } from './io/process-io.js';
import { main } from './main.js';

/** A stream that the command writes to, such as a Node.js `Writable`. The command never ends it. */
export interface OutputStream {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean | undefined;
}

/** The streams, environment and folder of a `run`. Each defaults to the process's own. */
export interface RunOptions {
  /** A stream, such as a Node.js `Readable`, or the whole input. */
  readonly stdin?: AsyncIterable<Uint8Array | string> | Uint8Array | string | undefined;
  readonly stdout?: OutputStream | undefined;
  readonly stderr?: OutputStream | undefined;
  /** The variables to read `OPENSSL_CONF`, `OPENSSL_MODULES` and `env:` passwords from. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The folder that paths in the arguments are relative to. */
  readonly cwd?: string | undefined;
  /** Is called for a pass phrase, in place of the terminal's prompt. Return `undefined` to decline. */
  readonly prompt?:
    | ((request: PassphraseRequest) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>)
    | undefined;
}

/** A misspelt option is the caller's mistake, not the user's. This context reports it once, as a process warning. */
let optionWarnings: LibCtx | undefined;

function sinkOf(stream: OutputStream): Sink {
  return {
    // The bytes are copied, because a stream may keep them and commands reuse and wipe their buffers.
    write: (bytes) =>
      new Promise((done, fail) => stream.write(Buffer.from(bytes), (error) => (error ? fail(error) : done()))),
    isTerminal: () => stream.isTTY === true,
  };
}

function descriptorOf(stdin: RunOptions['stdin']): number | undefined {
  const { fd } = (stdin ?? { fd: 0 }) as { fd?: unknown };
  return typeof fd === 'number' ? fd : undefined;
}

async function* chunksOf(given: RunOptions['stdin']): AsyncGenerator<Uint8Array> {
  const input = given ?? process.stdin;
  const isWhole = typeof input === 'string' || ArrayBuffer.isView(input);
  for await (const chunk of isWhole ? [input] : input) yield Buffer.from(chunk);
}

/**
 * Runs one command line, given without the program's name, and resolves to its exit status. Failures and warnings are
 * written to `stderr`, not thrown. Each call has its own library context, and never exits the process or handles
 * signals.
 *
 * @example
 * ```js
 * import { run } from '@provender/cli';
 *
 * await run(['dgst', '-sha256'], { stdin: 'hello' }); // => 0
 * ```
 */
export function run(args: readonly string[], options: RunOptions = {}): Promise<number> {
  optionWarnings ??= new LibCtx();
  warnOfUnknownOptions(optionWarnings, 'run', options, ['stdin', 'stdout', 'stderr', 'env', 'cwd', 'prompt']);
  return main(args, {
    stdin: chunksOf(options.stdin),
    stdinDescriptor: descriptorOf(options.stdin),
    stdout: sinkOf(options.stdout ?? process.stdout),
    stderr: sinkOf(options.stderr ?? process.stderr),
    env: options.env ?? process.env,
    cwd: resolve(options.cwd ?? '.'),
    prompt: options.prompt ?? askOnTerminal,
    onInterrupt: () => () => {},
  });
}
