const words = (text: string): string[] => text.split(' ');
const inModes = (ciphers: string, modes: string): string[] =>
  words(ciphers).flatMap((cipher) => words(modes).map((mode) => `${cipher}-${mode}`));

/** The digests that are listed as commands. Any other that a provider offers works too. */
export const digestCommands: readonly string[] = [
  ...words('blake2b512 blake2s256 md2 md4 md5 mdc2 rmd160 sha1 sha224 sha256 sha3-224 sha3-256 sha3-384 sha3-512'),
  ...words('sha384 sha512 sha512-224 sha512-256 shake128 shake256 sm3'),
];

/** The ciphers that are listed as commands. */
export const cipherCommands: readonly string[] = [
  ...inModes('aes-128 aes-192 aes-256 camellia-128 camellia-192 camellia-256', 'cbc ecb'),
  ...inModes('aria-128 aria-192 aria-256', 'cbc cfb cfb1 cfb8 ctr ecb ofb'),
  ...inModes('bf cast5 des idea rc2 rc5 seed sm4', 'cbc cfb ecb ofb'),
  ...inModes('des-ede des-ede3', 'cbc cfb ofb'),
  ...words(
    'bf cast cast-cbc des des-ede des-ede3 des3 desx idea rc2 rc2-40-cbc rc2-64-cbc rc4 rc4-40 rc5 seed sm4-ctr',
  ),
].sort();

const because = (names: string, advice: string): [string, string][] => words(names).map((name) => [name, advice]);

/** OpenSSL's other commands, and what to do instead. */
export const unsupportedCommands: ReadonlyMap<string, string> = new Map([
  ...because(
    'ca crl cmp nseq ocsp rehash spkac ts verify',
    'trust and revocation are outside Provender; req and x509 make and read certificates',
  ),
  ...because('ciphers s_client s_server s_time sess_id srp', 'TLS is outside Provender'),
  ...because('cms smime', 'CMS is outside Provender'),
  ...because('engine', 'use list -providers'),
  ...because('info', 'use version -a'),
  ...because('errstr skeyutl', 'it has no counterpart here'),
]);
