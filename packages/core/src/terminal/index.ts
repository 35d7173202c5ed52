import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { host } from '#host';
import { timingSafeEqual, wipe } from '../bytes/bytes.js';
import type { PassphraseRequest } from '../chain/passphrase.js';
import { requireText } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { warnOfUnknownOptions } from '../errors/options.js';

const LONGEST_LINE = 4096;
const Keys = {
  interrupt: 0x03,
  endOfFile: 0x04,
  backspace: 0x08,
  newline: 0x0a,
  enter: 0x0d,
  eraseLine: 0x15,
  eraseWord: 0x17,
  delete: 0x7f,
};

/** Returns the length that is left when the last word, and any spaces and tabs after it, are erased. */
function startOfLastWord(line: Uint8Array, end: number): number {
  const isBlank = (at: number): boolean => line[at] === 0x20 || line[at] === 0x09;
  let start = end;
  while (start > 0 && isBlank(start - 1)) start--;
  while (start > 0 && !isBlank(start - 1)) start--;
  return start;
}

/** Reads a line from a terminal in raw mode, which leaves the editing keys to us. */
function readLine(input: number): Uint8Array | 'interrupted' | undefined {
  const line = new Uint8Array(LONGEST_LINE + 1);
  try {
    for (let length = 0; length <= LONGEST_LINE; ) {
      const key = readSync(input, line, length, 1, null) === 0 ? Keys.endOfFile : line[length];
      if (key === Keys.enter || key === Keys.newline) return line.slice(0, length);
      if (key === Keys.interrupt) return 'interrupted';
      if (key === Keys.endOfFile) return undefined;
      if (key === Keys.eraseLine) length = 0;
      else if (key === Keys.eraseWord) length = startOfLastWord(line, length);
      else if (key !== Keys.backspace && key !== Keys.delete) length++;
      // A character is its UTF-8 lead byte and the continuation bytes after it.
      else while (length > 0 && (line[--length] & 0xc0) === 0x80);
    }
    throw new ProvenderError('ERR_INVALID_ARGUMENT', `a typed passphrase can have at most ${LONGEST_LINE} bytes.`);
  } finally {
    wipe(line);
  }
}

/** A stream makes its descriptor non-blocking, so it gets one of its own and serves only to switch the echo. */
function openModes(path: string): ReadStream {
  const descriptor = openSync(path, 'r+');
  const stream: ReadStream & { _handle?: { fd?: number } } = new ReadStream(descriptor);
  // Where libuv can, it opens the terminal anew, and then never closes the descriptor that it was given.
  const inUse = stream._handle?.fd ?? -1;
  if (inUse >= 0 && inUse !== descriptor) closeSync(descriptor);
  return stream;
}

function ask(prompt: string): Uint8Array | undefined {
  const [inputPath, outputPath] =
    process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty'];
  const descriptors: number[] = [];
  let modes: ReadStream | undefined;
  let line: ReturnType<typeof readLine>;
  try {
    try {
      descriptors.push(openSync(inputPath, 'r+'));
      descriptors.push(openSync(outputPath, 'w'));
      modes = openModes(inputPath).setRawMode(true);
    } catch (cause) {
      const message = 'a passphrase is needed, and there is no terminal to ask for it on. Pass it some other way.';
      throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', message, { cause });
    }
    const [input, output] = descriptors;
    writeSync(output, prompt);
    line = readLine(input);
    writeSync(output, '\n');
  } finally {
    modes?.setRawMode(false).destroy();
    for (const descriptor of descriptors) closeSync(descriptor);
  }
  if (line !== 'interrupted') return line;
  // Raw mode kept the terminal from sending this itself.
  process.kill(process.pid, 'SIGINT');
  return undefined;
}

const warned = new Set<string>();

/** A passphrase callback has no context, and so no hook, to warn through. */
function warn(code: string, message: string): void {
  if (!warned.has(message)) host.warn(message, code);
  warned.add(message);
}

/**
 * A passphrase callback that asks on the controlling terminal without echo, twice for a new passphrase, and blocks
 * until it is answered. It works when standard input and output are redirected. Returns `undefined` at Ctrl-D, and
 * throws `ERR_PASSPHRASE_REQUIRED` if there is no terminal. `UI_OpenSSL`.
 */
export function terminalPassphrase({ info, verify }: PassphraseRequest): Uint8Array | undefined;
export function terminalPassphrase(request: PassphraseRequest): Uint8Array | undefined {
  const { info, verify } = warnOfUnknownOptions({ warn }, 'terminalPassphrase', request, ['info', 'verify']);
  const prompt = `Enter pass phrase for ${requireText(info, '"info"').replace(/[\p{Cc}\p{Cf}]/gu, '?')}:`;
  const passphrase = ask(prompt);
  if (!passphrase || !verify) return passphrase;
  const again = ask(`Verifying - ${prompt}`);
  const agrees = again !== undefined && timingSafeEqual(passphrase, again);
  wipe(again);
  if (agrees) return passphrase;
  wipe(passphrase);
  if (again === undefined) return undefined;
  throw new ProvenderError('ERR_PASSPHRASE_WRONG', 'the two passphrases that were typed are not the same.');
}
