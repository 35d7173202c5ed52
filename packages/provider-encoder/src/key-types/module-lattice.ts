import { contextTag, der, Tag } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { concatBytes, invalidParam, ProvenderError, type ProviderContext } from '@provender/core/provider';
import { malformedKey } from '../errors.js';
import type { KeyType } from './key-type.js';
import { rawPublicKey } from './raw.js';

type Part = 'seed' | 'priv' | 'pub';
type Sizes = Readonly<Record<Part, number>>;

/** A private key's layout: fixed ASN.1 headers, and the parts between them. */
type Layout = readonly (Uint8Array | Part)[];

function header(tag: number, length: number): Uint8Array {
  return der.element(tag, new Uint8Array(length)).slice(0, -length);
}

/** The forms of EVP_PKEY-ML-DSA(7), in OpenSSL's order of preference. The first three are those of RFC 9881, 6. */
function layoutsFor({ seed, priv, pub }: Sizes): Map<string, Layout> {
  const [seedHeader, privHeader] = [header(Tag.OCTET_STRING, seed), header(Tag.OCTET_STRING, priv)];
  const both = header(Tag.SEQUENCE, seedHeader.length + seed + privHeader.length + priv);
  return new Map<string, Layout>([
    ['seed-priv', [both, seedHeader, 'seed', privHeader, 'priv']],
    ['priv-only', [privHeader, 'priv']],
    ['seed-only', [header(contextTag(0, false), seed), 'seed']],
    ['oqskeypair', [header(Tag.OCTET_STRING, priv + pub), 'priv', 'pub']],
    ['bare-priv', ['priv']],
    ['bare-seed', ['seed']],
  ]);
}

function readLayout(layout: Layout, sizes: Sizes, bytes: Uint8Array): ParamValues | undefined {
  const key: ParamValues = {};
  let at = 0;
  for (const item of layout) {
    const size = typeof item === 'string' ? sizes[item] : item.length;
    if (typeof item === 'string') key[item] = bytes.subarray(at, at + size);
    else if (item.some((byte, index) => byte !== bytes[at + index])) return undefined;
    at += size;
  }
  return at === bytes.length ? key : undefined;
}

function lattice(family: 'ML-DSA' | 'ML-KEM', set: number, oid: string, sizes: Sizes): KeyType {
  const name = `${family}-${set}`;
  const oidName = `${family === 'ML-KEM' ? 'id-alg' : 'id'}-${name.toLowerCase()}`;
  let layouts: Map<string, Layout> | undefined;

  /** The layouts that a param, or else the provider's config, allows, in its order. */
  function allowed(provider: ProviderContext, setting: string, given?: string): Layout[] {
    layouts ??= layoutsFor(sizes);
    const key = `${family.toLowerCase()}.${setting}`;
    const known = layouts;
    const list = given ?? provider.config[key];
    if (list === undefined) return [...known.values()];
    return (`${list}`.toLowerCase().match(/[^\s,]+/g) ?? []).map((form) => {
      const layout = known.get(form);
      if (!layout) throw invalidParam(given ? setting : key, `a list of ${[...known.keys()].join(', ')}`);
      return layout;
    });
  }

  return {
    ...rawPublicKey([name, name.replaceAll('-', ''), oidName], oid, sizes.pub),
    isPublicKeyDer: true,
    readPrivate(bytes, { provider }) {
      for (const layout of allowed(provider, 'input_formats')) {
        const key = readLayout(layout, sizes, bytes);
        if (key) return key;
      }
      throw malformedKey(name, 'its private key is in none of the seed and expanded forms that are enabled');
    },
    writePrivate(key, { provider, outputFormats }) {
      for (const layout of allowed(provider, 'output_formats', outputFormats)) {
        const parts = layout.map((item) => (typeof item === 'string' ? key[item] : item));
        if (parts.every(Boolean)) return concatBytes(parts as Uint8Array[]);
      }
      const message = `cannot write this ${name} key in any of the "output_formats": it lacks a part, such as its seed.`;
      throw new ProvenderError('ERR_KEY_INCOMPLETE', message);
    },
  };
}

/** Sizes from FIPS 204, table 2, and FIPS 203, table 3. */
export const latticeTypes: readonly KeyType[] = [
  lattice('ML-DSA', 44, '2.16.840.1.101.3.4.3.17', { seed: 32, priv: 2560, pub: 1312 }),
  lattice('ML-DSA', 65, '2.16.840.1.101.3.4.3.18', { seed: 32, priv: 4032, pub: 1952 }),
  lattice('ML-DSA', 87, '2.16.840.1.101.3.4.3.19', { seed: 32, priv: 4896, pub: 2592 }),
  lattice('ML-KEM', 512, '2.16.840.1.101.3.4.4.1', { seed: 64, priv: 1632, pub: 800 }),
  lattice('ML-KEM', 768, '2.16.840.1.101.3.4.4.2', { seed: 64, priv: 2400, pub: 1184 }),
  lattice('ML-KEM', 1024, '2.16.840.1.101.3.4.4.3', { seed: 64, priv: 3168, pub: 1568 }),
];
