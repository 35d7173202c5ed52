import {
  constants,
  createHmac,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
  type RsaPrivateKey,
  verify,
} from 'node:crypto';
import { bigintToBytes } from '@provender/asn1';
import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  decryptFailed,
  type ProviderContext,
  Select,
  timingSafeEqual,
} from '@provender/core/provider';
import { findOwnDigest } from '@provender/rules/digests';
import { modPow } from '@provender/rules/integers';
import { jwkToParams, paramsToJwk } from '@provender/rules/jwk';
import {
  defineRsaCipher,
  defineRsaKem,
  defineRsaKeys,
  defineRsaSignatures,
  exportRsaKey,
  isUsableRsaKey,
  type OaepScheme,
  type PaddingDigests,
  type RsaCipherPrimitives,
  type RsaGeneration,
  type RsaKey,
  type RsaKeyValues,
  type RsaPrimitives,
  type RsaVerify,
  unsoundRsaKey,
} from '@provender/rules/rsa';
import { type PlatformHash, platformHashes } from '../hashes.js';
import { LARGEST_CALL, plain, succeeds, unsupported } from '../platform.js';
import { fromJwk, generateJwk } from './platform-key.js';

/** The rules pass a key that is not usable to no primitive, so such a key needs no `object`. */
interface NodeRsaKey extends RsaKey {
  readonly object: KeyObject;
}

// Raw RSA goes through `publicEncrypt` and `privateDecrypt`: Deno refuses RSA_NO_PADDING in the other two functions.
const raw: RsaPrimitives<NodeRsaKey> = {
  backend: 'node:crypto',
  describe: (key) => key,
  publicRaw: ({ object }, block) => plain(publicEncrypt({ key: object, padding: constants.RSA_NO_PADDING }, block)),
  privateRaw({ object }, block) {
    try {
      return plain(privateDecrypt({ key: object, padding: constants.RSA_NO_PADDING }, block));
    } catch {
      // Bun and Deno throw when their own check of the result fails.
      throw unsoundRsaKey();
    }
  },
};

/**
 * Whether the platform computes with a key that it has imported. Some runtimes import a long exponent, or primes that
 * do not make up the modulus, and then fail or answer `false`. Only such unusual keys are tried.
 */
function isAccepted(key: NodeRsaKey): boolean {
  const { n, e, bits, size, factors, object } = key;
  const two = bigintToBytes(2n, size);
  const isUsual = bits >= 2048 && bits <= 8192 && e < 2n ** 32n;
  if (!isUsual && !timingSafeEqual(raw.publicRaw?.(key, two) ?? two, bigintToBytes(modPow(2n, e, n), size)))
    return false;
  if (factors.length === 0 || factors[0].prime * factors[1].prime === n) return true;
  return privateDecrypt({ key: object, padding: constants.RSA_NO_PADDING }, two).length === size;
}

function adopt(key: RsaKey): NodeRsaKey {
  if (!isUsableRsaKey(key)) return key as NodeRsaKey;
  const isPrivate = key.d !== undefined;
  if (isPrivate && key.factors.length !== 2) throw unsupported('RSA keys with other than two known primes');
  try {
    const jwk = paramsToJwk('RSA', exportRsaKey(key, Select.keypair), isPrivate ? 'private' : 'public');
    const adopted = { ...key, object: fromJwk(jwk) };
    if (key.bits >= 512 && isAccepted(adopted)) return adopted;
  } catch {
    // The platform's reason may quote the key.
  }
  throw unsupported('this RSA key');
}

function generate({ bits, e, primes }: RsaGeneration): RsaKeyValues {
  // The platform follows FIPS 186 only from 2048 bits, and rounds odd sizes down.
  if (bits < 2048 || bits % 2 === 1 || primes > 2 || e < 65_537n || e >= 2n ** 32n) {
    throw unsupported('generating such an RSA key');
  }
  return jwkToParams(generateJwk('rsa', { modulusLength: bits, publicExponent: Number(e) })) as RsaKeyValues;
}

/**
 * Returns the platform's name for a padding's digest, if its own paddings can be used: for SHA-1, SHA-2 and SHA-3, with
 * the same digest for MGF1, and unless a query chooses another provider's.
 */
function hashId(
  { digest, mgf1 = digest }: Partial<PaddingDigests>,
  query: string | undefined,
  provider: ProviderContext,
): string | undefined {
  const { name, provider: source } = digest as Digest;
  if (mgf1 !== digest && (mgf1?.name !== name || mgf1.provider !== source)) return undefined;
  const id = findOwnDigest(provider, name, query) && platformHashes().get(name)?.id;
  return id?.startsWith('sha') ? id : undefined;
}

/** A fast path. Signing has none: raw RSA is as quick, and lets the rules check the result with no second hash. */
const verifyMessage: RsaVerify<NodeRsaKey> = ({ object }, message, signature, scheme, provider) => {
  const id = hashId(scheme, scheme.params.properties, provider);
  if (!id || scheme.padding === 'x931' || message.length > LARGEST_CALL) return undefined;
  // Options go with a key only where they are needed: Node.js 24 takes 10 µs to find that an object is no `KeyObject`.
  if (scheme.padding !== 'pss') return succeeds(() => verify(id, message, object, signature));
  const saltLength = scheme.isAutomatic ? constants.RSA_PSS_SALTLEN_AUTO : scheme.saltLength;
  const key = { key: object, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
  return succeeds(() => verify(id, message, key, signature));
};

function oaepOptions({ object }: NodeRsaKey, scheme: OaepScheme, provider: ProviderContext): RsaPrivateKey | undefined {
  const oaepHash = hashId(scheme, scheme.query, provider);
  const label = scheme.label.length > 0 && { oaepLabel: scheme.label };
  return oaepHash ? { key: object, padding: constants.RSA_PKCS1_OAEP_PADDING, oaepHash, ...label } : undefined;
}

const cipher: Partial<RsaCipherPrimitives<NodeRsaKey>> = {
  encrypt(key, plaintext, scheme, provider) {
    const pkcs1 = scheme.padding === 'pkcs1' ? { key: key.object, padding: constants.RSA_PKCS1_PADDING } : undefined;
    const options = scheme.padding === 'oaep' ? oaepOptions(key, scheme, provider) : pkcs1;
    return options && plain(publicEncrypt(options, plaintext));
  },
  // The platform removes OAEP padding in constant time, which JavaScript cannot promise.
  decryptOaep(key, block, scheme, provider) {
    const options = oaepOptions(key, scheme, provider);
    try {
      return options && plain(privateDecrypt(options, block));
    } catch {
      throw decryptFailed();
    }
  },
  rejectionHashes: {
    sha256: (bytes) => (platformHashes().get('SHA2-256') as PlatformHash).digest(bytes),
    hmacSha256: (key, bytes) => plain(createHmac('sha256', key).update(bytes).digest()),
  },
};

/** Returns RSA and RSA-PSS keys and the operations on them, if the platform has raw RSA. */
export function rsaAlgorithms(): AlgorithmDefinition[] {
  const probe = (): boolean => {
    const object = fromJwk({ kty: 'RSA', n: '_'.repeat(344), e: 'AQAB' });
    return (
      publicEncrypt({ key: object, padding: constants.RSA_NO_PADDING }, new Uint8Array(258).fill(1)).length === 258
    );
  };
  if (!succeeds(probe)) return [];
  return [
    ...defineRsaKeys({ generate, adopt }),
    ...defineRsaSignatures({ ...raw, verify: verifyMessage }),
    defineRsaCipher({ ...raw, ...cipher }),
    defineRsaKem(raw),
  ];
}
