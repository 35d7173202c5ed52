import { inOutFlags } from '../../flags/shared.js';
import type { FlagTable } from '../../flags/syntax.js';
import type { Invocation } from '../../invocation/invocation.js';
import { cipherFlag } from '../../keys/write.js';
import type { Command } from '../command.js';
import { exportPkcs12 } from './export.js';
import { importPkcs12 } from './import.js';

/** The flags that have an effect only without `-export`. */
const importFlags: FlagTable = {
  info: 'Describe the structure, on standard error',
  nomacver: 'Do not verify the MAC',
  clcerts: 'Write only the certificates that have a key',
  cacerts: 'Write only the certificates that have no key',
  noenc: 'Write private keys in the clear',
  nodes: 'The same',
};

/** The flags that have an effect only with `-export`. */
const exportFlags: FlagTable = {
  'inkey FILE': 'The private key, if it is not in -in',
  'certfile FILE': 'Further certificates',
  'passcerts SOURCE': 'The pass phrase of -certfile',
  'name NAME': 'The friendly name of the key and its certificate',
  'caname NAME': 'The friendly name of the next further certificate; may be repeated',
  'CSP NAME': "The name of Microsoft's provider",
  LMK: "Mark the key for Microsoft's machine key set",
  keyex: 'Mark the key as one for key exchange',
  keysig: 'Mark the key as one for signing only',
  'jdktrust anyExtendedKeyUsage|2.5.29.37.0': 'Mark the certificates as trusted by Java',
  'keypbe NAME': 'The cipher or scheme for the key, or NONE',
  'certpbe NAME': 'The cipher or scheme for the certificates, or NONE',
  descert: 'Encrypt the certificates with 3DES',
  'macalg NAME': "The MAC's digest",
  'macsaltlen N': "Bytes of the MAC's salt",
  pbmac1_pbkdf2: 'Use PBMAC1',
  'pbmac1_pbkdf2_md NAME': "The digest of PBMAC1's PBKDF2",
  'iter N': 'Iterations for the ciphers and the MAC, by default 300000, or 2048 with -legacy',
  noiter: 'One iteration for the ciphers',
  nomaciter: 'One iteration for the MAC',
  maciter: 'Iterate for the MAC, which is the default',
  nomac: 'Write no MAC',
};

/** These find the certificates for `-chain`. OpenSSL accepts them without it, and common recipes pass them. */
const chainFlags: FlagTable = Object.fromEntries(
  ['untrusted FILE', 'CAfile FILE', 'CApath DIR', 'CAstore URI', 'no-CAfile', 'no-CApath', 'no-CAstore'].map((flag) => [
    flag,
    'Has no effect, as in OpenSSL without -chain',
  ]),
);

const namesOf = (flags: FlagTable): string[] => Object.keys(flags).map((key) => key.split(' ')[0]);

export const pkcs12: Command = {
  summary: 'Read or write a PKCS#12 file',
  anyFlag: 'cipher',
  flags: {
    ...inOutFlags,
    export: 'Write a PKCS#12 file, from a key and certificates',
    'passin SOURCE': "The input's pass phrase",
    'passout SOURCE': "The output's pass phrase",
    'password SOURCE': "The PKCS#12 file's pass phrase, whichever side it is on",
    twopass: 'Ask for a separate pass phrase for the MAC',
    nokeys: 'Leave out the private keys',
    nocerts: 'Leave out the certificates',
    noout: 'Leave out both',
    legacy: 'Load the legacy provider too, and export with RC2, 3DES and SHA-1',
    ...importFlags,
    ...exportFlags,
    ...chainFlags,
  },
  unsupported: { chain: 'chains are not built or verified; give one with -certfile' },
  readingFlags: (args) => (args.last('export') ? [] : ['password']),
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const isExport = args.has('export');
  if (args.has('twopass')) args.forbid(['password', isExport ? 'passout' : 'passin'], 'cannot be used with -twopass');
  // Flags of the other direction get a warning and no error, as in OpenSSL, because scripts do pass them.
  const unused = namesOf(isExport ? importFlags : exportFlags);
  await invocation.warnIgnored(unused, `${isExport ? 'with' : 'without'} -export`);
  await invocation.warnIgnored(namesOf(chainFlags), 'without -chain. To add certificates, use -certfile');
  if (isExport && (await cipherFlag(invocation)))
    await invocation.warn('a cipher has no effect with -export: use -keypbe.');
  await (isExport ? exportPkcs12(invocation) : importPkcs12(invocation));
}
