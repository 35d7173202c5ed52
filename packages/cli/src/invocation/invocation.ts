import { isAbsolute, resolve, sep } from 'node:path';
import {
  type Config,
  Digest,
  type Hooks,
  isProvenderError,
  LibCtx,
  type MethodClass,
  ProvenderError,
} from '@provender/core';
import { quote } from '@provender/core/provider';
import type { Arguments } from '../flags/arguments.js';
import { hasLostBytes, hasReplacement } from '../io/encoding.js';
import { describeFailure, usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import { type Output, streamOutput } from '../io/output.js';
import type { ProcessIo } from '../io/process-io.js';
import { Files, isStdin } from './files.js';
import { addSources, isStandard, loadProviders } from './providers.js';

/** One run of one command: its arguments, its context, and all that must be closed or wiped at the end. */
export class Invocation {
  readonly name: string;
  readonly args: Arguments;
  readonly io: ProcessIo;
  readonly query: string | undefined;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly files: Files = new Files(this);
  readonly passwordSources = new Map<string, Input>();
  /** Whether standard input holds data, so that it cannot answer a prompt. */
  readsStdin = false;
  /** The `-config` file, if the command has parsed it itself. Set it before the first call of `context`. */
  ownConfig: Config | undefined;
  readonly #files = new Map<string, Buffer>();
  readonly #owned: { dispose(): void }[] = [];
  readonly #libraryWarnings = new Map<string, Promise<void>>();
  #libctx: Promise<LibCtx> | undefined;
  #switchedOff: string | undefined;

  constructor(name: string, args: Arguments, io: ProcessIo) {
    this.name = name;
    this.args = args;
    this.io = io;
    this.query = args.text('propquery');
    this.stdin = new Input('standard input', io.stdin);
    this.stdout = streamOutput('standard output', io.stdout);
    this.stderr = streamOutput('standard error', io.stderr);
  }

  /**
   * Makes a path from the command line absolute. On POSIX it avoids `resolve`, which mishandles `..` after a symbolic
   * link.
   */
  readonly path = (given: string): string =>
    isAbsolute(given) || given === ''
      ? given
      : sep === '/'
        ? `${resolve(this.io.cwd)}/${given}`
        : resolve(this.io.cwd, given);

  readonly warn = (message: string): Promise<void> => this.report(`warning: ${message}`);

  /** Warns of each of these flags that was given. `reason` completes "-FLAG has no effect". */
  async warnIgnored(flags: readonly string[], reason: string): Promise<void> {
    for (const flag of flags) if (this.args.has(flag)) await this.warn(`-${flag} has no effect ${reason}.`);
  }

  /**
   * Refuses an argument or variable that was not UTF-8, since other bytes would give the same result. For a flag that
   * only opens existing data it warns, because earlier versions wrote files with such passwords.
   */
  async checkEncoding(text: string, flag: string | undefined): Promise<void> {
    if (!hasReplacement(text)) return;
    const subject = flag === undefined ? 'an argument' : `-${flag}`;
    if (!hasLostBytes(text)) return this.warn(`${subject} has U+FFFD, which may stand for bytes that were not UTF-8.`);
    const advice = 'Give a password in a file, and a key in hex.';
    if (flag === undefined || !this.args.readingFlags.includes(flag))
      throw usageError(`${subject} is not UTF-8, and its invalid bytes would be lost. ${advice}`);
    await this.warn(`${subject} is not UTF-8, so its invalid bytes are read as U+FFFD, unlike in OpenSSL. ${advice}`);
  }

  /** Writes a failure to standard error. An error in writing it is ignored, since it cannot be reported. */
  report(error: unknown): Promise<void> {
    let message = describeFailure(error, this.#switchedOff);
    if (this.name === 'pkcs12') message = message.replace('add -provider legacy -provider default', 'add -legacy');
    return this.stderr.write(`provender ${this.name}: ${message}\n`).catch(() => {});
  }

  /** Returns a new context that can find providers and has loaded none. */
  emptyContext(): LibCtx {
    const hooks: Hooks = { warning: ({ message }) => this.#passOnWarning(message) };
    return addSources(this.own(new LibCtx({ hooks, resolveFrom: [import.meta.url] })), this);
  }

  /** Returns the context that the flags and the environment describe. It is made at the first call. */
  context(): Promise<LibCtx> {
    this.#libctx ??= this.#loadContext();
    return this.#libctx;
  }

  /**
   * Loads any provider or config that was asked for, so that a command that fetches no algorithm still fails on a bad
   * one.
   */
  async checkProviders(): Promise<void> {
    if (!isStandard(this)) await this.context();
  }

  async fetch<Functions, M>(kind: MethodClass<Functions, M>, name: string): Promise<M> {
    try {
      return await (await this.context()).fetchAsync(kind, name, this.query);
    } catch (error) {
      const isUnknownName =
        isProvenderError(error, 'ERR_FETCH_UNSUPPORTED') && !/matches|provider-/.test(error.message);
      if (!isUnknownName || name !== this.args.algorithm) throw error;
      throw new ProvenderError(error.code, `unknown option ${quote(`-${name}`)}: ${error.message}`);
    }
  }

  /**
   * Fetches a digest. With the standard providers `auto` would pick `node`, so that is tried before the others are
   * imported.
   */
  async fetchDigest(name: string): Promise<Digest> {
    if (!this.#libctx && isStandard(this)) {
      const light = this.emptyContext();
      light.loadSync('node');
      if (light.offers(Digest, name).length > 0) return Digest.fetch(light, name);
    }
    return this.fetch(Digest, name);
  }

  openFile(path: string): Input {
    this.files.noteInput(path);
    return this.own(Input.open(quote(path), this.files.inputPath(path)));
  }

  /** Opens a file, or returns standard input if the path is `undefined` or `-`. */
  input(path: string | undefined): Input {
    if (!isStdin(path)) return this.openFile(path);
    this.files.noteInput(path);
    this.readsStdin = true;
    return this.stdin;
  }

  /** Reads a whole input, up to the limit `fileSize`. The bytes are cached, so that a pipe can be read twice. */
  async readAll(given?: string): Promise<Buffer> {
    const path = isStdin(given) ? '-' : given;
    const { limits } = await this.context();
    const bytes = this.#files.get(path) ?? this.secret(await this.input(path).rest(limits.fileSize));
    this.#files.set(path, bytes);
    return bytes;
  }

  /** Returns the file that a flag names, or standard output. A file changes only if the command succeeds. */
  output({ flag = 'out', isSecret = false } = {}): Output {
    const path = this.args.text(flag) ?? '-';
    if (path === '-' || path === '/dev/stdout') return this.stdout;
    if (path === '/dev/stderr') return this.stderr;
    return this.own(this.files.output(flag, path, isSecret));
  }

  own<T extends { dispose(): void }>(resource: T): T {
    this.#owned.push(resource);
    return resource;
  }

  /** Returns the bytes, and wipes them when the command ends. */
  secret<T extends Uint8Array>(bytes: T): T {
    this.own({ dispose: () => void bytes.fill(0) });
    return bytes;
  }

  /** Disposes of all that the command owns. The result is final by now, so a failure is only a warning. */
  async close(): Promise<void> {
    for (const resource of this.#owned.splice(0).reverse()) {
      try {
        resource.dispose();
      } catch (error) {
        await this.warn(describeFailure(error));
      }
    }
    await Promise.all(this.#libraryWarnings.values());
  }

  /** Writes a warning of the library as one line, once. The hook cannot wait for the write, so `close` does. */
  #passOnWarning(message: string): void {
    if (!this.#libraryWarnings.has(message))
      this.#libraryWarnings.set(message, this.warn(message.replace(/\s*\n\s*/g, ' ')));
  }

  async #loadContext(): Promise<LibCtx> {
    const libctx = this.emptyContext();
    for (const config of [this.io.env.OPENSSL_CONF, this.args.text('config')]) if (config) this.files.noteInput(config);
    await loadProviders(libctx, this);
    if (this.query !== undefined) libctx.candidates(Digest, 'SHA256', this.query);
    if (!libctx.findProvider('default')) {
      const [first] = this.args.all('provider');
      const cause = first === undefined ? 'The config' : `-provider ${first}`;
      this.#switchedOff = `${cause} switched off the default provider: add -provider default as well.`;
    }
    return libctx;
  }
}
