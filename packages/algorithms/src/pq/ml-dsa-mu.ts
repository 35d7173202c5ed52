import { der } from '@provender/asn1';
import { Digest, type DigestCtx } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DigestState,
  defineDigest,
  invalidParam,
  ProvenderError,
  param,
  required,
} from '@provender/core/provider';
import { digestParams, findDigestFacts } from '@provender/rules/digests';
import { mlDsaSets } from '@provender/rules/pq';

const MU_LENGTH = 64;

const muParams = {
  pub: param.bytes(),
  'context-string': param.bytes({ max: 255 }),
  ...digestParams,
  xoflen: param.uint({ min: MU_LENGTH, max: MU_LENGTH }),
};

/** Returns the DER of the OID of a digest of HashML-DSA, and the length of its hash: FIPS 204, algorithm 4. */
function prehashOf(name: string): { oid: Uint8Array; length: number } {
  const facts = findDigestFacts(name);
  if (!facts?.oid || !/^SHA([23]|KE)-\d+$/.test(facts.names[0])) {
    throw invalidParam('digest', 'SHA-224, SHA-256, SHA-384, SHA-512, a SHA-3 digest or a SHAKE');
  }
  return { oid: der.oid(facts.oid), length: facts.xof ? 200 - facts.blockSize : facts.size };
}

/** `due` is the length that the input must have, if it is a hash. */
function running(shake: DigestCtx, due: number | undefined, taken: number): DigestState<typeof muParams> {
  let length = taken;
  return {
    update(bytes) {
      shake.update(bytes);
      length += bytes.length;
    },
    final() {
      if (due === undefined || length === due) return shake.final(MU_LENGTH);
      throw new ProvenderError(
        'ERR_DATA_LENGTH',
        `with this "digest", ML-DSA-MU takes a hash of ${due} bytes, not ${length}.`,
      );
    },
    clone: () => running(shake.dup(), due, length),
    destroy: () => shake.dispose(),
  };
}

/**
 * The digest that computes μ of FIPS 204, algorithm 7, which ML-DSA signs and verifies with its param "mu". It needs the
 * public key as "pub". With "digest" it computes the μ of HashML-DSA, and its input is the hash: EVP_MD-ML-DSA-MU(7).
 */
export const mlDsaMuDigest: AlgorithmDefinition = defineDigest({
  names: ['ML-DSA-MU'],
  size: MU_LENGTH,
  blockSize: 136,
  algidAbsent: true,
  params: muParams,
  lateParams: ['xoflen'],
  check({ pub, digest }) {
    if (pub && !mlDsaSets.some(({ lengths }) => lengths.pub === pub.length)) {
      throw invalidParam('pub', 'an ML-DSA public key of 1312, 1952 or 2592 bytes');
    }
    if (digest !== undefined) prehashOf(digest);
  },
  create(params, provider) {
    const { 'context-string': context = new Uint8Array(), digest, properties } = params;
    const shake256 = provider.fetch(Digest, 'SHAKE-256', properties);
    const keyHash = shake256.digest(required(params, 'pub'), { xoflen: 64 });
    const prehash = digest === undefined ? undefined : prehashOf(digest);
    const shake = shake256
      .newCtx()
      .update(keyHash)
      .update(Uint8Array.of(prehash ? 1 : 0, context.length))
      .update(context);
    return running(prehash ? shake.update(prehash.oid) : shake, prehash?.length, 0);
  },
});
