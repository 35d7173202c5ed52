import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { quote } from '@provender/core/provider';
import { CHUNK_SIZE, writeFully } from './descriptors.js';
import { ioFailure } from './failure.js';
import type { ProcessIo, Sink } from './process-io.js';

/** Where a command's result goes. */
export interface Output {
  write(data: Uint8Array | string): Promise<void>;
  /** Throws now if the output cannot be written, so that long work is not done in vain. */
  check(): Promise<void>;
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
    async check() {},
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

/** Returns a string that is the same for all the names of one regular file, or `undefined` if there is no such file. */
export function fileIdentity(file: string | Buffer | number): string | undefined {
  try {
    const stats = typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network file systems number every file 0.
    return stats.ino === 0n && typeof file !== 'number' ? fs.realpathSync.native(file) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** As `fileIdentity`, but also for a file that writing to the path would create. */
export function outputIdentity(path: string): string | undefined {
  const existing = fileIdentity(path);
  if (existing) return existing;
  try {
    const target = replaceablePath(path);
    const real = target && join(fs.realpathSync.native(dirname(target)), basename(target));
    return process.platform === 'darwin' || process.platform === 'win32' ? real?.toLowerCase() : real;
  } catch {
    // Opening the file fails in the same way, and reports it.
    return undefined;
  }
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** Gives a new file the old one's owner, group and mode. Returns `false` if this user may not. */
function copyOwnerAndMode(descriptor: number, old: fs.Stats, isSecret: boolean): boolean {
  const own = fs.fstatSync(descriptor);
  try {
    if (own.uid !== old.uid || own.gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
  } catch {
    return false;
  }
  if (!isSecret && (old.mode & 0o777) !== 0o600) fs.fchmodSync(descriptor, old.mode & 0o777);
  return true;
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = new Uint8Array(CHUNK_SIZE);
  for (let at = start; at < end; ) {
    const length = fs.readSync(from, buffer, 0, Math.min(buffer.length, end - at), at);
    if (length === 0) throw new Error('its temporary file was cut short');
    at += fs.writeSync(to, buffer, 0, length, at);
  }
  buffer.fill(0);
}

/** Copies a finished file over the contents of another. It grows that first, so that a full disk leaves it as it was. */
function overwrite(target: string, source: number, isSecret: boolean): void {
  const descriptor = fs.openSync(target, fs.constants.O_WRONLY);
  try {
    if (isSecret) fs.fchmodSync(descriptor, 0o600);
    const [oldSize, size] = [descriptor, source].map((each) => fs.fstatSync(each).size);
    try {
      copyRange(source, descriptor, oldSize, size);
    } catch (error) {
      fs.ftruncateSync(descriptor, oldSize);
      throw error;
    }
    copyRange(source, descriptor, 0, Math.min(oldSize, size));
    fs.ftruncateSync(descriptor, size);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Keeps a file under a new name beside it, which it returns. `mayLink` says that the file's contents will not change. */
function backUp(target: string, mayLink: boolean, stem = target): string {
  for (let count = 0; ; count++) {
    const path = `${stem}.bak${count > 0 ? `.${count}` : ''}`;
    try {
      try {
        if (mayLink) fs.linkSync(target, path);
      } catch {
        // The file system may have no hard links. Any other error is met again in copying.
        fs.copyFileSync(target, path, fs.constants.COPYFILE_EXCL);
      }
      if (!mayLink) fs.copyFileSync(target, path, fs.constants.COPYFILE_EXCL);
      return path;
    } catch (error) {
      if (codeOf(error) === 'ENAMETOOLONG' && stem === target)
        return backUp(target, mayLink, join(dirname(target), 'provender'));
      if (codeOf(error) !== 'EEXIST') throw ioFailure(`keep a backup of ${quote(basename(target))}`, error);
    }
  }
}

/** The file that collects an output until the command has succeeded. */
interface Temporary {
  readonly target: string;
  readonly release: () => void;
  path: string;
  /** Whether it can take the target's place. Otherwise its contents are copied there. */
  canRename: boolean;
}

/**
 * Writes beside a regular file and renames at the end, so that the file is either as it was or complete. Where a rename
 * is not permitted or would change the file's owner, the complete output is copied into the file instead.
 */
export class FileOutput implements Output {
  readonly #name: string;
  readonly #path: string;
  readonly #onInterrupt: ProcessIo['onInterrupt'];
  #isSecret: boolean;
  #descriptor: number | undefined;
  #temporary: Temporary | undefined;

  constructor(name: string, path: string, isSecret: boolean, onInterrupt: ProcessIo['onInterrupt']) {
    this.#name = name;
    this.#path = path;
    this.#isSecret = isSecret;
    this.#onInterrupt = onInterrupt;
  }

  /** Gives the file mode 0600. Call it before the secret is written. */
  makeSecret(): void {
    this.#isSecret = true;
    if (this.#temporary && this.#descriptor !== undefined) fs.fchmodSync(this.#descriptor, 0o600);
  }

  async check(): Promise<void> {
    try {
      const target = replaceablePath(this.#path);
      // It opens nothing, because Ctrl-C ends a computation at once only while there is no temporary file.
      if (target !== undefined) fs.accessSync(fs.existsSync(target) ? target : dirname(target), fs.constants.W_OK);
    } catch (error) {
      throw ioFailure(`write ${this.#name}`, error);
    }
  }

  async write(data: Uint8Array | string): Promise<void> {
    try {
      if (data.length > 0) await writeFully(this.#descriptor ?? this.#open(), toBytes(data));
    } catch (error) {
      throw ioFailure(`write ${this.#name}`, error);
    }
  }

  /** With `onBackup`, the old file is kept under another name, and `onBackup` is called with that path. */
  async commit(onBackup?: (path: string) => Promise<void>): Promise<void> {
    try {
      const descriptor = this.#descriptor ?? this.#open();
      const temporary = this.#temporary;
      if (temporary?.canRename) await promisify(fs.fsync)(descriptor);
      // A Ctrl-C that came during a long computation is handled now, while the old file is still there.
      await new Promise(setImmediate);
      if (temporary && onBackup) await onBackup(backUp(temporary.target, temporary.canRename));
      if (temporary && !temporary.canRename) overwrite(temporary.target, descriptor, this.#isSecret);
      this.#close();
      if (temporary?.canRename) fs.renameSync(temporary.path, temporary.target);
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
    const name = `.provender-${randomUUID()}.tmp`;
    const path = join(fs.realpathSync.native(dirname(target)), name);
    const temporary = { path, target, canRename: true, release: this.#onInterrupt(() => this.dispose()) };
    this.#temporary = temporary;
    try {
      this.#descriptor = fs.openSync(path, 'wx+', old || this.#isSecret ? 0o600 : 0o666);
    } catch (error) {
      if (!old || !/^(EACCES|EPERM|EROFS)$/.test(codeOf(error))) throw error;
      Object.assign(temporary, { path: join(tmpdir(), name), canRename: false });
      this.#descriptor = fs.openSync(temporary.path, 'wx+', 0o600);
    }
    // A secret does not go into another user's file: it takes that file's place, as this user's own.
    if (old && temporary.canRename)
      temporary.canRename = copyOwnerAndMode(this.#descriptor, old, this.#isSecret) || this.#isSecret;
    return this.#descriptor;
  }
}
