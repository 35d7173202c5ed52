import crypto, { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { der } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  defineKem,
  defineKeyManager,
  defineSignature,
  type KeyFacts,
  ProvenderError,
  param,
  Select,
  timingSafeEqual,
  type Values,
  wipe,
} from '@provender/core/provider';
import { plain, succeeds, unsupported } from '../platform.js';
import { agreement } from './agreement.js';
import { bytesField, common, fieldBytes, fromJwk, generateJwk, PlatformKey } from './platform-key.js';
import { signWhole, verifyWhole } from './signing.js';

/** A type whose keys are plain byte strings. */
interface RawType {
  /** The last is its OID. */
  readonly names: readonly string[];
  /** Its name in a JWK, for those that have one. */
  readonly crv?: string;
  readonly publicSize: number;
  readonly privateSize: number;
  readonly facts: KeyFacts;
  readonly operation: (names: readonly string[]) => AlgorithmDefinition;
}

const keyParams = { pub: param.bytes(), priv: param.bytes(), seed: param.bytes() };
type RawValues = Values<typeof keyParams>;
type RawKey = PlatformKey<RawValues>;

function eddsa(names: readonly string[]): AlgorithmDefinition {
  const params = { instance: param.text(), 'context-string': param.bytes() };
  return defineSignature<RawKey, typeof params>({
    names,
    params,
    check(_, { instance = names[0], 'context-string': context }) {
      if (instance.toUpperCase() !== names[0] || context?.length)
        throw unsupported('EdDSA with a context or a prehash');
    },
    sign: (key, message) => signWhole(null, key.object, message),
    verify: (key, message, signature) => verifyWhole(null, key.object, message, signature),
  });
}

/** What Node.js has had since 24.7. */
interface KemPlatform {
  encapsulate(key: KeyObject): { sharedKey: Uint8Array; ciphertext: Uint8Array };
  decapsulate(key: KeyObject, ciphertext: Uint8Array): Uint8Array;
}

function mlKem(names: readonly string[]): AlgorithmDefinition {
  const platform = crypto as unknown as KemPlatform;
  return defineKem<RawKey, { ikme: ReturnType<typeof param.bytes> }>({
    names,
    params: { ikme: param.bytes() },
    encapsulate(key, { ikme }) {
      if (ikme) throw unsupported('ML-KEM with given randomness');
      const { sharedKey, ciphertext } = platform.encapsulate(key.object);
      return { secret: plain(sharedKey), ciphertext: plain(ciphertext) };
    },
    decapsulate(key, ciphertext) {
      if (ciphertext.length === key.facts['max-size']) return plain(platform.decapsulate(key.object, ciphertext));
      throw new ProvenderError(
        'ERR_DATA_LENGTH',
        `a ciphertext of ${names[0]} must have ${key.facts['max-size']} bytes.`,
      );
    },
  });
}

function curve(crv: string, arc: number, size: number, bits: number): RawType {
  const signs = crv.startsWith('Ed');
  const facts = {
    bits,
    'security-bits': size === 32 ? 128 : 224,
    'max-size': signs ? 2 * size : size,
    ...(signs && { 'mandatory-digest': '' }),
  };
  return {
    names: [crv.toUpperCase(), `1.3.101.${arc}`],
    crv,
    publicSize: size,
    privateSize: size,
    facts,
    operation: signs ? eddsa : agreement,
  };
}

/** FIPS 203, table 3. */
function lattice(rank: number, ciphertextSize: number): RawType {
  const bits = 256 * rank;
  return {
    names: [`ML-KEM-${bits}`, `MLKEM${bits}`, `id-alg-ml-kem-${bits}`, `2.16.840.1.101.3.4.4.${rank - 1}`],
    publicSize: 384 * rank + 32,
    privateSize: 768 * rank + 96,
    facts: { bits, 'security-bits': 64 * rank, 'max-size': ciphertextSize },
    operation: mlKem,
  };
}

function toObject({ names, crv }: RawType, { pub, priv, seed }: RawValues): KeyObject {
  // A JWK is much the quickest way in, but it needs the public key.
  if (crv && pub) return fromJwk({ kty: 'OKP', crv, x: bytesField(pub), ...(priv && { d: bytesField(priv) }) });
  const algorithm = der.sequence(der.oid(names[names.length - 1]));
  const inner = seed && !crv ? der.element(0x80, seed) : priv && der.octetString(priv);
  if (!inner)
    return createPublicKey({
      key: der.sequence(algorithm, pub && der.bitString(pub)) as Buffer,
      format: 'der',
      type: 'spki',
    });
  const wrapped = der.octetString(inner);
  const key = der.sequence(der.integer(0), algorithm, wrapped) as Buffer;
  try {
    return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
  } finally {
    wipe(inner, wrapped, key);
  }
}

function publicOf(type: RawType, secret: RawValues): Uint8Array {
  return plain(
    createPublicKey(toObject(type, secret)).export({ format: 'der', type: 'spki' }).subarray(-type.publicSize),
  );
}

function importKey(type: RawType, { pub, priv, seed }: RawValues, selection: number): RawKey {
  const secret = selection & Select.privateKey && (priv || seed) ? { priv, seed } : undefined;
  const fits = (bytes: Uint8Array | undefined, size: number): boolean => !bytes || bytes.length === size;
  let known = pub;
  const isUsable = succeeds(() => {
    if (!fits(pub, type.publicSize) || !fits(priv, type.privateSize) || (secret && !priv)) return false;
    known ??= secret && publicOf(type, secret);
    return known !== undefined;
  });
  if (!isUsable) throw unsupported(`this ${type.names[0]} key`);
  const parts = { parameters: {}, public: { pub: known }, private: secret };
  return new PlatformKey<RawValues>(parts, type.facts, () => toObject(type, { pub: known, ...secret })).checked();
}

function keyManager(type: RawType): AlgorithmDefinition {
  const { names, crv, facts } = type;
  return defineKeyManager<RawKey, typeof keyParams>({
    ...common,
    names,
    keyParams,
    generate: crv
      ? (_, { selection }): RawKey => {
          if (!(selection & Select.keypair)) throw unsupported('parameters as keys');
          const jwk = generateJwk(crv.toLowerCase());
          const parts = { parameters: {}, public: { pub: fieldBytes(jwk.x) }, private: { priv: fieldBytes(jwk.d) } };
          return new PlatformKey<RawValues>(parts, facts, () => fromJwk(jwk));
        }
      : undefined,
    import: (values, selection) => importKey(type, values, selection),
    validate: ({ parts }, selection) =>
      !(selection & Select.privateKey) ||
      succeeds(() => timingSafeEqual(publicOf(type, parts.private ?? {}), parts.public.pub ?? new Uint8Array(0))),
  });
}

export function rawKeyAlgorithms(): AlgorithmDefinition[] {
  const curves = [
    curve('X25519', 110, 32, 253),
    curve('X448', 111, 56, 448),
    curve('Ed25519', 112, 32, 256),
    curve('Ed448', 113, 57, 456),
  ];
  const lattices = 'encapsulate' in crypto ? [lattice(2, 768), lattice(3, 1088), lattice(4, 1568)] : [];
  return [...curves, ...lattices]
    .filter((type) =>
      succeeds(() => toObject(type, { pub: new Uint8Array(type.publicSize).fill(3) }).type === 'public'),
    )
    .flatMap((type) => [keyManager(type), type.operation(type.names)]);
}
