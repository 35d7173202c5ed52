import { utf8ToBytes } from '@noble/hashes/utils.js';
import { der } from '@provender/asn1';
import { randomBytes } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineSignature,
  invalidParam,
  type Prehash,
  ProvenderError,
  param,
  Select,
  type Values,
} from '@provender/core/provider';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { Eddsa, type Hash } from './eddsa.js';
import { type EddsaFamily, ed448, ed25519, type Instance } from './eddsa-schemes.js';

const PREHASH_LENGTH = 64;

/** dom2 and dom4 of RFC 8032, 2. */
function domainOf(family: EddsaFamily, instance: Instance, context: Uint8Array = new Uint8Array()): Uint8Array {
  if (instance.context === 'none') {
    if (context.length > 0)
      throw invalidParam('context-string', `empty unless "instance" is ${instance.name}ctx or ph`);
    return context;
  }
  if (instance.context === 'required' && context.length === 0) {
    throw invalidParam('context-string', `at least 1 byte long for ${instance.name}`);
  }
  return concatBytes([utf8ToBytes(family.domainLabel), Uint8Array.of(+instance.isPrehashed, context.length), context]);
}

function streaming(hash: Hash): Prehash {
  return {
    update: (bytes) => void hash.update(bytes),
    final: () => hash.digest(),
    dup: () => streaming(hash.clone()),
    dispose: () => hash.destroy(),
  };
}

/** A signature algorithm that offers some instances, the first of them by default. */
function defineInstances(family: EddsaFamily, eddsa: Eddsa, names: readonly string[], instances: readonly Instance[]) {
  const params = {
    instance: param.choice(instances.map(({ name }) => name)),
    'context-string': param.bytes({ max: 255 }),
  };
  type Given = Values<typeof params>;
  const instanceOf = (given: Given): Instance => instances.find(({ name }) => name === given.instance) ?? instances[0];
  const domain = (given: Given): Uint8Array => domainOf(family, instanceOf(given), given['context-string']);
  const prepare = (message: Uint8Array, given: Given): Uint8Array =>
    instanceOf(given).isPrehashed ? family.prehash().update(message).digest() : message;

  function requirePrehashed(given: Given): void {
    const { name, isPrehashed } = instanceOf(given);
    if (isPrehashed) return;
    const advice = `Pass the whole message, or use the instance ${family.instances[1].name}.`;
    throw new ProvenderError('ERR_UNSUPPORTED', `${name} cannot take a hash. ${advice}`);
  }

  return defineSignature<RawKey, typeof params>({
    names,
    keyTypes: [family.names[0]],
    params,
    gettable: { 'algorithm-id': param.bytes() },
    getParams: (_key, given) => ({
      instance: instanceOf(given).name,
      // RFC 8410 has identifiers only for the pure instances.
      'algorithm-id': instanceOf(given) === family.instances[0] ? der.sequence(der.oid(family.names[1])) : undefined,
    }),
    sign: (key, message, given) => eddsa.sign(key, domain(given), prepare(message, given)),
    verify: (key, message, signature, given) => eddsa.verify(key, domain(given), prepare(message, given), signature),
    // The other instances read the message twice, so core keeps its pieces for them.
    prehash: instances.every(({ isPrehashed }) => isPrehashed) ? () => streaming(family.prehash()) : undefined,
    signDigest(key, hash, given) {
      requirePrehashed(given);
      if (hash.length === PREHASH_LENGTH) return eddsa.sign(key, domain(given), hash);
      const message = `${instanceOf(given).name} signs a hash of ${PREHASH_LENGTH} bytes, not ${hash.length}.`;
      throw new ProvenderError('ERR_DATA_LENGTH', message);
    },
    verifyDigest(key, hash, signature, given) {
      requirePrehashed(given);
      return hash.length === PREHASH_LENGTH && eddsa.verify(key, domain(given), hash, signature);
    },
  });
}

function defineFamily(family: EddsaFamily): AlgorithmDefinition[] {
  const { names, length, instances } = family;
  const eddsa = new Eddsa(family);
  return [
    defineRawKeys({
      names,
      facts: {
        bits: family.bits,
        'security-bits': family.securityBits,
        'max-size': 2 * length,
        'mandatory-digest': '',
      },
      lengths: { priv: length, pub: length },
      generate: (provider) => ({ priv: randomBytes(provider.libctx, length) }),
      publicOf: (priv) => eddsa.publicOf(priv),
      validate: (key, selection) => !(selection & Select.publicKey) || eddsa.isPublic(key),
    }),
    defineInstances(family, eddsa, names, instances),
    ...instances.slice(1).map((only) => defineInstances(family, eddsa, [only.name.replace('Ed', 'ED')], [only])),
  ];
}

/** RFC 8032: the keys and signatures of EVP_SIGNATURE-ED25519(7) and EVP_SIGNATURE-ED448(7). */
export const eddsaAlgorithms: readonly AlgorithmDefinition[] = [ed25519, ed448].flatMap(defineFamily);
