import { ecTypes } from './ec.js';
import { finiteFieldTypes } from './finite-field.js';
import type { KeyType } from './key-type.js';
import { latticeTypes } from './module-lattice.js';
import { ecxTypes, slhDsaTypes } from './raw.js';
import { rsaTypes } from './rsa.js';

/** Every key type that has an ASN.1 form. */
export const keyTypes: readonly KeyType[] = [
  ...rsaTypes,
  ...ecTypes,
  ...ecxTypes,
  ...finiteFieldTypes,
  ...latticeTypes,
  ...slhDsaTypes,
];

/** Returns all the names of a key type, for a format that has its own way to say which type it holds. */
export function namesOf(type: string): readonly string[] {
  return keyTypes.find(({ names }) => names[0] === type)?.names ?? [type];
}
