import type { Setup } from './setups.js';

/** A call that threw where the reference did not, or threw another code. */
export interface Refusal {
  readonly setup: Setup;
  readonly operation: string;
  readonly algorithm: string;
  readonly call: string;
  readonly error: Error & { readonly code?: string };
  /** Every value that the sequence has given so far for a param, or has noted under that key. */
  given(key: string): unknown[];
}

type Condition = (refusal: Refusal) => boolean;

const has =
  (key: string, test: (value: never) => boolean = () => true): Condition =>
  ({ given }) =>
    given(key).some((value) => value !== undefined && test(value as never));
const hasOther = (key: string, supported: RegExp): Condition => has(key, (value) => !supported.test(String(value)));
const either =
  (...conditions: Condition[]): Condition =>
  (refusal) =>
    conditions.some((condition) => condition(refusal));
const both =
  (...conditions: Condition[]): Condition =>
  (refusal) =>
    conditions.every((condition) => condition(refusal));
const calls =
  (names: RegExp): Condition =>
  ({ call }) =>
    names.test(call);
const isNamed =
  (names: RegExp): Condition =>
  ({ algorithm }) =>
    names.test(algorithm);
const isSha1 = (name: string): boolean => name === 'SHA1';
const isShort = (secret: Uint8Array): boolean => secret.length < 14;
const isNotEmpty = (value: Uint8Array): boolean => value.length > 0;

const platformAeadDup = both(
  calls(/^dup$/),
  has('fed', (length: number) => length > 65_536),
);
const otherDigest = (supported: RegExp): Condition =>
  either(hasOther('digest', supported), hasOther('mgf1-digest', supported));
const WEB_DIGESTS = /^SHA-?(1|256|384|512)$/i;

const ofDigest = hasOther('purpose', /^(sign|verify|encrypt|decrypt)$/);

const eddsaVariant = either(has('context-string', isNotEmpty), hasOther('instance', /^Ed(25519|448)$/), ofDigest);

/** Whether a key has been damaged, or lacks a part that most keys have. */
const isDamaged = hasOther('variant', /^(whole|second|public|no pub)$/);

/** Each row is a pattern for "operation algorithm", and when the provider may throw `ERR_UNSUPPORTED` there. */
const UNSUPPORTED: Readonly<Record<string, readonly (readonly [RegExp, Condition])[]>> = {
  auto: [[/^cipher .*(GCM|Poly1305)$/, platformAeadDup]],
  node: [
    [/^cipher .*(GCM|Poly1305)$/, platformAeadDup],
    // The platform's BLAKE2 has one size.
    [/^digest BLAKE2/, has('size')],
    // Digests that the platform lacks.
    [/^(mac|kdf) /, has('digest', (name) => /^(MD4|MD5-SHA1)$/.test(name))],
    [/ (EC|ECDSA.*|ECDH)$/, hasOther('group', /^(P-(256|384|521)|prime256v1|secp(384r1|521r1|256k1))$/)],
    // The platform takes only sound RSA keys with two known primes, and follows FIPS 186 only from 2048 bits.
    [/ RSA/, both(calls(/^(import|newCtx|matches)$/), either(has('primes'), isDamaged))],
    [
      /^key-management RSA/,
      both(
        calls(/^generate$/),
        has('bits', (bits) => bits < 2048),
      ),
    ],
    [/^signature ED/, eddsaVariant],
    // The platform's ML-KEM draws its own randomness, and cannot export a whole key from a seed.
    [/ ML-KEM/, either(calls(/^generate$/), has('ikme'), both(calls(/^(import|newCtx)$/), isDamaged))],
  ],
  wasm: [
    [/^digest BLAKE2/, has('size')],
    [/^(mac HMAC|kdf PBKDF2)$/, hasOther('digest', /^SHA-?(256|512)$/i)],
    // PBKDF2's default digest is SHA-1.
    [/^kdf PBKDF2$/, ({ error }) => /SHA-?1\b/.test(error.message)],
    // libsodium's Argon2 has version 19, one lane, a salt of 16 bytes, and no other inputs.
    [/^kdf ARGON2/, either(hasOther('version', /^19$/), hasOther('lanes', /^1$/), has('secret'), has('ad'))],
    [
      /^kdf ARGON2/,
      either(
        has('salt', (salt: Uint8Array) => salt.length !== 16),
        has('length', (length) => length < 16),
      ),
    ],
    [/^kdf ARGON2I$/, has('iter', (passes) => passes < 3)],
    // libsodium refuses some points that OpenSSL accepts, and copies the whole message.
    [
      /^signature ED/,
      either(
        eddsaVariant,
        isDamaged,
        has('length', (length) => length > 2 ** 24),
      ),
    ],
  ],
  webcrypto: [
    [/^(mac|kdf|signature|asym-cipher) /, otherDigest(WEB_DIGESTS)],
    // It hashes by itself, so it cannot use another provider's digest.
    [
      /^(mac|kdf|signature|asym-cipher) /,
      either(...['properties', 'digest-props', 'mgf1-properties'].map((key) => has(key, Boolean))),
    ],
    // Node.js's WebCrypto takes 1,024 bytes of "info".
    [
      /^kdf HKDF$/,
      either(
        hasOther('mode', /^EXTRACT_AND_EXPAND$/),
        has('info', (info: Uint8Array) => info.length > 1024),
      ),
    ],
    [/ (EC|ECDSA.*|ECDH)$/, hasOther('group', /^(P-(256|384|521)|prime256v1|secp(384|521)r1)$/)],
    [/ RSA/, either(has('primes'), has('mgf1-digest'), both(calls(/^(import|newCtx|matches)$/), isDamaged))],
    // Node.js's WebCrypto takes no IV under 12 bytes.
    [/^cipher /, has('iv', (iv: Uint8Array) => iv.length < 12)],
    // A CryptoKey cannot be changed, and cannot be a curve alone.
    [/^key-management /, both(calls(/^setParams$/), has('encoded-pub-key'))],
    [
      / (EC|ED|X25519)/,
      both(
        calls(/^(import|newCtx)$/),
        has('variant', (name) => name === 'a part is missing'),
      ),
    ],
    [
      /^signature /,
      either(ofDigest, has('nonce-type', Boolean), eddsaVariant, hasOther('pad-mode', /^(pkcs1|pss|6)$/)),
    ],
    [/^asym-cipher /, (refusal) => hasOther('pad-mode', /^(oaep|4)$/)(refusal) || !has('pad-mode')(refusal)],
  ],
  pkcs11: [
    // A token does only what needs the private key.
    [/^(signature|asym-cipher) /, has('purpose', (purpose) => /^(verify|encrypt)/.test(purpose))],
    [/^signature /, either(has('nonce-type', Boolean), hasOther('pad-mode', /^(pkcs1|pss|6)$/))],
    [/^asym-cipher /, (refusal) => hasOther('pad-mode', /^(oaep|4)$/)(refusal) || !has('pad-mode')(refusal)],
  ],
};

