import { decodeBase64 } from '@provender/asn1';
import { bytesToLatin1, decodeHex, latin1ToBytes, ProvenderError, quote } from '@provender/core/provider';
import { malformedKey, truncated } from '../errors.js';
import { linesOf } from '../strings.js';

/** How a PPK file begins. Its version follows. */
export const PUTTY_MAGIC = 'PuTTY-User-Key-File-';

/** What a version 3 file asks of Argon2. Memory is in KiB. */
export interface Argon2Costs {
  readonly name: string;
  readonly memory: number;
  readonly passes: number;
  readonly lanes: number;
  readonly salt: Uint8Array;
}

/** A PPK file, as appendix C of PuTTY's manual lays it out. */
export interface PuttyFile {
  readonly version: number;
  readonly algorithm: string;
  readonly encryption: string;
  /** As bytes, since the MAC covers it and its code page is not known. */
  readonly comment: Uint8Array;
  readonly publicBlob: Uint8Array;
  readonly argon2: Argon2Costs | undefined;
  readonly privateBlob: Uint8Array;
  readonly mac: Uint8Array;
}

/** Returns the error for a PPK file that breaks its format's rules. */
export const malformedPutty = (reason: string): ProvenderError => malformedKey('PuTTY', reason);

class Fields {
  readonly #lines: ReturnType<typeof linesOf>;

  constructor(text: string) {
    // The MAC comes last, so a file that has its name has not lost its end anywhere before.
    if (!text.includes('Private-MAC:')) throw truncated('PuTTY key');
    this.#lines = linesOf(text);
  }

  text(name: string): string {
    const line = this.#line();
    if (!line.startsWith(`${name}:`)) throw malformedPutty(`its line "${name}" is missing`);
    return line.slice(name.length + 2);
  }

  count(name: string): number {
    const text = this.text(name);
    if (!/^[1-9]\d{0,9}$/.test(text)) throw malformedPutty(`its "${name}" is not a positive number`);
    return Number(text);
  }

  hex(name: string): Uint8Array {
    const bytes = decodeHex(this.text(name));
    if (!bytes) throw malformedPutty(`its "${name}" is not hexadecimal`);
    return bytes;
  }

  blob(name: string): Uint8Array {
    let text = '';
    for (let left = this.count(name); left > 0; left--) text += this.#line();
    const bytes = decodeBase64(text);
    if (!bytes) throw malformedPutty(`what follows "${name}" is not that many lines of base64`);
    return bytes;
  }

  #line(): string {
    const next = this.#lines.next();
    if (next.done) throw truncated('PuTTY key');
    return next.value.line;
  }
}

function unsupported(what: string, value: string, known: string): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `this PuTTY key's ${what} is ${quote(value)}, and not ${known}.`);
}

function readArgon2(fields: Fields): Argon2Costs {
  const name = fields.text('Key-Derivation');
  if (!/^Argon2(id|i|d)$/.test(name)) throw unsupported('KDF', name, 'Argon2');
  const [memory, passes, lanes] = ['Memory', 'Passes', 'Parallelism'].map((cost) => fields.count(`Argon2-${cost}`));
  const salt = fields.hex('Argon2-Salt');
  if (salt.length < 8 || memory < 8 * lanes) throw malformedPutty('its Argon2 salt or memory is too small');
  return { name, memory, passes, lanes, salt };
}

/** Parses a file into its fields. Nothing is decrypted or verified yet. */
export function parsePuttyFile(bytes: Uint8Array): PuttyFile {
  const text = bytesToLatin1(bytes);
  const digit = text[PUTTY_MAGIC.length];
  if (digit !== undefined && digit !== '2' && digit !== '3') throw unsupported('version', digit, '2 or 3');
  const version = Number(digit);
  const fields = new Fields(text);
  const algorithm = fields.text(`${PUTTY_MAGIC}${version}`);
  const encryption = fields.text('Encryption');
  if (encryption !== 'none' && encryption !== 'aes256-cbc') throw unsupported('cipher', encryption, 'aes256-cbc');
  const comment = latin1ToBytes(fields.text('Comment'));
  const publicBlob = fields.blob('Public-Lines');
  const argon2 = version === 3 && encryption !== 'none' ? readArgon2(fields) : undefined;
  const privateBlob = fields.blob('Private-Lines');
  const mac = fields.text('Private-MAC');
  if (mac.length < (version === 2 ? 40 : 64)) throw truncated('PuTTY key');
  const macBytes = decodeHex(mac);
  if (!macBytes) throw malformedPutty('its MAC is not hexadecimal');
  if (encryption !== 'none' && privateBlob.length % 16 !== 0)
    throw malformedPutty('it is not a whole number of blocks');
  return { version, algorithm, encryption, comment, publicBlob, argon2, privateBlob, mac: macBytes };
}
