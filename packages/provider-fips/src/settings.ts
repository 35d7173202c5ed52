/** OpenSSL's key for the module's HMAC-SHA-256. It is no secret: the MAC detects damage, not forgery. */
export const MAC_KEY = 'f4556650ac31d35461610bac4ed81b1a181b2d8a43ea2854cbae22ca74560813';

/** The module's last line is this, and the MAC in hex of all that comes before. */
export const SEAL_PREFIX = '// seal: ';

export const INSTALL_VERSION = '1';

/**
 * The switches of fips_config(5), each with its value in OpenSSL's default install. With `-pedantic`, and wherever a
 * config is silent, all are on.
 */
export const defaultInstall = {
  'conditional-errors': true,
  'security-checks': true,
  'hmac-key-check': false,
  'kmac-key-check': false,
  'tls1-prf-ems-check': false,
  'no-short-mac': false,
  'drbg-no-trunc-md': false,
  'signature-digest-check': false,
  'hkdf-digest-check': false,
  'tls13-kdf-digest-check': false,
  'tls1-prf-digest-check': false,
  'sshkdf-digest-check': false,
  'sskdf-digest-check': false,
  'x963kdf-digest-check': false,
  'dsa-sign-disabled': false,
  'tdes-encrypt-disabled': false,
  'rsa-pkcs15-pad-disabled': false,
  'rsa-pss-saltlen-check': false,
  'rsa-sign-x931-pad-disabled': false,
  'hkdf-key-check': false,
  'kbkdf-key-check': false,
  'tls13-kdf-key-check': false,
  'tls1-prf-key-check': false,
  'sshkdf-key-check': false,
  'sskdf-key-check': false,
  'x963kdf-key-check': false,
  'x942kdf-key-check': false,
  'pbkdf2-lower-bound-check': true,
  'ecdh-cofactor-check': false,
  // OpenSSL has this check, but no switch for it.
  'xts-key-check': true,
} as const;

/** The name of a switch in `[fips_sect]`. */
export type Check = keyof typeof defaultInstall;
