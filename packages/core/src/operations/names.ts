// Editors complete the names below. Any other string compiles too, because providers add their own.
type Open<Known> = Known | (string & {});
type AesBits = 128 | 192 | 256;
type ShaBits = 224 | 256 | 384 | 512;

/** The name of a digest. */
export type DigestName = Open<
  | `SHA${1 | ShaBits}`
  | `SHA3-${ShaBits}`
  | `SHAKE${128 | 256}`
  | 'BLAKE2b512'
  | 'BLAKE2s256'
  | `MD${4 | 5}`
  | 'SM3'
  | 'RIPEMD160'
>;

/** The name of a symmetric cipher. */
export type CipherName = Open<
  | `AES-${AesBits}-${'GCM' | 'CBC' | 'CTR' | 'ECB' | 'CCM' | 'OCB' | 'SIV' | 'GCM-SIV' | 'WRAP'}`
  | `${'ARIA' | 'CAMELLIA'}-${AesBits}-CBC`
  | 'ChaCha20-Poly1305'
  | 'ChaCha20'
  | 'DES-EDE3-CBC'
>;

/** The name of a MAC. */
export type MacName = Open<
  'HMAC' | 'CMAC' | 'GMAC' | `KMAC${128 | 256}` | 'POLY1305' | 'SIPHASH' | `BLAKE2${'B' | 'S'}MAC`
>;

/** The name of a key derivation function. */
export type KdfName = Open<
  'HKDF' | 'PBKDF2' | 'SCRYPT' | 'ARGON2ID' | 'KBKDF' | 'SSKDF' | 'SSHKDF' | 'TLS1-PRF' | 'X963KDF'
>;

/** The name of a random generator. */
export type RandName = Open<`${'CTR' | 'HASH' | 'HMAC'}-DRBG`>;

/** The name of a key type. */
export type KeyTypeName = Open<
  | 'RSA'
  | 'RSA-PSS'
  | 'EC'
  | `${'ED' | 'X'}${25519 | 448}`
  | 'DSA'
  | 'DH'
  | 'SM2'
  | `ML-KEM-${512 | 768 | 1024}`
  | `ML-DSA-${44 | 65 | 87}`
>;

/** The usual params of a MAC. */
export interface MacParams {
  /** HMAC's digest. It has no default. */
  readonly digest?: DigestName;
  /** The cipher of CMAC, such as `AES-256-CBC`, or of GMAC, such as `AES-256-GCM`. It has no default. */
  readonly cipher?: CipherName;
  /** The length of the tag in bytes, for a MAC that lets it be chosen. */
  readonly size?: number;
}

/** The usual params of a KDF. */
export interface KdfParams {
  /** The digest to build on. PBKDF2 defaults to SHA-1, so always set it. */
  readonly digest?: DigestName;
  /** The input secret of HKDF and other KDFs for keys. A string is taken as UTF-8, not as hex. */
  readonly key?: Uint8Array | string;
  /** The password, for PBKDF2, scrypt and Argon2. A string is taken as UTF-8. */
  readonly pass?: Uint8Array | string;
  /** The salt. For a password, use at least 16 fresh random bytes. A string is taken as UTF-8. */
  readonly salt?: Uint8Array | string;
  /** The number of iterations. PBKDF2 defaults to 2,048, which is too few for a password. */
  readonly iter?: number;
}

/** The usual params of key generation. */
export interface GenerateParams {
  /** The curve of an EC key, which has no default, or the named group of a DH key. */
  readonly group?: Open<'P-256' | 'P-384' | 'P-521' | 'secp256k1' | 'ffdhe2048' | 'ffdhe3072'>;
  /** The size of an RSA modulus, by default 2,048. */
  readonly bits?: number;
}

/** The usual params of a signature or an asymmetric cipher. */
export interface PaddingParams {
  /** The digest. Signatures default to SHA-256 unless the key has its own, and OAEP to SHA-1. */
  readonly digest?: DigestName;
  /** RSA's padding, by default `pkcs1` (v1.5). Prefer `oaep` to encrypt. `none` is unsafe. */
  readonly 'pad-mode'?: Open<'pkcs1' | 'pss' | 'oaep' | 'x931' | 'none'> | number;
  /** The digest of the mask in PSS and OAEP, by default the same as "digest". */
  readonly 'mgf1-digest'?: DigestName;
}
