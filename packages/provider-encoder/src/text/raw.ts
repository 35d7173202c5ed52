import { field } from '../key-types/key-type.js';
import { bytesField, type Printer } from './fields.js';

/** For key types whose parts are plain byte strings: the Edwards and Montgomery curves, ML-KEM, ML-DSA and SLH-DSA. */
export function rawPrinter(name: string, privateLabel = 'priv:', publicLabel = 'pub:'): Printer {
  return (values, { part }) => [
    ...(part === 'private'
      ? [`${name} Private-Key:`, bytesField('seed:', values.seed), bytesField(privateLabel, field(values, 'priv'))]
      : [`${name} Public-Key:`]),
    bytesField(publicLabel, field(values, 'pub')),
  ];
}
