import { ProvenderError } from '@provender/core/provider';

/**
 * The characters that may be searched: enough for every layer on a large key file, and for three on a bundle of 1,500
 * certificates.
 */
const MOST_CHARACTERS = 8 * 2 ** 20;
/** What a search costs however short its text is, in characters. */
const OVERHEAD = 512;

/** Bounds the searches of one input after the first. Without it, each layer and each wrapping multiplies the work. */
export class SearchBudget {
  #left = MOST_CHARACTERS;

  /** Whether a text of this length may be searched. If so, it is counted. */
  allows(length: number): boolean {
    if (length + OVERHEAD > this.#left) return false;
    this.#left -= length + OVERHEAD;
    return true;
  }
}

/** Returns the error for a text whose search had to stop early. */
export function tooMuchToSearch(): ProvenderError {
  const message = 'the text has too much escaping, base64 or hexadecimal to search for a key. Pass only the key.';
  return new ProvenderError('ERR_FORMAT_INVALID', message);
}
