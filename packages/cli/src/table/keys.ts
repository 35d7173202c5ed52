import type { Command, FlagTable } from './command.js';

const KEY_FORMATS = 'PEM|DER|JWK|OpenSSH|MSBLOB|PVK';
const POINT_FORMS = 'uncompressed|compressed|hybrid';
const CURVE_ENCODINGS = 'named_curve|explicit';

const keyIn: FlagTable = {
  'in FILE': 'Read this file or URI, not standard input',
  [`inform ${KEY_FORMATS}|P12|PKCS12`]: "The input's format, which is otherwise detected",
  'passin SOURCE': "The input's pass phrase",
  pubin: 'Read a public key',
};

const keyOut: FlagTable = {
  'out FILE': 'Write this file, not standard output',
  [`outform ${KEY_FORMATS}`]: "The output's format, by default PEM",
};

const keyFilter: FlagTable = {
  ...keyIn,
  ...keyOut,
  'passout SOURCE': 'The pass phrase for the cipher',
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
};
