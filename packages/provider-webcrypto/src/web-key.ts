import { ProvenderError, Select } from '@provender/core/provider';
import { publicMembers, unbound } from './jwk.js';
import { attempt, unsupported } from './platform.js';
import type { CryptoKey, JsonWebKey } from './platform-types.js';
import { type KeyTypeName, type Scheme, schemeOf, schemeText, usagesOf, usualScheme } from './schemes.js';

type Half = 'private' | 'public';

/**
 * This provider's form of a key: the `CryptoKey`s that it has, and as much of its value as WebCrypto shows. From the
 * value, a `CryptoKey` for another scheme is made when one is needed.
 */
export class WebKey {
  readonly type: KeyTypeName;
  /** WebCrypto's name of an EC key's curve. */
  readonly namedCurve: string | undefined;
  readonly modulusLength: number | undefined;
  /** What the key was made for first. */
  readonly scheme: Scheme;
  /** The algorithm and the hash that all the `CryptoKey`s that it was made of have, where they agree. */
  readonly madeFor: Partial<Scheme>;
  /** Params that only say how to write the key, and go out as they came in. */
  form: object = {};
  #held: CryptoKey[];
  #jwk: JsonWebKey | undefined;

  constructor(
    type: KeyTypeName,
    held: readonly CryptoKey[],
    jwk: JsonWebKey | undefined,
    madeFor: Partial<Scheme> = {},
  ) {
    const algorithm = held[0].algorithm as Partial<EcKeyAlgorithm & RsaKeyAlgorithm>;
    this.type = type;
    this.namedCurve = type === 'EC' ? algorithm.namedCurve : undefined;
    this.modulusLength = algorithm.modulusLength;
    this.scheme = schemeOf(held[0]);
    this.madeFor = madeFor;
    this.#held = [...held];
    this.#jwk = jwk && unbound(jwk);
  }

  /** Private keys come first. */
  static async around(type: KeyTypeName, held: readonly CryptoKey[]): Promise<WebKey> {
    const open = held.find(({ extractable }) => extractable);
    const jwk = open && (await attempt('this key as a JWK', (subtle) => subtle.exportKey('jwk', open)));
    const schemes = held.map(schemeOf);
    const common = (part: keyof Scheme): string | undefined =>
      schemes.every((scheme) => scheme[part] === schemes[0][part]) ? schemes[0][part] : undefined;
    return new WebKey(type, held, jwk, { name: common('name'), hash: common('hash') });
  }

  /** Has the runtime accept the key now, so that another provider can take it if it does not. */
  static async fromJwk(type: KeyTypeName, jwk: JsonWebKey): Promise<WebKey> {
    return new WebKey(type, [await importJwk(jwk, usualScheme(type), jwk.d === undefined ? 'public' : 'private')], jwk);
  }

  has(half: Half): boolean {
    return this.#shows(half) || this.#held.some(({ type }) => type === half);
  }

  /** The selected parts of its value. */
  jwk(selection: number): JsonWebKey {
    const half = selection & Select.privateKey && this.has('private') ? 'private' : 'public';
    if (!(selection & Select.keypair) || !this.has(half)) return {};
    if (this.#jwk && this.#shows(half)) return half === 'private' ? this.#jwk : publicMembers(this.#jwk);
    const advice =
      half === 'private'
        ? ' Use it through the calls that end in Async, select "public" for its public half, or generate it with "extractable".'
        : '';
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', `this ${half} key is a non-extractable CryptoKey.${advice}`);
  }

  /** The `CryptoKey` that it has for a scheme, whatever its usages. */
  held(scheme: Scheme, half: Half): CryptoKey | undefined {
    return this.#held.find((key) => key.type === half && schemeText(schemeOf(key)) === schemeText(scheme));
  }

  async cryptoKey(scheme: Scheme, half: Half): Promise<CryptoKey> {
    const held = this.held(scheme, half);
    const missing = usagesOf(scheme, half).find((usage) => !held?.usages.includes(usage));
    if (held && !missing) return held;
    if (held && !this.#shows(half)) {
      throw unsupported(
        `"${missing}" with a CryptoKey that lacks this usage`,
        `Its usages are: ${held.usages.join(', ')}.`,
      );
    }
    if (!this.#shows(half)) {
      const bound = this.#held.filter(({ type }) => type === half).map((key) => schemeText(schemeOf(key)));
      const advice = `A non-extractable CryptoKey is bound to the scheme that it was made for, and this one to ${bound.join(', ')}.`;
      throw unsupported(`${schemeText(scheme)} with this key`, advice);
    }
    const made = await importJwk(this.jwk(half === 'private' ? Select.keypair : Select.publicKey), scheme, half);
    if (!this.held(scheme, half)) this.#held.push(made);
    return made;
  }

  /** Neither a `CryptoKey` nor a string can be wiped. */
  destroy(): void {
    this.#held = [];
    this.#jwk = undefined;
  }

  #shows(half: Half): boolean {
    return (half === 'private' ? this.#jwk?.d : this.#jwk) !== undefined;
  }
}

function importJwk(jwk: JsonWebKey, scheme: Scheme, half: Half): Promise<CryptoKey> {
  const algorithm = { ...scheme, namedCurve: jwk.crv };
  return attempt('this key', (subtle) =>
    subtle.importKey('jwk', unbound(jwk), algorithm, half === 'public', usagesOf(scheme, half)),
  );
}
