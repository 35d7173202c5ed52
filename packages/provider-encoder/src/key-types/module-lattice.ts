import { contextTag, der, Tag } from '@provender/asn1';
import { Key, type ParamValues } from '@provender/core';
import { concatBytes, invalidParam, ProvenderError, type ProviderContext, wipe } from '@provender/core/provider';
import { mlDsaSets, mlKemSets } from '@provender/rules/pq';
import { type RawKeyFacts, readSeedSettings, type SeedFamily } from '@provender/rules/raw-keys';
import { malformedKey } from '../errors.js';
import { type KeyType, type Reading, repairLayout } from './key-type.js';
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

function lattice(set: RawKeyFacts): KeyType {
  const [[name], sizes] = [set.names, set.lengths as Sizes];
  const family = name.slice(0, name.lastIndexOf('-'));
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

  /** Leaves out the seed if the settings say so. A key manager must then expand it, or check it against the rest. */
  function withSeedSettings(parts: ParamValues, { provider, session }: Reading): ParamValues {
    if (!parts.seed) return parts;
    const { prefersSeed, retainsSeed } = readSeedSettings(provider, family.toLowerCase() as SeedFamily);
    if (parts.priv && !prefersSeed) return { priv: parts.priv };
    if (retainsSeed) return parts;
    const key = Key.import(session.libctx, name, parts);
    try {
      const { seed, priv } = key.export('private');
      wipe(seed);
      return { priv };
    } finally {
      key.dispose();
    }
  }

  return {
    ...rawPublicKey(set),
    isPublicKeyDer: true,
    readPrivate(bytes, reading) {
      const enabled = allowed(reading.provider, 'input_formats');
      for (const layout of enabled) {
        const key = readLayout(layout, sizes, bytes);
        if (key) return withSeedSettings(key, reading);
      }
      // Bouncy Castle 1.79 writes this form. It is enabled wherever a seed alone is.
      const key = readLayout([header(Tag.OCTET_STRING, sizes.seed), 'seed'], sizes, bytes);
      if (key && enabled.some((layout) => layout.includes('seed') && !layout.includes('priv'))) {
        repairLayout(reading, `the seed of the ${name} key has the tag of an expanded key`);
        return withSeedSettings(key, reading);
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

/** The three sets of ML-DSA and the three of ML-KEM. */
export const latticeTypes: readonly KeyType[] = [...mlDsaSets, ...mlKemSets].map(lattice);
