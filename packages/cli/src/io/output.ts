import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { writeFully } from './descriptors.js';
import { ioFailure } from './failure.js';
import type { ProcessIo, Sink } from './process-io.js';

/** Where a command's result goes. */
export interface Output {
  write(data: Uint8Array | string): Promise<void>;
  /** Called once, when the command has succeeded. */
  commit(): Promise<void>;
  /** Called at the end, whatever happened. */
  dispose(): void;
}

const MOST_LINKS = 40;
const toBytes = (data: Uint8Array | string): Uint8Array => (typeof data === 'string' ? Buffer.from(data) : data);

export function streamOutput(name: string, sink: Sink): Output {
  return {
    async write(data) {
      try {
        if (data.length > 0) await sink.write(toBytes(data));
      } catch (error) {
        throw ioFailure(`write to ${name}`, error);
      }
    },
    async commit() {},
    dispose() {},
  };
}

/**
 * Returns the regular file that a path leads to or would create, or `undefined` for a device, a pipe or a descriptor.
 */
function replaceablePath(given: string): string | undefined {
  if (fs.statSync(given, { throwIfNoEntry: false })?.isFile() === false || /[/\\]$/.test(given)) return undefined;
  let path = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = fs.realpathSync.native(dirname(path));
    if (/^\/(dev|proc\/.*)\/fd$/.test(folder)) return undefined;
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    path = resolve(folder, fs.readlinkSync(path));
  }
  return undefined;
}

/**
 * Copies the old file's owner and mode to its replacement. Only the superuser can keep the owner. If the group cannot
 * be kept, its permissions are dropped, so that they do not pass to another group.
 */
function copyOwnerAndMode(descriptor: number, old: fs.Stats, isSecret: boolean): void {
  let mode = isSecret ? 0o600 : old.mode & 0o777;
  try {
    fs.fchownSync(descriptor, process.getuid?.() === 0 ? old.uid : -1, old.gid);
  } catch {
    mode &= 0o707;
  }
  if (mode !== 0o600) fs.fchmodSync(descriptor, mode);
}

/** Writes beside a regular file and renames at the end, so that the file is either as it was or complete. */
export class FileOutput implements Output {
  readonly #name: string;
  readonly #path: string;
  readonly #isSecret: boolean;
  readonly #onInterrupt: ProcessIo['onInterrupt'];
  #descriptor: number | undefined;
  #temporary: { readonly path: string; readonly target: string; readonly release: () => void } | undefined;

  constructor(name: string, path: string, isSecret: boolean, onInterrupt: ProcessIo['onInterrupt']) {
    this.#name = name;
    this.#path = path;
    this.#isSecret = isSecret;
    this.#onInterrupt = onInterrupt;
  }

  async write(data: Uint8Array | string): Promise<void> {
    try {
      if (data.length > 0) await writeFully(this.#descriptor ?? this.#open(), toBytes(data));
    } catch (error) {
      throw ioFailure(`write ${this.#name}`, error);
    }
  }

  async commit(): Promise<void> {
    try {
      const descriptor = this.#descriptor ?? this.#open();
      if (this.#temporary) await promisify(fs.fsync)(descriptor);
      // A Ctrl-C that came during a long computation is handled now, while the old file is still there.
      await new Promise(setImmediate);
      this.#close();
      if (this.#temporary) fs.renameSync(this.#temporary.path, this.#temporary.target);
    } catch (error) {
      throw ioFailure(`write ${this.#name}`, error);
    }
  }

  dispose(): void {
    this.#close();
    if (this.#temporary) fs.rmSync(this.#temporary.path, { force: true });
    this.#temporary?.release();
    this.#temporary = undefined;
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  #open(): number {
    const target = replaceablePath(this.#path);
    if (target === undefined) {
      this.#descriptor = fs.openSync(this.#path, 'w');
      return this.#descriptor;
    }
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A rename would replace even a read-only file, so the permission is checked here.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    const folder = fs.realpathSync.native(dirname(target));
    const path = join(folder, `.provender-${randomUUID()}.tmp`);
    this.#temporary = { path, target, release: this.#onInterrupt(() => this.dispose()) };
    this.#descriptor = fs.openSync(path, 'wx', old || this.#isSecret ? 0o600 : 0o666);
    if (old) copyOwnerAndMode(this.#descriptor, old, this.#isSecret);
    return this.#descriptor;
  }
}