/** The checks of docs/fips.md that the sequences can breach, and what a sequence must have given to breach each. */
const FIPS_CHECKS: readonly (readonly [RegExp, Condition])[] = [
  [
    /security-checks/,
    either(
      has('bits', (bits) => bits < 2048),
      has('pbits'),
      hasOther('group', /^(P-(224|256|384|521)|prime256v1|secp(224|384|521)r1|ffdhe2048|dh_2048_224)$/),
      isDamaged,
      has('pad-mode', (mode) => mode === 'none'),
    ),
  ],
  [
    /signature-digest-check/,
    either(
      has('digest', isSha1),
      isNamed(/SHA1$/),
      has('length', (length) => length === 20),
    ),
  ],
  [/dsa-sign-disabled/, isNamed(/^DSA/)],
  [
    /rsa-pss-saltlen-check/,
    either(
      hasOther('pad-mode', /^pkcs1$/),
      has('keyType', (type) => type === 'RSA-PSS'),
    ),
  ],
  [/rsa-sign-x931-pad-disabled/, has('pad-mode', (mode) => mode === 'x931')],
  [/rsa-pkcs15-pad-disabled/, has('purpose', (purpose) => purpose === 'encrypt')],
  [
    /tdes-encrypt-disabled/,
    either(
      isNamed(/^DES/),
      has('cipher', (name) => name === 'DES-EDE3-CBC'),
    ),
  ],
  [/xts-key-check/, isNamed(/XTS$/)],
  [/(mac|kdf|prf)-key-check/, either(has('key', isShort), has('secret', isShort), has('priv', isShort))],
  [/no-short-mac/, has('size', (size) => size < 4)],
  [
    /(kdf|prf)-digest-check|drbg-no-trunc-md/,
    either(hasOther('digest', /^SHA256$/), hasOther('kdf-digest', /^SHA256$/)),
  ],
  [
    /pbkdf2-lower-bound-check/,
    either(
      has('iter', (iterations) => iterations < 1000),
      has('salt', (salt: Uint8Array) => salt.length < 16),
      has('length', (length) => length < 14),
    ),
  ],
];

/** Whether the provider may refuse the call. Nothing else may differ from the reference. */
export function isAllowedRefusal(refusal: Refusal): boolean {
  const { setup, operation, algorithm, error } = refusal;
  const matches = (rows: readonly (readonly [RegExp, Condition])[], text: string): boolean =>
    rows.some(([pattern, condition]) => pattern.test(text) && condition(refusal));
  if (setup.provider === 'fips' && error.code === 'ERR_NOT_APPROVED') return matches(FIPS_CHECKS, error.message);
  // The FIPS provider builds only on its own algorithms.
  if (setup.provider === 'fips' && error.code === 'ERR_FETCH_UNSUPPORTED') {
    return /"(NONE|MD[45]|MD5-SHA1|SM3|BLAKE2B-512|RIPEMD-?160|ARIA-256-GCM|DES3-WRAP)"|provider=default/.test(
      error.message,
    );
  }
  // A private key stays on its token.
  if (setup.provider === 'pkcs11' && error.code === 'ERR_KEY_NOT_EXPORTABLE')
    return /^(export|encode)$/.test(refusal.call);
  return error.code === 'ERR_UNSUPPORTED' && matches(UNSUPPORTED[setup.provider] ?? [], `${operation} ${algorithm}`);
}
