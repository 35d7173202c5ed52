import { type AlgorithmDefinition, defineKdf, param, required, wipe } from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { wrongLength } from '@provender/rules/kdfs';
import { hashParts } from '../derivation/blocks.js';

/** The password is repeated to this many bytes. */
const EXPANDED_LENGTH = 2 ** 20;

/**
 * The key of an SNMPv3 user for one engine (RFC 3414, A.2 and RFC 7860, 9.3). It needs "digest", "pass" and the engine's
 * ID "eid", and returns at most the digest's size. It is too fast to protect a weak password: EVP_KDF-SNMPKDF(7).
 */
export const snmpKdf: AlgorithmDefinition = defineKdf({
  names: ['SNMPKDF'],
  params: { ...digestParams, pass: param.bytes({ min: 8, max: EXPANDED_LENGTH }), eid: param.bytes() },
  check: checkDigest,
  size: (params, provider) => (params.digest === undefined ? undefined : fetchDigest(params, provider).size),
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const [pass, engineId] = [required(params, 'pass'), required(params, 'eid')];
    if (length > digest.size) throw wrongLength('SNMPKDF', `at most ${digest.size}`, length);
    const expanded = new Uint8Array(EXPANDED_LENGTH);
    expanded.set(pass);
    for (let filled = pass.length; filled < EXPANDED_LENGTH; filled *= 2) expanded.copyWithin(filled, 0, filled);
    const userKey = digest.digest(expanded);
    const localKey = hashParts(digest, [userKey, engineId, userKey]);
    const output = new Uint8Array(localKey.subarray(0, length));
    wipe(expanded, userKey, localKey);
    return output;
  },
});
