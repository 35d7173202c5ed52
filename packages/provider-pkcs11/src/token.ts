import { createHash } from 'node:crypto';
import { isProvenderError, ProvenderError, quote, timingSafeEqual } from '@provender/core/provider';
import { type Cryptoki, Flag, type Handle, UserType } from './cryptoki.js';
import { resultOf } from './failures.js';
import { Session } from './session.js';
import type { TokenAttribute } from './uri.js';

/**
 * A token, shared by all contexts. PKCS#11 logs in the process and not the caller, so this keeps the contexts apart:
 * each must supply the PIN. A `user` is any object that stands for a context.
 */
export class Token {
  readonly attributes: Readonly<Record<TokenAttribute, string>>;
  readonly needsLogin: boolean;
  readonly #open: () => Session;
  readonly #users = new Set<object>();
  /** Hashes of the PINs that it has refused. A few wrong attempts lock a token, so none is made twice. */
  readonly #refused = new Set<string>();
  #session: Session | undefined;
  /** The hash of the PIN, if the login was made here, and the users that have supplied it. */
  #login: { readonly hash: Uint8Array | undefined; readonly users: Set<object> } | undefined;

  constructor(cryptoki: Cryptoki, slot: Handle, attributes: Record<TokenAttribute, string>, flags: number) {
    this.attributes = attributes;
    this.needsLogin = (flags & Flag.loginRequired) !== 0;
    const sessionFlags = Flag.serialSession | (flags & Flag.writeProtected ? 0 : Flag.readWriteSession);
    this.#open = () => new Session(cryptoki, slot, this.label, sessionFlags);
  }

  get label(): string {
    return this.attributes.token;
  }

  /** Returns a live session, which stays open until every user has left. */
  enter(user: object): Session {
    const state = this.#session?.state();
    // A logout invalidates the handles of private objects permanently, so it ends their session too.
    if (!this.#session || state === 'lost' || (state === 'public' && this.#login)) {
      this.#login = undefined;
      this.#session?.close();
      this.#session = this.#open();
    }
    this.#users.add(user);
    return this.#session;
  }

  leave(user: object): void {
    this.#users.delete(user);
    this.#login?.users.delete(user);
    if (this.#users.size === 0) this.#session?.close();
  }

  /** Whether a user may see private objects. */
  admits(user: object): boolean {
    return !this.needsLogin || (this.#login?.users.has(user) ?? false);
  }

  login(user: object, pin: string): void {
    const session = this.enter(user);
    const hash = createHash('sha256').update(pin).digest();
    if (this.#login?.hash && !timingSafeEqual(this.#login.hash, hash)) {
      throw this.#wrongPin('it is not the one that this process has logged in with');
    }
    if (!this.#login)
      this.#login = { hash: this.submit(session, UserType.user, pin) ? hash : undefined, users: new Set() };
    this.#login.users.add(user);
  }

  /** Sends a PIN to the token. Returns `false` if it was not checked, because other code has logged in already. */
  submit(session: Session, userType: number, pin: string): boolean {
    const attempt = `${userType} ${createHash('sha256').update(pin).digest('hex')}`;
    if (pin === '') throw this.#wrongPin('it is empty, and was not sent');
    if (this.#refused.has(attempt))
      throw this.#wrongPin('the token has refused it before, so this process will not send it again');
    try {
      session.run('log in', (cryptoki, handle) => cryptoki.C_Login(handle, userType, pin));
      return true;
    } catch (error) {
      if (resultOf((error as Error).cause) === 'USER_ALREADY_LOGGED_IN') return false;
      if (isProvenderError(error, 'ERR_PASSPHRASE_WRONG')) this.#refused.add(attempt);
      throw error;
    }
  }

  #wrongPin(reason: string): ProvenderError {
    return new ProvenderError(
      'ERR_PASSPHRASE_WRONG',
      `the PIN for the token ${quote(this.label)} is wrong: ${reason}.`,
    );
  }
}
