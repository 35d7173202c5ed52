import { decryptFailed, ProvenderError, quote, wipe } from '@provender/core/provider';
import { type Handle, type Mechanism, UserType } from './cryptoki.js';
import { resultOf, tokenFailure } from './failures.js';
import type { Session } from './session.js';
import type { Token } from './token.js';

/** Failures of C_Decrypt that do not depend on the ciphertext. Tokens name the others in many ways. */
const NOT_ABOUT_DATA = /^(SESSION_|DEVICE_REMOVED|TOKEN_NOT_PRESENT|USER_NOT_LOGGED_IN|CRYPTOKI_NOT)/;

/** A private key on a token. */
export class PrivateObject {
  readonly #token: Token;
  readonly #session: Session;
  readonly #handle: Handle;
  readonly #identity: string;
  readonly #asksEveryTime: boolean;
  /** Kept only for a key that asks for it at every use. */
  readonly #pin: string | undefined;

  constructor(token: Token, session: Session, handle: Handle, pin: string | undefined) {
    this.#token = token;
    this.#session = session;
    this.#handle = handle;
    this.#identity = this.#readIdentity();
    this.#asksEveryTime = Boolean(session.read(handle, 'alwaysAuthenticate')?.[0]);
    this.#pin = this.#asksEveryTime ? pin : undefined;
  }

  get tokenLabel(): string {
    return this.#token.label;
  }

  sign(mechanism: Mechanism, input: Uint8Array, maxSize: number): Uint8Array {
    this.#prepare('sign');
    return this.#session.run('sign', (cryptoki, session) => {
      cryptoki.C_SignInit(session, mechanism, this.#handle);
      return this.#finish(maxSize, (output) => cryptoki.C_Sign(session, Buffer.from(input), output));
    });
  }

  decrypt(mechanism: Mechanism, input: Uint8Array): Uint8Array {
    this.#prepare('decrypt');
    return this.#session.run('decrypt', (cryptoki, session) => {
      cryptoki.C_DecryptInit(session, mechanism, this.#handle);
      return this.#finish(input.length, (output) => {
        try {
          return cryptoki.C_Decrypt(session, Buffer.from(input), output);
        } catch (error) {
          throw NOT_ABOUT_DATA.test(resultOf(error) ?? '') ? error : decryptFailed();
        }
      });
    });
  }

  /** Whether the handle still refers to this key. */
  isPresent(): boolean {
    try {
      return this.#readIdentity() === this.#identity;
    } catch {
      return false;
    }
  }

  /** A library that has been restarted reuses the same handles, and the wrong key must never sign. */
  #prepare(doing: string): void {
    const state = this.#session.state();
    const fail = (result: string): ProvenderError => tokenFailure(doing, this.tokenLabel, new Error(`CKR_${result}`));
    if (state === 'lost') throw fail('SESSION_CLOSED');
    if (state === 'public' && this.#token.needsLogin) throw fail('USER_NOT_LOGGED_IN');
    if (!this.isPresent()) throw fail(this.#session.hasToken() ? 'KEY_HANDLE_INVALID' : 'DEVICE_REMOVED');
    if (this.#asksEveryTime && this.#pin === undefined) {
      const message = `this key on the token ${quote(this.tokenLabel)} needs the PIN at every use. Give the PIN when you open its URI.`;
      throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', message);
    }
  }

  #finish(size: number, call: (output: Buffer) => Buffer): Uint8Array {
    const output = Buffer.alloc(size);
    try {
      if (this.#pin !== undefined) this.#authenticate(this.#pin, () => call(output));
      return new Uint8Array(call(output));
    } finally {
      wipe(output);
    }
  }

  #authenticate(pin: string, attempt: () => unknown): void {
    try {
      this.#token.submit(this.#session, UserType.contextSpecific, pin);
    } catch (error) {
      try {
        attempt();
      } catch {
        // A failed call is the only way to end an operation, which would otherwise block the session.
      }
      throw error;
    }
  }

  #readIdentity(): string {
    const names = ['class', 'id', 'label', 'modulus', 'ecParams'] as const;
    return names.map((name) => this.#session.read(this.#handle, name)?.toString('hex')).join();
  }
}
