import { bitLength } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { field } from '../key-types/key-type.js';
import { bytesField, integerField, type Printer, type Shown } from './fields.js';

function groupFields(values: ParamValues): (string | undefined)[] {
  if (values.group !== undefined) return [`GROUP: ${values.group}`];
  const counter = (label: string, value: unknown, unset: number): string | undefined =>
    Number(value ?? unset) === unset ? undefined : `${label}: ${value}`;
  return [
    integerField('P:   ', values.p),
    integerField('Q:   ', values.q),
    integerField('G:   ', values.g),
    integerField('J:   ', values.j),
    bytesField('SEED:', values.seed),
    counter('gindex', values.gindex, -1),
    counter('pcounter', values.pcounter, -1),
    counter('h', values.hindex, 0),
  ];
}

function printer(titles: Record<Shown['part'], string>, privateLabel: string, publicLabel: string): Printer {
  return (values, { part, domainParameters }) => [
    `${titles[part]}: (${bitLength(field(values, 'p'))} bit)`,
    part === 'private' ? integerField(privateLabel, field(values, 'priv')) : undefined,
    part === 'parameters' ? undefined : integerField(publicLabel, field(values, 'pub')),
    ...(domainParameters ? groupFields(values) : []),
  ];
}

/** Prints a DSA key and its parameters, as `DSA_print` does. */
export const printDsa: Printer = (values, shown) =>
  printer(
    { private: 'Private-Key', public: 'Public-Key', parameters: 'DSA-Parameters' },
    'priv:',
    'pub: ',
  )(values, shown);

/** `DHparams_print`, and the same for keys. */
export const printDh: Printer = (values, shown) => {
  const titles = { private: 'DH Private-Key', public: 'DH Public-Key', parameters: 'DH Parameters' };
  return [
    ...printer(titles, 'private-key:', 'public-key:')(values, shown),
    values.priv_len ? `recommended-private-length: ${values.priv_len} bits` : undefined,
  ];
};
