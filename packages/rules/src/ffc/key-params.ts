import { Select } from '@provender/core';
import { type Answers, invalidParam, ProvenderError, param, required, type Values } from '@provender/core/provider';
import { checkKeySize } from '../integers/sizes.js';
import { groupByName, groupByNumbers, type NamedGroup, namedGroups } from './groups.js';
import { type Domain, type FfcKey, type Provenance, publicValue } from './key.js';

/** What both import and generation take: EVP_PKEY-FFC(7). OpenSSL writes -1 for a counter that is not known. */
export const provenanceParams = {
  seed: param.bytes({ max: 1024 }),
  pcounter: param.int({ min: -1 }),
  gindex: param.int({ min: -1, max: 255 }),
  hindex: param.int({ min: 0 }),
  digest: param.text(),
  properties: param.text(),
};

/** EVP_PKEY-DSA(7). */
export const dsaKeyParams = {
  p: param.bigint(),
  q: param.bigint(),
  g: param.bigint(),
  j: param.bigint(),
  ...provenanceParams,
  'validate-legacy': param.flag(),
  pub: param.bigint(),
  priv: param.bigint(),
};

/** What DH adds, to import and generation alike: EVP_PKEY-DH(7). */
export const groupParams = { group: param.text(), priv_len: param.int({ min: 0 }) };

/** The values of any finite-field key's params. */
export type KeyValues = Values<typeof dsaKeyParams & typeof groupParams>;

/** Returns the provenance that the params describe. */
export function readProvenance(values: Values<typeof provenanceParams>): Provenance {
  const { seed, pcounter, gindex, hindex, digest, properties } = values;
  return {
    seed: seed?.length ? seed : undefined,
    pcounter: pcounter === -1 ? undefined : pcounter,
    gindex: gindex === -1 ? undefined : gindex,
    hindex: hindex || undefined,
    digest,
    properties,
  };
}

/** Returns the group that the param "group" names. */
export function requireGroup(name: string): NamedGroup {
  const group = groupByName(name);
  if (!group) throw invalidParam('group', `one of ${namedGroups.map((known) => known.name).join(', ')}`);
  return group;
}

function readDomain(type: string, values: KeyValues): Domain {
  const named = values.group === undefined ? undefined : requireGroup(values.group);
  const given = { ...named?.numbers(), ...values };
  const [p, g] = [required(given, 'p'), required(given, 'g')];
  const q = type === 'DSA' ? required(given, 'q') : given.q;
  if (p < 5n || (q !== undefined && q < 2n)) {
    throw new ProvenderError('ERR_KEY_INVALID', `this ${type} key's p or q is too small to make a group.`);
  }
  const group = type === 'DSA' ? undefined : groupByNumbers(p, q, g);
  if (named && named !== group) throw invalidParam('group', 'the group that "p", "q" and "g" give, or left out');
  return {
    p,
    q: q ?? group?.numbers().q,
    g,
    j: values.j,
    group,
    privateBits: values.priv_len || undefined,
    isLegacy: values['validate-legacy'],
    ...readProvenance(values),
  };
}

/** Returns the key that the params describe. */
export function readKey(
  type: string,
  values: KeyValues,
  selection: number,
  owner: Pick<FfcKey, 'provider' | 'primitives'>,
): FfcKey {
  const { provider } = owner;
  checkKeySize(provider.libctx, type, values);
  const domain = readDomain(type, values);
  if (domain.group) checkKeySize(provider.libctx, type, domain);
  const key = { ...owner, domain, priv: values.priv, pub: values.pub };
  if (selection & Select.privateKey) return key;
  return { ...owner, domain, priv: undefined, pub: selection & Select.publicKey ? publicValue(key) : undefined };
}

/** Returns the params of the selected parts of a key. */
export function writeKey(key: FfcKey, selection: number): Answers {
  const { p, q, g, j, seed, pcounter, gindex, hindex, digest, isLegacy, group, privateBits } = key.domain;
  const provenance = {
    seed: seed?.slice(),
    pcounter,
    gindex,
    hindex,
    digest,
    'validate-legacy': isLegacy || undefined,
  };
  return {
    ...(selection & Select.allParameters && { p, q, g, j, ...provenance, group: group?.name, priv_len: privateBits }),
    pub: selection & Select.publicKey ? publicValue(key) : undefined,
    priv: selection & Select.privateKey ? key.priv : undefined,
  };
}
