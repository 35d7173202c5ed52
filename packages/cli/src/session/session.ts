import { isAbsolute, resolve, sep } from 'node:path';
import { Digest, isProvenderError, LibCtx, type MethodClass, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { describeFailure } from '../io/failure.js';
import { Input } from '../io/input.js';
import { FileOutput, type Output, streamOutput } from '../io/output.js';
import type { Arguments } from './arguments.js';
import { addSources, isStandard, loadProviders } from './providers.js';
import type { Surroundings } from './surroundings.js';

/** One run of one command: its arguments, its context, and all that must be closed or wiped at the end. */
export class Session {
  readonly name: string;
  readonly args: Arguments;
  readonly surroundings: Surroundings;
  readonly query: string | undefined;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly passwordSources = new Map<string, Input>();
  /** Whether standard input holds data, so that it cannot answer a prompt. */
  readsStdin = false;
  readonly #files = new Map<string, Buffer>();
  readonly #outputs: Output[] = [];
  readonly #owned: { dispose(): void }[] = [];
  #libctx: Promise<LibCtx> | undefined;
  #switchedOff: string | undefined;

  constructor(name: string, args: Arguments, surroundings: Surroundings) {
    this.name = name;
    this.args = args;
    this.surroundings = surroundings;
    this.query = args.text('propquery');
    this.stdin = new Input('standard input', surroundings.stdin);
    this.stdout = streamOutput('standard output', surroundings.stdout);
    this.stderr = streamOutput('standard error', surroundings.stderr);
  }

  /** `resolve` would drop a `..` that follows a symbolic link. */
  readonly path = (given: string): string =>
    isAbsolute(given) || given === ''
      ? given
      : sep === '/'
        ? `${resolve(this.surroundings.cwd)}/${given}`
        : resolve(this.surroundings.cwd, given);

  readonly warn = (message: string): Promise<void> => this.report(`warning: ${message}`);

  /** Writes a failure to standard error. If that fails too, there is nobody left to tell. */
  report(error: unknown): Promise<void> {
    return this.stderr.write(`provender ${this.name}: ${describeFailure(error, this.#switchedOff)}\n`).catch(() => {});
  }

  /** A context that can find providers, and has loaded none. */
  emptyContext(): LibCtx {
    return addSources(this.own(new LibCtx({ resolveFrom: [import.meta.url] })), this);
  }

  /** The context that the flags and the environment describe. */
  context(): Promise<LibCtx> {
    this.#libctx ??= this.#loadContext();
    return this.#libctx;
  }

  /** For a command that fetches nothing: a provider or a config that cannot be loaded still fails it. */
  async checkProviders(): Promise<void> {
    if (!isStandard(this)) await this.context();
  }

  async fetch<Functions, M>(kind: MethodClass<Functions, M>, name: string): Promise<M> {
    try {
      return await (await this.context()).fetchAsync(kind, name, this.query);
    } catch (error) {
      const isUnheardOf = isProvenderError(error, 'ERR_FETCH_UNSUPPORTED') && !/matches|provider-/.test(error.message);
      if (!isUnheardOf || name !== this.args.algorithm) throw error;
      throw new ProvenderError(error.code, `unknown option ${quote(`-${name}`)}: ${error.message}`);
    }
  }

  /** Among the standard providers `auto` sends a digest to `node` if that has it, so the others are not imported. */
  async fetchDigest(name: string): Promise<Digest> {
    if (!this.#libctx && isStandard(this)) {
      const light = this.emptyContext();
      light.loadSync('node');
      if (light.offers(Digest, name).length > 0) return Digest.fetch(light, name);
    }
    return this.fetch(Digest, name);
  }

  openFile(path: string): Input {
    return this.own(Input.open(quote(path), this.path(path)));
  }

  /** A file, or standard input for none or `-`. */
  input(path: string | undefined): Input {
    if (path !== undefined && path !== '-' && path !== '/dev/stdin') return this.openFile(path);
    this.readsStdin = true;
    return this.stdin;
  }

  /** The whole of a key file or the like, within the limit. It is read once, so a pipe can serve twice. */
  async readAll(path = '-'): Promise<Buffer> {
    const { limits } = await this.context();
    const bytes = this.#files.get(path) ?? this.secret(await this.input(path).rest(limits.fileSize));
    this.#files.set(path, bytes);
    return bytes;
  }

  /** The file of a flag, or standard output. A file changes only if the command succeeds. */
  output({ flag = 'out', isSecret = false } = {}): Output {
    const path = this.args.text(flag) ?? '-';
    if (path === '-' || path === '/dev/stdout') return this.stdout;
    if (path === '/dev/stderr') return this.stderr;
    const output = this.own(new FileOutput(quote(path), this.path(path), isSecret, this.surroundings.onInterrupt));
    this.#outputs.push(output);
    return output;
  }

  own<T extends { dispose(): void }>(resource: T): T {
    this.#owned.push(resource);
    return resource;
  }

  /** Has bytes wiped at the end. */
  secret<T extends Uint8Array>(bytes: T): T {
    this.own({ dispose: () => void bytes.fill(0) });
    return bytes;
  }

  async commit(): Promise<void> {
    for (const output of this.#outputs) await output.commit();
  }

  /** A failure here comes after the result is final, so it is only a warning. */
  async close(): Promise<void> {
    for (const resource of this.#owned.splice(0).reverse()) {
      try {
        resource.dispose();
      } catch (error) {
        await this.warn(describeFailure(error));
      }
    }
  }

  async #loadContext(): Promise<LibCtx> {
    const libctx = this.emptyContext();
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
