import type { ParamValues } from '@provender/core';
import { ProvenderError } from '@provender/core/provider';
import { type Jwk, jwkPart, jwkToParams } from '@provender/rules/jwk';
import type { Half, OpaqueKey } from '@provender/rules/raw-keys';
import { arePair } from './pair-check.js';
import { attempt, attemptBytes, own, unsupported } from './platform.js';
import type { CryptoKey } from './platform-types.js';
import { type KeyTypeName, type Scheme, schemeOf, schemeText, usagesOf, usualScheme } from './schemes.js';

/**
 * This provider's form of a key: its `CryptoKey`s, and as much of its JWK as WebCrypto exports. A `CryptoKey` for
 * another scheme is imported from the JWK when one is needed.
 */
export class WebKey implements OpaqueKey {
  readonly type: KeyTypeName;
  /** WebCrypto's name of an EC key's curve. */
  readonly namedCurve: string | undefined;
  readonly modulusLength: number | undefined;
  /** The scheme of its first `CryptoKey`. */
  readonly scheme: Scheme;
  /** The algorithm and the hash that it was generated for, or that the application's `CryptoKey`s have. */
  madeFor: Partial<Scheme>;

  #held: CryptoKey[];
  #jwk: Jwk | undefined;
  #isDestroyed = false;

  constructor(type: KeyTypeName, held: readonly CryptoKey[], jwk: Jwk | undefined, madeFor: Partial<Scheme> = {}) {
    const algorithm = (held[0]?.algorithm ?? {}) as Partial<EcKeyAlgorithm & RsaKeyAlgorithm>;
    this.type = type;
    this.namedCurve = type === 'EC' ? algorithm.namedCurve : undefined;
    this.modulusLength = algorithm.modulusLength;
    this.scheme = held[0] ? schemeOf(held[0]) : usualScheme(type);
    this.madeFor = madeFor;
    this.#held = [...held];
    this.#jwk = jwk && jwkPart(jwk, 'private');
  }

  /** Makes a key of `CryptoKey`s, of which the private ones must come first. */
  static async around(type: KeyTypeName, held: readonly CryptoKey[]): Promise<WebKey> {
    const open = held.find(({ extractable }) => extractable);
    const jwk = open && (await attempt('this key as a JWK', (subtle) => subtle.exportKey('jwk', open)));
    const schemes = held.map(schemeOf);
    const common = (part: keyof Scheme): string | undefined =>
      schemes.every((scheme) => scheme[part] === schemes[0][part]) ? schemes[0][part] : undefined;
    return new WebKey(type, held, jwk, { name: common('name'), hash: common('hash') });
  }

  /** Imports a JWK at once, so that another provider can take the key if the runtime refuses it. */
  static async fromJwk(type: KeyTypeName, jwk: Jwk): Promise<WebKey> {
    return new WebKey(type, [await importJwk(jwk, usualScheme(type), jwk.d === undefined ? 'public' : 'private')], jwk);
  }

  has(half: Half): boolean {
    return this.shows(half) || this.#held.some(({ type }) => type === half);
  }

  requireRevealed(half: Half): void {
    if (this.shows(half) || !this.has(half)) return;
    const advice =
      half === 'private'
        ? ' Use it through the calls that end in Async, select "public" for its public half, or generate it with "extractable".'
        : '';
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', `this ${half} key is a non-extractable CryptoKey.${advice}`);
  }

  /** Returns `pub` and `priv`, or an RSA key's numbers, as far as WebCrypto reveals them. */
  revealed(): ParamValues {
    return this.#jwk ? jwkToParams(this.#jwk) : {};
  }

  /** Resolves to whether its halves belong together, as `arePair` does, or to `true` if it has only one. */
  async isPair(): Promise<boolean> {
    if (!this.has('private') || !this.has('public')) return true;
    return arePair(await this.anyCryptoKey(this.scheme, 'private'), await this.anyCryptoKey(this.scheme, 'public'));
  }

  /** As `cryptoKey`, but one that it already has for the scheme will do, whatever its usages. */
  async anyCryptoKey(scheme: Scheme, half: Half): Promise<CryptoKey> {
    return this.held(scheme, half) ?? this.cryptoKey(scheme, half);
  }

  /** Returns the `CryptoKey` that it already has for a scheme, whatever its usages. */
  held(scheme: Scheme, half: Half): CryptoKey | undefined {
    return this.#held.find((key) => key.type === half && schemeText(schemeOf(key)) === schemeText(scheme));
  }

  /** Resolves to a `CryptoKey` that can be used for a scheme, or rejects with `ERR_UNSUPPORTED`. */
  async cryptoKey(scheme: Scheme, half: Half): Promise<CryptoKey> {
    if (this.#isDestroyed) throw new ProvenderError('ERR_DISPOSED', 'this key has been disposed.');
    const held = this.held(scheme, half);
    const missing = usagesOf(scheme, half).find((usage) => !held?.usages.includes(usage));
    if (held && !missing) return held;
    if (held && !this.shows(half)) {
      throw unsupported(
        `"${missing}" with a CryptoKey that lacks this usage`,
        `Its usages are: ${held.usages.join(', ')}.`,
      );
    }
    if (!this.shows(half)) {
      const bound = this.#held.filter(({ type }) => type === half).map((key) => schemeText(schemeOf(key)));
      const advice = `A non-extractable CryptoKey is bound to the scheme that it was made for, and this one to ${bound.join(', ')}.`;
      throw unsupported(`${schemeText(scheme)} with this key`, advice);
    }
    const made = await importJwk(this.#jwk as Jwk, scheme, half);
    if (!this.#isDestroyed && !this.held(scheme, half)) this.#held.push(made);
    return made;
  }

  /** Signs a message, which is copied before this returns. `options` are the members that only the operation takes. */
  async sign(scheme: Scheme, options: object, message: Uint8Array): Promise<Uint8Array> {
    const [data, key] = [own(message), await this.cryptoKey(scheme, 'private')];
    return attemptBytes('this signature', (subtle) => subtle.sign({ name: scheme.name, ...options }, key, data));
  }

  /** Verifies what `sign` returns. The message and the signature are copied before this returns. */
  async verify(scheme: Scheme, options: object, message: Uint8Array, signature: Uint8Array): Promise<boolean> {
    const [data, claimed, key] = [own(message), own(signature), await this.cryptoKey(scheme, 'public')];
    return attempt('this verification', (subtle) =>
      subtle.verify({ name: scheme.name, ...options }, key, claimed, data),
    );
  }

  /** Drops its references. Neither a `CryptoKey` nor a string can be wiped. */
  destroy(): void {
    this.#isDestroyed = true;
    this.#held = [];
    this.#jwk = undefined;
  }

  /** Whether WebCrypto has exported this half. */
  shows(half: Half): boolean {
    return (half === 'private' ? this.#jwk?.d : this.#jwk) !== undefined;
  }
}

function importJwk(jwk: Jwk, scheme: Scheme, half: Half): Promise<CryptoKey> {
  const algorithm = { ...scheme, namedCurve: jwk.crv };
  return attempt('this key', (subtle) =>
    subtle.importKey('jwk', jwkPart(jwk, half), algorithm, half === 'public', usagesOf(scheme, half)),
  );
}
