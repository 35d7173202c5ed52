import { Kdf, type LibCtx } from '@provender/core';
import { concatBytes, latin1ToBytes, ProvenderError, type ProviderContext, wipe } from '@provender/core/provider';

/** Advanced: Diffie-Hellman with keys as bytes of fixed length: RFC 9180, 4.1. Callers check the lengths. */
export interface DhGroup {
  readonly publicLength: number;
  readonly privateLength: number;
  randomPrivate(libctx: LibCtx): Uint8Array;
  isPrivate(bytes: Uint8Array): boolean;
  isPublic(bytes: Uint8Array): boolean;
  publicOf(priv: Uint8Array): Uint8Array;
  /** Throws `ERR_KEY_INVALID` for a public key that is unsound. */
  agree(priv: Uint8Array, pub: Uint8Array): Uint8Array;
}

/** A row of RFC 9180, 7.1. */
export interface DhkemSuite {
  readonly id: number;
  readonly digest: string;
  readonly secretLength: number;
  readonly group: DhGroup;
  /** For groups in which not every string is a private key: the bits of the first byte that count. */
  readonly bitmask?: number;
}

interface Labelled {
  readonly label: string;
  readonly data: Uint8Array;
}

function withLabel({ id }: DhkemSuite, { label, data }: Labelled): Uint8Array {
  return concatBytes([latin1ToBytes('HPKE-v1KEM'), Uint8Array.of(id >> 8, id), latin1ToBytes(label), data]);
}

/** LabeledExpand of LabeledExtract with no salt: RFC 9180, 4. */
export function labelledHkdf(
  suite: DhkemSuite,
  input: Labelled,
  context: Labelled,
  length: number,
  provider: ProviderContext,
): Uint8Array {
  const key = withLabel(suite, input);
  const info = concatBytes([Uint8Array.of(length >> 8, length), withLabel(suite, context)]);
  try {
    return provider.fetch(Kdf, 'HKDF').derive(length, { digest: suite.digest, key, info });
  } finally {
    wipe(key);
  }
}

/** DeriveKeyPair of RFC 9180, 7.1.3. */
export function derivePrivateKey(suite: DhkemSuite, ikm: Uint8Array, provider: ProviderContext): Uint8Array {
  const { group, bitmask } = suite;
  if (ikm.length < group.privateLength) {
    const message = `DHKEM needs at least ${group.privateLength} bytes of keying material here, not ${ikm.length}.`;
    throw new ProvenderError('ERR_PARAM_INVALID', message);
  }
  const expand = (label: string, data: Uint8Array): Uint8Array =>
    labelledHkdf(suite, { label: 'dkp_prk', data: ikm }, { label, data }, group.privateLength, provider);
  if (bitmask === undefined) return expand('sk', new Uint8Array());
  for (let counter = 0; counter < 256; counter++) {
    const candidate = expand('candidate', Uint8Array.of(counter));
    candidate[0] &= bitmask;
    if (group.isPrivate(candidate)) return candidate;
  }
  throw new ProvenderError('ERR_PARAM_INVALID', 'this keying material gives no DHKEM key. Use other material.');
}
