import { ProvenderError } from '@provender/core';
import type { Input } from './input.js';
import type { Output } from './output.js';

const BYTES_A_LINE = 48;
/** OpenSSL looks for the first line of base64 in a buffer of this size. */
const LONGEST_PREAMBLE_LINE = 1024;

/** Encodes what is written to it, in lines of 64 characters or as one line with no end: `BIO_f_base64`. */
export class Base64Writer {
  readonly #output: Pick<Output, 'write'>;
  readonly #isOneLine: boolean;
  #held = Buffer.alloc(0);

  constructor(output: Pick<Output, 'write'>, isOneLine = false) {
    this.#output = output;
    this.#isOneLine = isOneLine;
  }

  write(bytes: Uint8Array): Promise<void> {
    const all = Buffer.concat([this.#held, bytes]);
    const whole = all.length - (all.length % BYTES_A_LINE);
    this.#held = Buffer.from(all.subarray(whole));
    return this.#emit(all.subarray(0, whole));
  }

  end(): Promise<void> {
    return this.#emit(this.#held);
  }

  #emit(bytes: Buffer): Promise<void> {
    const text = bytes.toString('base64');
    return this.#output.write(this.#isOneLine ? text : text.replace(/.{1,64}/g, '$&\n'));
  }
}

const withoutSpace = (text: string): string => text.replace(/[ \t\r\n]+/g, '');

/** Returns the first line that is base64, skipping any before it, such as PEM's BEGIN line. */
async function firstLine(input: Input, onNone: () => unknown): Promise<string> {
  let hasSkipped = false;
  for (let line = await input.line(LONGEST_PREAMBLE_LINE); line; line = await input.line(LONGEST_PREAMBLE_LINE)) {
    const text = withoutSpace(line.toString('latin1'));
    if (/^[A-Za-z0-9+/]+=*$/.test(text)) return text;
    hasSkipped ||= text !== '';
  }
  if (hasSkipped) await onNone();
  return '';
}

/**
 * Decodes as `BIO_f_base64` does: padding or a `-` ends the data. `onNone` is called if the input has text but no
 * base64.
 */
export async function* base64Chunks(input: Input, onNone: () => unknown): AsyncGenerator<Uint8Array> {
  const invalid = (why: string) => new ProvenderError('ERR_FORMAT_INVALID', `${input.name} is not base64: ${why}.`);
  for (let text = await firstLine(input, onNone); ; ) {
    const stop = text.search(/[^A-Za-z0-9+/]/);
    if (stop >= 0 && text[stop] !== '=' && text[stop] !== '-') throw invalid('it has a character outside the alphabet');
    if (stop >= 0) {
      if (stop % 4 === 1 || (stop % 4 !== 0 && text[stop] === '-')) throw invalid('its last group is incomplete');
      yield Buffer.from(text.slice(0, stop), 'base64');
      return;
    }
    const whole = text.length - (text.length % 4);
    yield Buffer.from(text.slice(0, whole), 'base64');
    const chunk = await input.next(2 ** 16);
    if (!chunk && whole < text.length) throw invalid('its last group is incomplete');
    if (!chunk) return;
    text =
      text.slice(whole) + withoutSpace(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1'));
  }
}
