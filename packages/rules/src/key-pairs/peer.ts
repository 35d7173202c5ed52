import { badState, ProvenderError, type ProviderContext } from '@provender/core/provider';

/** Returns the peer's key of an exchange, or throws `ERR_BAD_STATE` if none was set. */
export function requirePeer<K>(peer: K | undefined): K {
  if (peer !== undefined) return peer;
  throw badState("cannot derive a secret without the peer's public key.");
}

/** Throws `ERR_DATA_LENGTH` if a KEM ciphertext has the wrong length. */
export function requireCiphertext(algorithm: string, ciphertext: Uint8Array, length: number): void {
  if (ciphertext.length === length) return;
  const message = `a ciphertext for this ${algorithm} key has ${length} bytes, not ${ciphertext.length}.`;
  throw new ProvenderError('ERR_DATA_LENGTH', message);
}

const KDF_PARAMS = ['kdf-digest', 'kdf-digest-props', 'kdf-outlen', 'kdf-ukm', 'cekalg'];

/**
 * Whether the params of an exchange ask for a KDF. Throws if they describe one and leave out "kdf-type", because the
 * caller would take the raw shared secret for a derived key.
 */
export function usesKdf(params: Readonly<Record<string, unknown>>, type: string): boolean {
  const stray = params['kdf-type'] === undefined && KDF_PARAMS.find((name) => params[name] !== undefined);
  if (!stray) return Boolean(params['kdf-type']);
  const advice = `Set "kdf-type" to ${type}, or to "" for the raw shared secret.`;
  throw new ProvenderError('ERR_PARAM_INVALID', `the param "${stray}" has no effect without a KDF. ${advice}`);
}

/** Removes a KEM's "ikme" from its params and returns it. It makes an ephemeral key, so it serves one encapsulation. */
export function takeIkme(params: { ikme?: Uint8Array | undefined }): Uint8Array | undefined {
  const { ikme } = params;
  params.ikme = undefined;
  return ikme;
}

/** Warns if "ikme" is given for decapsulation, which uses no randomness. */
export function checkIkme({ ikme }: { ikme?: Uint8Array }, purpose: string, { libctx }: ProviderContext): void {
  if (ikme && purpose === 'decapsulate') libctx.warn('WARN_PARAM_IGNORED', 'decapsulation ignores the param "ikme".');
}
