import { bigintToBytes, bytesToBigint, der } from '@provender/asn1';
import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineSignature,
  invalidParam,
  type ProviderContext,
  param,
  type Values,
} from '@provender/core/provider';
import { fetchDigest } from '../digests/index.js';
import { decodeSignature, encodeSignature } from '../dss/der.js';
import { randomNonces } from '../dss/nonces.js';
import { mod, modInverse, randomScalar } from '../integers/index.js';
import { wrongHashLength } from '../signatures/index.js';
import type { EcArithmetic, EcKey } from './key.js';
import { sm2Names } from './names.js';
import { coordinateBytes } from './points.js';

/** The length of "distid" in bits must fit two bytes. It is empty unless given, as in OpenSSL. */
const sm2Params = { digest: param.text(), properties: param.text(), distid: param.bytes({ max: 8190 }) };

function fetchSm3({ digest = 'SM3', properties }: Values<typeof sm2Params>, provider: ProviderContext): Digest {
  const fetched = fetchDigest({ digest, properties }, provider);
  if (!fetched.is('SM3')) throw invalidParam('digest', 'SM3 for an SM2 signature');
  return fetched;
}

/** Z of GB/T 32918.2, 5.5, which ties a signature to its signer. */
function identityHash({ curve, point }: EcKey, identity: Uint8Array, sm3: Digest): Uint8Array {
  return sm3.digest(
    concatBytes([
      bigintToBytes(BigInt(8 * identity.length), 2),
      identity,
      bigintToBytes(curve.a, curve.fieldLength),
      bigintToBytes(curve.b, curve.fieldLength),
      coordinateBytes(curve, curve.domain.generator),
      coordinateBytes(curve, point),
    ]),
  );
}

/** GB/T 32918.2, 6.1. */
function sign(
  arithmetic: EcArithmetic,
  { curve, secret }: EcKey,
  hash: Uint8Array,
  provider: ProviderContext,
): Uint8Array {
  const { order } = curve;
  const nonces = randomNonces({ order, secret, hash }, arithmetic.sha512, provider);
  for (;;) {
    const nonce: bigint = nonces.next().value;
    const r = (bytesToBigint(hash) + arithmetic.multiplyBase(curve, nonce).x) % order;
    // s = (b(1 + d))^-1 · (bk - bdr): the blind b keeps the key out of an inversion whose time varies.
    const blind = randomScalar(provider.libctx, order);
    const inverse = modInverse((blind * (1n + secret)) % order, order) as bigint;
    const s = mod(inverse * (blind * nonce - ((blind * secret) % order) * r), order);
    if (r !== 0n && r + nonce !== order && s !== 0n) return encodeSignature({ r, s });
  }
}

/** GB/T 32918.2, 7.1. */
function verify(arithmetic: EcArithmetic, key: EcKey, hash: Uint8Array, signature: Uint8Array): boolean {
  const { curve } = key;
  const pair = decodeSignature(signature, curve.order);
  if (!pair) return false;
  const t = (pair.r + pair.s) % curve.order;
  const x = t === 0n ? undefined : arithmetic.combine(key, pair.s, t);
  return x !== undefined && (bytesToBigint(hash) + x) % curve.order === pair.r;
}

/** EVP_SIGNATURE-SM2(7). */
export function defineSm2Signature(arithmetic: EcArithmetic): AlgorithmDefinition {
  return defineSignature<EcKey, typeof sm2Params>({
    names: sm2Names,
    params: sm2Params,
    fixedParams: ['distid'],
    gettable: { 'algorithm-id': param.bytes(), 'digest-size': param.uint() },
    getParams: (_key, params, provider) => ({
      'algorithm-id': der.sequence(der.oid('1.2.156.10197.1.501')),
      'digest-size': fetchSm3(params, provider).size,
    }),
    check(key, params, purpose, provider) {
      if (purpose.startsWith('sign')) key.requirePair('sign');
      fetchSm3(params, provider);
      if (params.distid?.length && purpose.endsWith('-digest')) {
        provider.libctx.warn(
          'WARN_PARAM_IGNORED',
          'SM2 ignores "distid" when given a hash, which must already cover it.',
        );
      }
    },
    prehash(key, params, provider) {
      const sm3 = fetchSm3(params, provider);
      return sm3.newCtx().update(identityHash(key, params.distid ?? new Uint8Array(), sm3));
    },
    signDigest(key, hash, params, provider) {
      const sm3 = fetchSm3(params, provider);
      if (hash.length !== sm3.size) throw wrongHashLength(sm3, hash);
      return sign(arithmetic, key, hash, provider);
    },
    verifyDigest: (key, hash, signature, params, provider) =>
      hash.length === fetchSm3(params, provider).size && verify(arithmetic, key, hash, signature),
  });
}
