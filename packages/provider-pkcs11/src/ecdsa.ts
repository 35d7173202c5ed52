import { signatureToDer } from '@provender/asn1';
import { type AlgorithmDefinition, defineSignature, ProvenderError, param } from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { wrongHashLength } from '@provender/rules/signatures';
import { MechanismType } from './cryptoki.js';
import { privateObjectOf, type TokenKey, verifyOnHost } from './token-key.js';

const ecdsaParams = { ...digestParams, 'nonce-type': param.uint() };

/** ECDSA on a token, which sees only the hash. The context's other providers hash and verify. */
export const ecdsa: AlgorithmDefinition = defineSignature<TokenKey, typeof ecdsaParams>({
  names: ['ECDSA'],
  params: ecdsaParams,
  defaults: (_key, purpose) => (purpose.endsWith('-digest') ? {} : { digest: 'SHA2-256' }),
  check(_key, params, purpose, provider) {
    checkDigest(params, provider);
    if (params['nonce-type'] && purpose.startsWith('sign')) {
      throw new ProvenderError('ERR_UNSUPPORTED', 'a token chooses its own nonces: leave "nonce-type" out.');
    }
  },
  prehash: (_key, params, provider) => fetchDigest(params, provider).newCtx(),
  signDigest(key, hash, params, provider) {
    const digest = params.digest === undefined ? undefined : fetchDigest(params, provider);
    if (digest && digest.size !== hash.length) throw wrongHashLength(digest, hash);
    if (hash.length === 0) throw new ProvenderError('ERR_DATA_LENGTH', 'a hash to sign must have at least one byte.');
    // ECDSA uses only the leftmost bits, and some tokens refuse more.
    const size = Math.ceil(key.publicHalf.bits / 8);
    const mechanism = { mechanism: MechanismType.ecdsa };
    return signatureToDer(privateObjectOf(key).sign(mechanism, hash.subarray(0, size), key.publicHalf.maxSize));
  },
  verifyDigest: verifyOnHost,
});
