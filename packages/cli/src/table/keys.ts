import { type Command, type FlagTable, inOut } from './command.js';
import { pkcs12Command } from './pkcs12.js';

const POINT_FORMS = 'uncompressed|compressed|hybrid';
const CURVE_ENCODINGS = 'named_curve|explicit';

const keyIn: FlagTable = {
  'in FILE': 'Read this file or URI, not standard input',
  'inform FORMAT': "The input's format, which is otherwise detected",
  'passin SOURCE': "The input's pass phrase",
};

const keyOut: FlagTable = {
  'out FILE': 'Write this file, not standard output',
  'outform FORMAT': 'PEM, which is the default, DER, JWK, OpenSSH, or another that a provider writes',
};

const curveForms: FlagTable = {
  [`conv_form ${POINT_FORMS}`]: 'How to write a point',
  [`param_enc ${CURVE_ENCODINGS}`]: 'How to write the curve',
};

const keyFilter: FlagTable = {
  ...keyIn,
  ...keyOut,
  'passout SOURCE': 'The pass phrase for the cipher',
  pubin: 'Read a public key',
  pubout: 'Write only the public key',
  noout: 'Do not write the encoded key',
  text: "Print the key's numbers",
  check: 'Check that the key is sound',
};

/** The commands that make and convert keys. */
export const keyCommands: Readonly<Record<string, Command>> = {
  genpkey: {
    summary: 'Generate a private key or parameters',
    anyFlag: 'cipher',
    flags: {
      'algorithm NAME': 'The type of key, such as RSA, EC, ED25519 or ML-DSA-65',
      'paramfile FILE': 'Generate a key for these parameters',
      'pkeyopt KEY:VALUE': 'A param of the generation, such as rsa_keygen_bits:3072; may be repeated',
      genparam: 'Generate parameters, not a key',
      ...keyOut,
      'outpubkey FILE': 'Write the public key to this file as well',
      'pass SOURCE': 'The pass phrase for the cipher',
      text: "Print the key's numbers too",
      quiet: 'Print no status, which is the default',
      verbose: 'Say what is being generated',
      'config FILE': 'Apply this config file',
    },
    load: async () => (await import('../commands/genpkey.js')).genpkey,
  },
  pkey: {
    summary: 'Convert, print or check a key',
    anyFlag: 'cipher',
    flags: {
      ...keyFilter,
      pubcheck: 'Check that the public key is sound',
      text_pub: 'Print only the public numbers',
      traditional: "Write the key type's own structure, not PKCS#8",
      [`ec_conv_form ${POINT_FORMS}`]: 'How to write an EC point',
      [`ec_param_enc ${CURVE_ENCODINGS}`]: 'How to write an EC curve',
    },
    load: async () => (await import('../commands/pkey.js')).pkey,
  },
  pkeyparam: {
    summary: 'Print or check parameters',
    flags: {
      ...inOut,
      text: 'Print their numbers',
      noout: 'Do not write them encoded',
      check: 'Check that they are sound',
    },
    load: async () => (await import('../commands/pkeyparam.js')).pkeyparam,
  },
  pkeyutl: {
    summary: 'Sign, verify, encrypt, decrypt, derive or encapsulate with a key',
    flags: {
      ...inOut,
      sign: 'Sign a hash, which is the default',
      verify: 'Verify the signature of a hash',
      verifyrecover: 'Recover what was signed',
      encrypt: 'Encrypt',
      decrypt: 'Decrypt',
      derive: 'Derive the secret shared with -peerkey',
      encap: 'Encapsulate a new secret',
      decap: 'Decapsulate a secret',
      rawin: 'The input is the message, not its hash',
      'digest NAME': 'The digest of the message',
      'inkey FILE': 'The key, from a file or a URI',
      'keyform FORMAT': "The key's format, which is otherwise detected",
      'passin SOURCE': "The key's pass phrase",
      pubin: 'The key is a public key',
      certin: "The key is a certificate's",
      'peerkey FILE': "The peer's public key",
      'peerform FORMAT': 'Its format',
      'sigfile FILE': 'The signature to verify',
      'secret FILE': 'Where the secret of a KEM goes',
      'kemop NAME': "The KEM's mode",
      'pkeyopt KEY:VALUE': 'A param, such as rsa_padding_mode:oaep; may be repeated',
      'pkeyopt_passin KEY[:SOURCE]': 'A param that is read as a password is',
      'kdf NAME': 'Derive with this KDF, and no key',
      'kdflen N': 'Bytes to derive with it',
      rev: 'Reverse the input',
      hexdump: 'Print the result as a hex dump',
      asn1parse: 'Print the result as ASN.1',
      'config FILE': 'Apply this config file',
    },
    load: async () => (await import('../commands/pkeyutl.js')).pkeyutl,
  },
  pkcs8: {
    summary: 'Convert a private key from or to PKCS#8',
    flags: {
      ...keyIn,
      ...keyOut,
      topk8: 'Read any key, and write PKCS#8',
      nocrypt: 'The PKCS#8 is not encrypted',
      'passout SOURCE': "The output's pass phrase",
      traditional: "Without -topk8, write the key type's own structure",
      'v2 CIPHER': 'The cipher of PBES2, by default aes-256-cbc',
      'v2prf NAME': 'The PRF of PBKDF2, by default hmacWithSHA256',
      'v1 NAME': 'An older scheme, such as PBE-SHA1-3DES',
      'iter N': 'Iterations, by default 600000',
      noiter: 'One iteration',
      'saltlen N': 'Bytes of salt',
      scrypt: 'Derive the key with scrypt',
      'scrypt_N N': 'Its cost',
      'scrypt_r N': 'Its block size',
      'scrypt_p N': 'Its parallelism',
    },
    load: async () => (await import('../commands/pkcs8.js')).pkcs8,
  },
  pkcs12: pkcs12Command,
  genrsa: {
    summary: 'Generate an RSA key, by default of 2048 bits',
    operands: '[BITS]',
    anyFlag: 'cipher',
    flags: {
      'out FILE': 'Write this file, not standard output',
      'passout SOURCE': 'The pass phrase for the cipher',
      traditional: 'Write PKCS#1, not PKCS#8',
      'primes N': 'The number of primes',
      F4: 'The exponent is 65537, which is the default',
      f4: 'The same',
      '3': 'The exponent is 3',
      quiet: 'Print no status, which is the default',
      verbose: 'Say what is being generated',
    },
    load: async () => (await import('../commands/genrsa.js')).genrsa,
  },
  rsa: {
    summary: 'Convert, print or check an RSA key',
    anyFlag: 'cipher',
    flags: {
      ...keyFilter,
      RSAPublicKey_in: 'Read a public key of PKCS#1',
      RSAPublicKey_out: 'Write a public key of PKCS#1',
      modulus: 'Print the modulus',
      traditional: 'Write PKCS#1, not PKCS#8',
      'pvk-strong': 'Encrypt PVK with 128 bits, which is the default',
      'pvk-weak': 'Encrypt PVK with 40 bits',
      'pvk-none': 'Do not encrypt PVK',
    },
    load: async () => (await import('../commands/rsa.js')).rsa,
  },
  ec: {
    summary: 'Convert, print or check an EC key',
    anyFlag: 'cipher',
    flags: {
      ...keyFilter,
      ...curveForms,
      param_out: 'Write only the curve',
      no_public: 'Leave the public key out of the private key',
    },
    load: async () => (await import('../commands/ec.js')).ec,
  },
  ecparam: {
    summary: 'Write or check a curve, or generate a key on it',
    flags: {
      'name CURVE': 'The curve, such as prime256v1 or P-256',
      'in FILE': 'Read the curve from this file, not standard input',
      'inform FORMAT': "The input's format, which is otherwise detected",
      ...keyOut,
      ...curveForms,
      list_curves: 'List the curves',
      genkey: 'Generate a key too',
      text: "Print the curve's numbers",
      noout: 'Do not write the encoded curve',
      check: 'Check that the curve is sound',
      check_named: 'Check that it is a named curve',
      no_seed: 'Leave the seed out of an explicit curve',
    },
    load: async () => (await import('../commands/ecparam.js')).ecparam,
  },
};
