import { closeSync, fstatSync, openSync } from 'node:fs';
import { ProvenderError } from '@provender/core';
import { CHUNK_SIZE, readChunks } from './descriptors.js';
import { ioFailure } from './failure.js';

/** A file or standard input, from which a line or a header can be taken before the rest is streamed. */
export class Input {
  /** How error messages refer to this input. */
  readonly name: string;
  /** The size in bytes, which is known only for a regular file. */
  size: number | undefined;
  bytesRead = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #descriptor: number | undefined;
  #pending: Uint8Array = new Uint8Array(0);

  constructor(name: string, chunks: AsyncIterator<Uint8Array>) {
    this.name = name;
    this.#chunks = chunks;
  }

  static open(name: string, path: string | Buffer): Input {
    try {
      const descriptor = openSync(path, 'r');
      const stats = fstatSync(descriptor);
      const input = new Input(name, readChunks(descriptor, CHUNK_SIZE, stats.isFile() && stats.size < CHUNK_SIZE));
      input.#descriptor = descriptor;
      input.size = stats.isFile() ? stats.size : undefined;
      return input;
    } catch (error) {
      throw ioFailure(`read ${name}`, error);
    }
  }

  /** Returns the next bytes, or `undefined` at the end. They are valid only until the next call. */
  async next(most = Number.POSITIVE_INFINITY): Promise<Uint8Array | undefined> {
    if (!(await this.#fill())) return undefined;
    const chunk = this.#pending.subarray(0, most);
    this.#pending = this.#pending.subarray(chunk.length);
    this.bytesRead += chunk.length;
    return chunk;
  }

  /** Returns a copy of the next `length` bytes, or fewer at the end. */
  async take(length: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let left = length; left > 0; ) {
      const chunk = await this.next(left);
      if (!chunk) break;
      parts.push(Buffer.from(chunk));
      left -= chunk.length;
    }
    const whole = Buffer.concat(parts);
    for (const part of parts) part.fill(0);
    return whole;
  }

  /** Returns the remaining bytes. Throws `ERR_LIMIT_EXCEEDED` if there are more than `limit`. */
  async rest(limit: number): Promise<Buffer> {
    const bytes = (this.size ?? 0) > limit ? undefined : await this.take(limit + 1);
    if (bytes && bytes.length <= limit) return bytes;
    throw new ProvenderError('ERR_LIMIT_EXCEEDED', `${this.name} is larger than the limit fileSize, ${limit} bytes.`);
  }

  /**
   * Returns the next line without its line feed, or `undefined` at the end. It is cut at `longest` bytes, as by
   * `BIO_gets`.
   */
  async line(longest: number): Promise<Buffer | undefined> {
    const bytes: number[] = [];
    while (bytes.length < longest) {
      const chunk = await this.next(1);
      if (!chunk && bytes.length === 0) return undefined;
      if (!chunk || chunk[0] === 0x0a) break;
      bytes.push(chunk[0]);
    }
    return Buffer.from(bytes);
  }

  dispose(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#pending = new Uint8Array(0);
  }

  async #fill(): Promise<boolean> {
    try {
      while (this.#pending.length === 0) {
        const { done, value } = await this.#chunks.next();
        if (done) return false;
        this.#pending = value;
      }
      return true;
    } catch (error) {
      throw ioFailure(`read ${this.name}`, error);
    }
  }
}
