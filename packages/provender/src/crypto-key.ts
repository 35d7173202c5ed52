import { Key, type LibCtx, type ParamValues, ProvenderError } from '@provender/core';
import { quote, wipe } from '@provender/core/provider';

// A Node.js program has no global types for WebCrypto unless it asks for the DOM's, but it does have `crypto`.
type CryptoKey = Parameters<typeof crypto.subtle.exportKey>[1];
type KeyUsage = CryptoKey['usages'][number];
type AlgorithmIdentifier = string | { readonly name: string };

/** How `toCryptoKey` imports a key. */
export interface CryptoKeyOptions {
  /** By default all that the algorithm allows for this half of the key. */
  readonly usages?: readonly KeyUsage[];
  /** By default true for a public key, and false for a private one. */
  readonly extractable?: boolean;
  /** `public` converts only the public half of a key pair. */
  readonly selection?: 'private' | 'public';
}

/** A WebCrypto algorithm. What it leaves out follows from the key. */
type ImportAlgorithm =
  string | { readonly name: string; readonly hash?: AlgorithmIdentifier; readonly namedCurve?: string };

/** The first row that matches an algorithm's name has its usages. */
const USAGES = [
  { names: /^RSA-OAEP$/i, private: ['decrypt', 'unwrapKey'], public: ['encrypt', 'wrapKey'] },
  { names: /^(ECDH|X25519|X448)$/i, private: ['deriveBits', 'deriveKey'], public: [] },
  { names: /^ML-KEM-/i, private: ['decapsulateBits', 'decapsulateKey'], public: ['encapsulateBits', 'encapsulateKey'] },
];
const SIGNING = { private: ['sign'], public: ['verify'] };

async function toJwk(key: Key, selection: 'private' | 'public'): Promise<JsonWebKey> {
  const bytes = await key.encodeAsync({ output: 'JWK', selection });
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } finally {
    wipe(bytes);
  }
}

/** WebCrypto keeps the padding and the hash with the algorithm, and takes only plain RSA keys. */
async function pssToJwk(key: Key, selection: 'private' | 'public'): Promise<{ jwk: JsonWebKey; hash?: string }> {
  const params = await key.exportAsync(selection);
  const numbers: ParamValues = Object.fromEntries(
    Object.entries(params).filter(([name]) => /^([ned]$|rsa-)/.test(name)),
  );
  const plain = await Key.importAsync(key.libctx, 'RSA', numbers);
  try {
    const hash = params.digest === undefined ? undefined : `${params.digest}`.replace(/^SHA(2-|(?=1$))/, 'SHA-');
    return { jwk: await toJwk(plain, selection), hash };
  } finally {
    plain.dispose();
  }
}

function defaultAlgorithm(
  { kty, crv, alg }: JsonWebKey,
  isPss: boolean,
  hash = 'SHA-256',
): Exclude<ImportAlgorithm, string> {
  if (kty === 'RSA') return { name: isPss ? 'RSA-PSS' : 'RSASSA-PKCS1-v1_5', hash };
  return kty === 'EC' ? { name: 'ECDSA', namedCurve: crv } : { name: `${crv ?? alg}` };
}

function subtleCrypto(): SubtleCrypto {
  const subtle = globalThis.crypto?.subtle;
  if (subtle) return subtle;
  throw new ProvenderError('ERR_UNSUPPORTED', 'there is no WebCrypto here. Browsers give it only to secure contexts.');
}

/**
 * A key as a WebCrypto `CryptoKey`. The algorithm defaults to RSASSA-PKCS1-v1_5 with SHA-256 for RSA, to ECDSA for EC,
 * and otherwise to the one that is named as the key's type.
 */
export async function toCryptoKey(
  key: Key,
  algorithm?: ImportAlgorithm,
  options: CryptoKeyOptions = {},
): Promise<CryptoKey> {
  if (typeof key?.encodeAsync !== 'function')
    throw new ProvenderError('ERR_INVALID_ARGUMENT', 'the key must be a Key.');
  const subtle = subtleCrypto();
  const { selection = key.has('private') ? 'private' : 'public', extractable = selection === 'public' } = options;
  const isPss = key.is('RSA-PSS');
  const { jwk, hash } = isPss ? await pssToJwk(key, selection) : { jwk: await toJwk(key, selection), hash: undefined };
  const given = Object.entries(typeof algorithm === 'string' ? { name: algorithm } : (algorithm ?? {}));
  const chosen: Exclude<ImportAlgorithm, string> = {
    ...defaultAlgorithm(jwk, isPss, hash),
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
  };
  const name = `${chosen.name}`;
  const chosenHash: unknown = (chosen.hash as Partial<Algorithm> | undefined)?.name ?? chosen.hash;
  if (isPss && (name.toUpperCase() !== 'RSA-PSS' || (hash && `${chosenHash}`.toUpperCase() !== hash))) {
    throw new ProvenderError('ERR_KEY_MISMATCH', `this key is restricted to RSA-PSS${hash ? ` with ${hash}` : ''}.`);
  }
  const usages = options.usages ?? (USAGES.find(({ names }) => names.test(name)) ?? SIGNING)[selection];
  try {
    return await subtle.importKey('jwk', jwk, chosen, extractable, [...usages] as KeyUsage[]);
  } catch (error) {
    // The platform's message may quote the key, so only its kind is passed on.
    const kind = (error as Error).name;
    throw new ProvenderError(
      kind === 'NotSupportedError' ? 'ERR_UNSUPPORTED' : 'ERR_KEY_MISMATCH',
      `WebCrypto refused this ${jwk.crv ?? jwk.alg ?? jwk.kty} key for ${quote(name)} with the usages ` +
        `${quote(usages.join(', '))} (${kind}). Check that this runtime has the algorithm, and that it suits the key.`,
    );
  }
}

/** A WebCrypto `CryptoKey` as a key of a context. It must be a public key or an extractable private one. */
export async function fromCryptoKey(libctx: LibCtx, cryptoKey: CryptoKey, query?: string): Promise<Key> {
  const type = cryptoKey?.type;
  if (!cryptoKey?.algorithm || (type !== 'private' && type !== 'public')) {
    const message =
      'the key must be a public or private CryptoKey. For a secret one, use crypto.subtle.exportKey("raw").';
    throw new ProvenderError('ERR_INVALID_ARGUMENT', message);
  }
  if (!cryptoKey.extractable) {
    const message = 'this CryptoKey cannot leave WebCrypto. Generate or import it with "extractable" set to true.';
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', message);
  }
  const exported = await subtleCrypto()
    .exportKey(type === 'private' ? 'pkcs8' : 'spki', cryptoKey)
    .catch((cause: unknown) => {
      throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'WebCrypto would not export this key.', { cause });
    });
  const bytes = new Uint8Array(exported);
  try {
    return await Key.decodeAsync(libctx, bytes, { input: 'DER', query });
  } finally {
    wipe(bytes);
  }
}
