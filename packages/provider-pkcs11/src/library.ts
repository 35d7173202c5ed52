import { createRequire } from 'node:module';
import { ProvenderError, quote } from '@provender/core/provider';
import { type Cryptoki, Flag, type Handle, readUlong, type TokenInfo } from './cryptoki.js';
import { resultOf } from './failures.js';
import { Token } from './token.js';
import type { TokenAttribute, TokenUri } from './uri.js';

/** A PKCS#11 library has one state for the whole process, so all contexts must share what is known of it. */
const libraries = new Map<string, Library>();

function newCryptoki(): Cryptoki {
  try {
    return new (createRequire(import.meta.url)('pkcs11js').PKCS11)();
  } catch (cause) {
    const message =
      'the native addon pkcs11js is missing or has not been built. Install Python, make and a C++ compiler, let your package manager run its build script, and install again.';
    throw new ProvenderError('ERR_MODULE_UNAVAILABLE', message, { cause });
  }
}

/** Removes the padding of a text field: blanks, or in some libraries zeros. */
function unpadded(field: string): string {
  return field.replace(/[ \0]+$/, '');
}

/** A loaded PKCS#11 library. It is never finalised, because other threads and packages may be using it. */
export class Library {
  readonly #path: string;
  readonly #cryptoki = newCryptoki();
  readonly #tokens = new Map<string, Token>();

  private constructor(path: string) {
    this.#path = path;
    try {
      this.#cryptoki.load(path);
    } catch (cause) {
      const message = `cannot load ${quote(path)} as a PKCS#11 module. Check its path and architecture.`;
      throw new ProvenderError('ERR_MODULE_UNAVAILABLE', message, { cause });
    }
  }

  static at(path: string): Library {
    const library = libraries.get(path) ?? new Library(path);
    libraries.set(path, library);
    return library;
  }

  /** Returns the tokens that a URI matches, or throws if there is none. */
  tokensFor(uri: TokenUri): Token[] {
    const present = this.#slots().flatMap((slot) => this.#tokenIn(slot) ?? []);
    const matching = present.filter(({ attributes }) =>
      [...uri.token].every(([name, value]) => attributes[name] === value),
    );
    if (matching.length > 0) return matching;
    const problem = present.length
      ? `no token has the ${[...uri.token.keys()].map(quote).join(' and ')} that the URI gives. Present: ${present.map(({ label }) => quote(label)).join(', ')}.`
      : `the module ${quote(this.#path)} has no initialised token. Insert or create one.`;
    throw new ProvenderError('ERR_TOKEN_NOT_FOUND', problem);
  }

  /** Initialising every time also recovers from somebody else's C_Finalize. */
  #slots(): Handle[] {
    try {
      try {
        this.#cryptoki.C_Initialize({ flags: Flag.osLocking });
      } catch (error) {
        if (resultOf(error) !== 'CRYPTOKI_ALREADY_INITIALIZED') throw error;
      }
      return this.#cryptoki.C_GetSlotList(true);
    } catch (cause) {
      const message = `the PKCS#11 module ${quote(this.#path)} does not start (CKR_${resultOf(cause)}). Check its own configuration.`;
      throw new ProvenderError('ERR_MODULE_UNAVAILABLE', message, { cause });
    }
  }

  #tokenIn(slot: Handle): Token | undefined {
    let info: TokenInfo;
    let attributes: Record<TokenAttribute, string>;
    try {
      info = this.#cryptoki.C_GetTokenInfo(slot);
      attributes = this.#attributes(slot, info);
    } catch {
      // An unreadable card in one reader must not hide the others.
      return undefined;
    }
    if (!(info.flags & Flag.tokenInitialized)) return undefined;
    const identity = JSON.stringify(attributes);
    const token = this.#tokens.get(identity) ?? new Token(this.#cryptoki, slot, attributes, info.flags);
    this.#tokens.set(identity, token);
    return token;
  }

  #attributes(slot: Handle, token: TokenInfo): Record<TokenAttribute, string> {
    const library = this.#cryptoki.C_GetInfo();
    const { slotDescription, manufacturerID } = this.#cryptoki.C_GetSlotInfo(slot);
    return {
      token: unpadded(token.label),
      manufacturer: unpadded(token.manufacturerID),
      serial: unpadded(token.serialNumber),
      model: unpadded(token.model),
      'slot-id': readUlong(slot).toString(),
      'slot-description': unpadded(slotDescription),
      'slot-manufacturer': unpadded(manufacturerID),
      'library-manufacturer': unpadded(library.manufacturerID),
      'library-description': unpadded(library.libraryDescription),
      'library-version': `${library.libraryVersion.major}.${library.libraryVersion.minor}`,
    };
  }
}
