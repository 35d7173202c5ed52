import { type AlgorithmDefinition, defineEncoder, Select } from '@provender/core/provider';
import { keyTypes } from '../key-types/index.js';
import { printEc } from './ec.js';
import type { Printer } from './fields.js';
import { printDh, printDsa } from './finite-field.js';
import { rawPrinter } from './raw.js';
import { printRsa, printRsaPss } from './rsa.js';

/** The key types that have domain parameters, and so a dump of those alone. */
const withParameters: Record<string, Printer> = { DSA: printDsa, DH: printDh, DHX: printDh, EC: printEc, SM2: printEc };

function keyPrinter(name: string): Printer {
  if (name === 'RSA') return printRsa;
  if (name === 'RSA-PSS') return printRsaPss;
  return name.startsWith('ML-KEM') ? rawPrinter(name, 'dk:', 'ek:') : rawPrinter(name);
}

/** The encoders that print a key as `openssl pkey -text` does: `EVP_PKEY_print_private`, `_public` and `_params`. */
export const textSteps: readonly AlgorithmDefinition[] = keyTypes.map(({ names }) => {
  const print = withParameters[names[0]] ?? keyPrinter(names[0]);
  return defineEncoder({
    names,
    output: 'TEXT',
    parts: names[0] in withParameters ? undefined : ['private', 'public'],
    encodeKey(values, { part, selection }) {
      const domainParameters = (selection & Select.domainParameters) !== 0;
      const otherParameters = (selection & Select.otherParameters) !== 0;
      const lines = print(values, { part, domainParameters, otherParameters });
      return new TextEncoder().encode(lines.map((line) => (line === undefined ? '' : `${line}\n`)).join(''));
    },
  });
});
