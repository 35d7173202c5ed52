import type { LibCtx } from '@provender/core';
import { ProvenderError, type ProviderContext, quote, type Session } from '@provender/core/provider';
import { Library } from './library.js';
import { pinText, Settings } from './settings.js';
import type { Token } from './token.js';
import type { TokenUri } from './uri.js';

/** Where a PIN comes from when neither the URI nor the settings have one. */
export type Prompt = Pick<Session, 'hasPassphrase' | 'passphrase'>;

/** One context's use of tokens: the provider's state. */
export class Client {
  readonly settings: Settings;
  /** The other providers of the context, which do all that needs no private key. */
  readonly host: LibCtx;
  readonly #tokens = new Set<Token>();

  constructor(provider: ProviderContext) {
    this.settings = new Settings(provider);
    this.host = provider.libctx.newChild(provider.handle);
  }

  tokensFor(uri: TokenUri): Token[] {
    const tokens = Library.at(this.settings.moduleFor(uri)).tokensFor(uri);
    for (const token of tokens) this.#tokens.add(token);
    return tokens;
  }

  /** Logs in, unless this context has done so and no PIN is available. Returns the PIN that it used. */
  login(token: Token, uri: TokenUri, prompt?: Prompt): string | undefined {
    token.enter(this);
    if (!token.needsLogin) return undefined;
    const name = `the token ${quote(token.label)}`;
    const pin = this.settings.pinFor(uri) ?? (prompt?.hasPassphrase ? pinText(prompt.passphrase(name)) : undefined);
    if (pin !== undefined) token.login(this, pin);
    if (token.admits(this)) return pin;
    const ways = `the provider's setting "pin" or "pin-source", in the URI, or ${prompt ? 'as the option "passphrase"' : "by opening the token's store first"}`;
    throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', `${name} needs its PIN. Give it in ${ways}.`);
  }

  close(): void {
    this.host.dispose();
    for (const token of this.#tokens) token.leave(this);
  }
}

/** Returns the state that `setup` made. */
export function clientOf(provider: ProviderContext): Client {
  return provider.state as Client;
}

/** A PIN goes to one token only: on the others it would count as a wrong attempt. */
export function onlyToken(tokens: readonly Token[]): Token {
  if (tokens.length === 1) return tokens[0];
  const labels = tokens.map(({ label }) => quote(label)).join(', ');
  throw new ProvenderError(
    'ERR_TOKEN_AMBIGUOUS',
    `several tokens match: ${labels}. Name one with "token" or "serial" in the URI.`,
  );
}
