import { checkPrimeSync } from 'node:crypto';
import { type Attribute, AttributeType, type Cryptoki, Flag, type Handle, readUlong, USER_STATES } from './cryptoki.js';
import { resultOf, tokenFailure } from './failures.js';

/**
 * A library that shares Node.js's OpenSSL can leave an entry in its error queue, and the next WebCrypto job then aborts
 * the process. Node.js has no call to empty the queue, but a prime test does so on its way out.
 */
function clearOpensslErrors(): void {
  checkPrimeSync(2n);
}

/** A session with a token. Every call is synchronous and finishes what it starts, so one session serves all keys. */
export class Session {
  /** The token's label. */
  readonly label: string;
  readonly #cryptoki: Cryptoki;
  readonly #slot: Handle;
  #handle: Handle | undefined;

  constructor(cryptoki: Cryptoki, slot: Handle, label: string, flags: number) {
    this.label = label;
    this.#cryptoki = cryptoki;
    this.#slot = slot;
    try {
      this.#handle = cryptoki.C_OpenSession(slot, flags);
    } catch (error) {
      throw tokenFailure('open a session', label, error);
    }
  }

  /** Asks the token for the session's state. A lost session stays lost, because the library may give its number to another. */
  state(): 'lost' | 'public' | 'user' {
    try {
      const info = this.#handle && this.#cryptoki.C_GetSessionInfo(this.#handle);
      if (info?.slotID.equals(this.#slot)) return USER_STATES.includes(info.state) ? 'user' : 'public';
    } catch {
      // Whatever the reason, the session is of no more use.
    }
    this.#handle = undefined;
    return 'lost';
  }

  /** Some libraries keep a session alive after its token has gone. */
  hasToken(): boolean {
    try {
      return (this.#cryptoki.C_GetTokenInfo(this.#slot).flags & Flag.tokenInitialized) !== 0;
    } catch {
      return false;
    }
  }

  /** Makes calls in the session, and turns their failures into coded errors. */
  run<T>(doing: string, calls: (cryptoki: Cryptoki, session: Handle) => T): T {
    try {
      if (!this.#handle) throw new Error('CKR_SESSION_CLOSED');
      return calls(this.#cryptoki, this.#handle);
    } catch (error) {
      throw tokenFailure(doing, this.label, error);
    } finally {
      clearOpensslErrors();
    }
  }

  find(template: Attribute[]): Handle[] {
    return this.run('search', (cryptoki, session) => {
      const found: Handle[] = [];
      cryptoki.C_FindObjectsInit(session, template);
      try {
        for (;;) {
          const batch = cryptoki.C_FindObjects(session, 64);
          if (batch.length === 0) return found;
          found.push(...batch);
        }
      } finally {
        cryptoki.C_FindObjectsFinal(session);
      }
    });
  }

  /** Returns an attribute's bytes, or `undefined` if the object lacks it or it is empty. */
  read(object: Handle, name: keyof typeof AttributeType): Buffer | undefined {
    return this.run('read an object', (cryptoki, session) => {
      try {
        const [{ value }] = cryptoki.C_GetAttributeValue(session, object, [{ type: AttributeType[name] }]);
        return value?.length ? value : undefined;
      } catch (error) {
        if (/^ATTRIBUTE_(TYPE_INVALID|SENSITIVE)$/.test(resultOf(error) ?? '')) return undefined;
        throw error;
      }
    });
  }

  readNumber(object: Handle, name: keyof typeof AttributeType): number | undefined {
    const bytes = this.read(object, name);
    return bytes && Number(readUlong(bytes));
  }

  destroy(object: Handle): void {
    this.run('delete an object', (cryptoki, session) => cryptoki.C_DestroyObject(session, object));
  }

  /** Closing the last session with a token logs out of it. */
  close(): void {
    if (this.state() !== 'lost') this.run('close the session', (cryptoki, session) => cryptoki.C_CloseSession(session));
    this.#handle = undefined;
  }
}
