import { decodeBase64Url } from '@provender/asn1';
import type { DecodeSession, ProvenderError } from '@provender/core/provider';
import { JwkReader } from '@provender/rules/jwk';
import { malformedKey } from '../errors.js';
import { without } from '../strings.js';

/** Returns the error for a JWK that breaks the rules of its type. */
export const malformedJwk = (reason: string): ProvenderError => malformedKey('JWK', reason);

/** Reads the members of a JWK from a file. It accepts common mistakes, and reports each as a repair. */
export class Members extends JwkReader {
  readonly #session: DecodeSession;

  constructor(object: unknown, session: DecodeSession) {
    super(object);
    this.#session = session;
  }

  override malformed(reason: string): ProvenderError {
    return malformedJwk(reason);
  }

  override nested(object: unknown): Members {
    return new Members(object, this.#session);
  }

  /** Azure Key Vault adds "-HSM" to the type of a key that is in hardware, and has its own names for secp256k1. */
  override optionalText(name: string): string | undefined {
    const value = super.optionalText(name);
    if (name === 'kty') return /^(RSA|EC|OKP|oct)-HSM$/.exec(value ?? '')?.[1] ?? value;
    return name === 'crv' && (value === 'P-256K' || value === 'SECP256K1') ? 'secp256k1' : value;
  }

  override bytes(name: string): Uint8Array {
    const text = this.text(name);
    const bytes = decodeBase64Url(without(text, /\s+/g));
    if (!bytes?.length) throw malformedJwk(`its member "${name}" is not base64url`);
    if (/[^\w-]/.test(text)) this.#session.repair('base64-alphabet', 'a JWK member is base64, not base64url');
    return bytes;
  }

  /** Some libraries drop leading zeros, and Java's add one as a sign. */
  override fixedWidth(name: string, size: number): Uint8Array {
    const bytes = super.fixedWidth(name, size);
    const decodedLength = Math.floor((3 * without(this.text(name), /[\s=]+/g).length) / 4);
    if (decodedLength !== size) this.#session.repair('field-width', 'a JWK member is not as wide as its curve');
    return bytes;
  }
}
