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
  readonly digest?: DigestName;
  readonly cipher?: CipherName;
  readonly size?: number;
}

/** The usual params of a KDF. */
export interface KdfParams {
  readonly digest?: DigestName;
  readonly key?: Uint8Array | string;
  readonly pass?: Uint8Array | string;
  readonly salt?: Uint8Array | string;
  readonly iter?: number;
}

/** The usual params of key generation. */
export interface GenerateParams {
  readonly group?: Open<'P-256' | 'P-384' | 'P-521' | 'secp256k1' | 'ffdhe2048' | 'ffdhe3072'>;
  readonly bits?: number;
}

/** The usual params of a signature or an asymmetric cipher. */
export interface PaddingParams {
  readonly digest?: DigestName;
  readonly 'pad-mode'?: Open<'pkcs1' | 'pss' | 'oaep' | 'x931' | 'none'> | number;
  readonly 'mgf1-digest'?: DigestName;
}
