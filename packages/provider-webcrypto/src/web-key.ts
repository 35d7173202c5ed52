import { ProvenderError, Select } from '@provender/core/provider';
import { jwkPart } from '@provender/rules/jwk';
import { attempt, unsupported } from './platform.js';
import type { CryptoKey, JsonWebKey } from './platform-types.js';
import { type KeyTypeName, type Scheme, schemeOf, schemeText, usagesOf, usualScheme } from './schemes.js';

type Half = 'private' | 'public';

/**
 * This provider's form of a key: its `CryptoKey`s, and as much of its JWK as WebCrypto exports. A `CryptoKey` for
 * another scheme is imported from the JWK when one is needed.
 */
export class WebKey {
  readonly type: KeyTypeName;
  /** WebCrypto's name of an EC key's curve. */
  readonly namedCurve: string | undefined;
  readonly modulusLength: number | undefined;
  /** The scheme of its first `CryptoKey`. */
  readonly scheme: Scheme;
  /** The algorithm and the hash that it was generated for, or that the application's `CryptoKey`s have. */
  madeFor: Partial<Scheme>;

  #held: CryptoKey[];
  #jwk: JsonWebKey | undefined;
  #isDestroyed = false;

  constructor(
    type: KeyTypeName,
    held: readonly CryptoKey[],
    jwk: JsonWebKey | undefined,
    madeFor: Partial<Scheme> = {},
  ) {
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
  static async fromJwk(type: KeyTypeName, jwk: JsonWebKey): Promise<WebKey> {
    return new WebKey(type, [await importJwk(jwk, usualScheme(type), jwk.d === undefined ? 'public' : 'private')], jwk);
  }

  has(half: Half): boolean {
    return this.shows(half) || this.#held.some(({ type }) => type === half);
  }

  /** Returns the selected parts as a JWK, or throws `ERR_KEY_NOT_EXPORTABLE`. */
  jwk(selection: number): JsonWebKey {
    const half = selection & Select.privateKey && this.has('private') ? 'private' : 'public';
    if (!(selection & Select.keypair) || !this.has(half)) return {};
    if (this.#jwk && this.shows(half)) return half === 'private' ? this.#jwk : jwkPart(this.#jwk, 'public');
    const advice =
      half === 'private'
        ? ' Use it through the calls that end in Async, select "public" for its public half, or generate it with "extractable".'
        : '';
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', `this ${half} key is a non-extractable CryptoKey.${advice}`);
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
    const made = await importJwk(this.jwk(half === 'private' ? Select.keypair : Select.publicKey), scheme, half);
    if (!this.#isDestroyed && !this.held(scheme, half)) this.#held.push(made);
    return made;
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

function importJwk(jwk: JsonWebKey, scheme: Scheme, half: Half): Promise<CryptoKey> {
  const algorithm = { ...scheme, namedCurve: jwk.crv };
  return attempt('this key', (subtle) =>
    subtle.importKey('jwk', jwkPart(jwk, half), algorithm, half === 'public', usagesOf(scheme, half)),
  );
}
