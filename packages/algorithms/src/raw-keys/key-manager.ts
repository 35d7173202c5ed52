import {
  type AlgorithmDefinition,
  defineKeyManager,
  invalidParam,
  type KeyFacts,
  ProvenderError,
  type ProviderContext,
  param,
  Select,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import { type Derivation, type KeyParts, RawKey } from './key.js';
import { has } from './selection.js';

/** A type of key whose parts are byte strings of fixed length. */
export interface RawKeyType extends Derivation {
  readonly names: readonly string[];
  readonly facts: KeyFacts;
  readonly lengths: { readonly seed?: number; readonly priv: number; readonly pub: number };
  /** The param of generation that takes the place of randomness, if there is one. */
  readonly entropyParam?: 'seed' | 'dhkem-ikm';
  generate(provider: ProviderContext, entropy: Uint8Array | undefined): KeyParts;
  /** Turns parts that are given in another layout into the usual one. */
  rearrange?(parts: KeyParts): KeyParts;
  /** Checked on import. */
  isPublic?(pub: Uint8Array): boolean;
  /** Checked on import. Where a type has this, import also checks that the two halves belong together. */
  isPrivate?(priv: Uint8Array, provider: ProviderContext): boolean;
  /** The checks that are too costly for import. */
  validate?(key: RawKey, selection: number): boolean;
}

const PART_NAMES = { seed: 'seed', priv: 'private key', pub: 'public key' } as const;

function invalidKey({ names }: RawKeyType, problem: string): ProvenderError {
  return new ProvenderError('ERR_KEY_INVALID', `this ${names[0]} key is invalid: ${problem}.`);
}

function checkParts(type: RawKeyType, parts: KeyParts, provider?: ProviderContext): void {
  for (const part of ['seed', 'priv', 'pub'] as const) {
    const [given, wanted] = [parts[part]?.length, type.lengths[part]];
    if (given === undefined || given === wanted) continue;
    const message = `the ${PART_NAMES[part]} of ${type.names[0]} has ${wanted} bytes, not ${given}.`;
    throw new ProvenderError('ERR_KEY_LENGTH', message);
  }
  const { seed, priv, pub } = parts;
  if (pub && type.isPublic?.(pub) === false) throw invalidKey(type, 'its public part is malformed');
  if (!type.isPrivate || !provider) return;
  if (seed && type.expand && (priv || pub)) {
    const grown = type.expand(seed);
    const agrees = timingSafeEqual(priv ?? grown.priv, grown.priv) && timingSafeEqual(pub ?? grown.pub, grown.pub);
    wipe(grown.priv);
    if (!agrees) throw invalidKey(type, 'its seed gives another key');
  } else if (priv) {
    if (!type.isPrivate(priv, provider)) throw invalidKey(type, 'its private part is malformed');
    if (pub && !timingSafeEqual(pub, type.publicOf(priv))) throw invalidKey(type, 'its halves do not belong together');
  }
}

function importKey(type: RawKeyType, values: KeyParts, selection: number, provider: ProviderContext): RawKey {
  const { seed, priv, pub } = type.rearrange?.(values) ?? values;
  const parts = selection & Select.privateKey ? { seed, priv, pub } : selection & Select.publicKey ? { pub } : {};
  if (!(selection & Select.privateKey)) wipe(seed, priv);
  const key = new RawKey(type, parts);
  try {
    if (selection & Select.keypair && !key.hasPublic) {
      throw new ProvenderError('ERR_PARAM_MISSING', `a ${type.names[0]} key needs the param "pub" or "priv".`);
    }
    checkParts(type, parts, provider);
    return key;
  } catch (error) {
    key.reset();
    throw error;
  }
}

function match(first: RawKey, second: RawKey, selection: number): boolean {
  if (!(selection & Select.keypair)) return true;
  if (selection & Select.publicKey)
    return first.hasPublic && second.hasPublic && timingSafeEqual(first.pub, second.pub);
  return first.hasPrivate && second.hasPrivate && timingSafeEqual(first.priv, second.priv);
}

/** The key manager of a type of raw key. */
export function defineRawKeys(type: RawKeyType): AlgorithmDefinition {
  const { names, entropyParam } = type;
  const bytes = param.bytes();
  const keyParams: Record<string, typeof bytes> = { ...(type.expand && { seed: bytes }), priv: bytes, pub: bytes };
  const generationParams = {
    group: param.text(),
    properties: param.text(),
    ...(entropyParam && { [entropyParam]: bytes }),
  };
  const settable = { 'encoded-pub-key': bytes };
  return defineKeyManager<RawKey, typeof keyParams, typeof generationParams, typeof settable>({
    names,
    keyParams,
    generationParams,
    gettable: { pub: bytes, ...settable },
    settable,
    has,
    match,
    describe: (key) => ({
      ...type.facts,
      get pub() {
        return key.hasPublic ? key.pub : undefined;
      },
      get 'encoded-pub-key'() {
        return key.hasPublic ? key.pub : undefined;
      },
    }),
    generate(values, { selection }, provider) {
      // TLS stacks pass each group's "tls-group-name-internal", whatever its key type.
      const group = values.group?.toUpperCase();
      if (group && !names.some((name) => name.toUpperCase() === group)) throw invalidParam('group', names[0]);
      const entropy = entropyParam && (values as Record<string, Uint8Array | undefined>)[entropyParam];
      try {
        return new RawKey(type, selection & Select.keypair ? type.generate(provider, entropy) : {});
      } finally {
        wipe(entropy);
      }
    },
    import: (values, selection, provider) => importKey(type, values, selection, provider),
    export: (key, selection) => ({
      ...(selection & Select.privateKey && key.hasPrivate && { seed: key.seed, priv: key.priv }),
      pub: selection & Select.publicKey && key.hasPublic ? key.pub : undefined,
    }),
    setParams(key, { 'encoded-pub-key': pub }) {
      if (!pub) return;
      checkParts(type, { pub });
      key.reset({ pub });
    },
    validate(key, selection) {
      if (!has(key, selection) || type.validate?.(key, selection) === false) return false;
      return (selection & Select.keypair) !== Select.keypair || key.confirmPublic(type.publicOf(key.priv));
    },
    destroy: (key) => key.reset(),
  });
}
