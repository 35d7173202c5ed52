import { type AlgorithmDefinition, concatBytes, Select, timingSafeEqual, wipe } from '@provender/core/provider';
import { halvesDiffer } from '../key-pairs/key-pair.js';
import { defineRawKeys, generationSeed, type RawKeyFacts } from '../raw-keys/key-manager.js';
import { definePqSignature, type SigningPrimitives } from './signing.js';

/** What a back end supplies for one set of SLH-DSA. */
export interface SlhDsaPrimitives extends SigningPrimitives {
  /** Returns the private key of SK.seed, SK.prf and PK.seed, joined: FIPS 205, algorithm 18. */
  privateOf(seed: Uint8Array): Uint8Array;
}

/** FIPS 205, table 2. */
const SIGNATURE_LENGTHS = {
  '128s': 7856,
  '128f': 17_088,
  '192s': 16_224,
  '192f': 35_664,
  '256s': 29_792,
  '256f': 49_856,
};

/** The facts of the twelve sets of SLH-DSA, in the order of their OIDs. */
export const slhDsaSets: readonly RawKeyFacts[] = ['SHA2', 'SHAKE'].flatMap((hash, family) =>
  Object.entries(SIGNATURE_LENGTHS).map(([size, signature], index) => {
    const [name, n] = [`SLH-DSA-${hash}-${size}`, Number.parseInt(size, 10) / 8];
    return {
      names: [name, `id-${name.toLowerCase()}`, `2.16.840.1.101.3.4.3.${20 + 6 * family + index}`],
      facts: {
        bits: 16 * n,
        'security-bits': 8 * n,
        'security-category': n / 4 - 3,
        'max-size': signature,
        'mandatory-digest': '',
      },
      lengths: { priv: 4 * n, pub: 2 * n },
    };
  }),
);

const newRootCheck = (): { hasPassed: boolean } => ({ hasPassed: false });

/** Returns the key manager and the signature of one of `slhDsaSets`: EVP_PKEY-SLH-DSA(7), EVP_SIGNATURE-SLH-DSA(7). */
export function defineSlhDsa(set: RawKeyFacts, primitives: SlhDsaPrimitives): AlgorithmDefinition[] {
  const n = set.lengths.pub / 2;
  const verify: SigningPrimitives['verify'] = (...args) => primitives.verify(...args);
  // Verifying a key's first signature shows whether its seed matches its root, far sooner than computing the root.
  const sign: SigningPrimitives['sign'] = (key, data, randomness) => {
    const [signature, check] = [primitives.sign(key, data, randomness, false), key.memo(newRootCheck)];
    check.hasPassed ||= verify(key, data, signature, false);
    if (!check.hasPassed) throw halvesDiffer('sign');
    return signature;
  };
  return [
    defineRawKeys({
      ...set,
      entropyParam: 'seed',
      generate(provider, given) {
        const seed = generationSeed(provider, given, 3 * n);
        const priv = primitives.privateOf(seed);
        wipe(seed);
        return { priv };
      },
      // A private key ends with its public key, and OpenSSL lets that be left out if it is given beside it.
      rearrange({ priv, pub }) {
        if (priv?.length !== 2 * n || !pub) return { priv, pub };
        const whole = concatBytes([priv, pub]);
        wipe(priv);
        return { priv: whole, pub };
      },
      publicOf: (priv) => priv.slice(2 * n),
      // Any bytes are well formed. Whether they give the root takes as long to learn as to generate a key.
      isPrivate: () => true,
      validate(key, selection) {
        if ((selection & Select.keypair) !== Select.keypair) return true;
        const priv = primitives.privateOf(key.priv.subarray(0, 3 * n));
        const isSame = timingSafeEqual(priv, key.priv);
        wipe(priv);
        return isSame;
      },
    }),
    definePqSignature(set, { sign, verify }, { randomLength: n, hasMu: false }),
  ];
}
