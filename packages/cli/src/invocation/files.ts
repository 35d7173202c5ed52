import { existsSync } from 'node:fs';
import { quote } from '@provender/core/provider';
import type { Arguments } from '../flags/arguments.js';
import { hasLostBytes, originalBytes } from '../io/encoding.js';
import { usageError } from '../io/failure.js';
import { FileOutput, fileIdentity, outputIdentity } from '../io/output.js';
import type { ProcessIo } from '../io/process-io.js';

/** The parts of an invocation that `Files` needs. */
export interface FileSurroundings {
  readonly name: string;
  readonly args: Arguments;
  readonly io: ProcessIo;
  path(given: string): string;
  warn(message: string): Promise<void>;
}

interface NamedOutput {
  readonly flag: string;
  readonly given: string;
  readonly identity: string | undefined;
  readonly output: FileOutput;
}

/** Whether a path in the arguments means standard input. */
export function isStdin(given: string | undefined): given is undefined | '-' | '/dev/stdin' {
  return given === undefined || given === '-' || given === '/dev/stdin';
}

/**
 * The files that one command reads and writes. No output destroys the only copy of an input: the input is kept as a
 * backup, or the command is refused.
 */
export class Files {
  readonly #surroundings: FileSurroundings;
  /** The inputs as they were named. They are looked up only if an output replaces a file. */
  readonly #inputs: { readonly given: string | undefined; readonly holds: string | undefined }[] = [];
  readonly #replaceable: (string | undefined)[] = [];
  readonly #outputs: NamedOutput[] = [];

  constructor(surroundings: FileSurroundings) {
    this.#surroundings = surroundings;
  }

  /** Returns the path to read for an argument. For one that is not UTF-8, that is its original bytes if they name a file. */
  inputPath(given: string): string | Buffer {
    const path = this.#surroundings.path(given);
    const bytes = originalBytes(given);
    const original = bytes && Buffer.concat([Buffer.from(path.slice(0, -given.length)), bytes]);
    return original && existsSync(original) ? original : path;
  }

  /** Records that a file, or standard input, is read. If it `holds` a key or a password, no output may replace it. */
  noteInput(given: string | undefined, holds?: 'private key' | 'password'): void {
    this.#inputs.push({ given, holds });
  }

  /** Records that the output holds everything in this input, so that replacing the input needs no backup. */
  allowReplacing(given: string | undefined): void {
    this.#replaceable.push(given);
  }

  /** Whether `-out` names this input. */
  isReplaced(given: string | undefined): boolean {
    const { args, path } = this.#surroundings;
    const target = args.has('out') ? fileIdentity(path(args.text('out') as string)) : undefined;
    return target !== undefined && target === this.#identityOf(given);
  }

  /** Returns the output for a flag's file. `-keyout` and `-out` may share one file, as in OpenSSL, and no other flags may. */
  output(flag: string, given: string, isSecret: boolean): FileOutput {
    const { io, path } = this.#surroundings;
    if (hasLostBytes(given))
      throw usageError(`the name of -${flag} is not UTF-8. Choose another, or redirect standard output.`);
    const identity = outputIdentity(path(given));
    const earlier = identity && this.#outputs.find((each) => each.identity === identity);
    if (earlier) {
      if (earlier.flag !== flag && ![flag, earlier.flag].every((each) => each === 'out' || each === 'keyout'))
        throw usageError(`-${earlier.flag} and -${flag} name the same file, so one would overwrite the other.`);
      if (isSecret) earlier.output.makeSecret();
      return earlier.output;
    }
    const output = new FileOutput(quote(given), path(given), isSecret, io.onInterrupt);
    this.#outputs.push({ flag, given, identity, output });
    return output;
  }

  /** Puts every output in its place. If one is refused, no file changes. */
  async commit(): Promise<void> {
    const backups = this.#outputs.map((output) => this.#needsBackup(output));
    for (const [index, { given, output }] of this.#outputs.entries()) {
      await output.commit(backups[index] ? (path) => this.#reportBackup(given, path) : undefined);
    }
  }

  #identityOf(given: string | undefined): string | undefined {
    const { stdinDescriptor } = this.#surroundings.io;
    if (!isStdin(given)) return fileIdentity(this.inputPath(given));
    return stdinDescriptor === undefined ? undefined : fileIdentity(stdinDescriptor);
  }

  /** Whether an output would destroy something that was read. Throws if that cannot have been meant. */
  #needsBackup({ flag, given, identity }: NamedOutput): boolean {
    if (identity === undefined) return false;
    const replaced = this.#inputs.filter((input) => this.#identityOf(input.given) === identity);
    if (replaced.length === 0) return false;
    const holds = replaced.find((input) => input.holds)?.holds;
    const { args, name } = this.#surroundings;
    // -keyout may write the key of -key back to its file, but may not replace another key, such as the CA's.
    const isOwnKey = flag === 'keyout' && args.has('key') && this.#identityOf(args.text('key')) === identity;
    if (holds === 'password' || (holds && !isOwnKey))
      throw usageError(`-${flag} would overwrite the ${holds} in ${quote(given)}. Name another file.`);
    if (this.#replaceable.some((input) => this.#identityOf(input) === identity)) return false;
    // With -genkey, and in `asn1parse`, -noout still leaves something to write.
    if (flag === 'out' && args.has('noout') && !args.has('genkey') && name !== 'asn1parse')
      throw usageError(
        `-noout with -out would destroy the input, ${quote(given)}. Leave -out out, or name another file.`,
      );
    return true;
  }

  #reportBackup(given: string, path: string): Promise<void> {
    const isBeside = path.startsWith(`${this.#surroundings.path(given)}.`);
    const shown = isBeside ? `${given}${path.slice(this.#surroundings.path(given).length)}` : path;
    return this.#surroundings.warn(`the output replaces an input, so the original is kept as ${quote(shown)}.`);
  }
}
