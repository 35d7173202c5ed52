import type { LibCtx } from '@provender/core';
import { ProvenderError, warnOfUnknownOptions } from '@provender/core/provider';
import { findDigestFacts } from '../digests/index.js';

/** The members of a WebCrypto algorithm that matter when a JWK is imported. */
export interface WebAlgorithm {
  readonly name?: string | undefined;
  readonly hash?: string | undefined;
  readonly namedCurve?: string | undefined;
}

const IMPORT_MEMBERS = ['name', 'hash', 'namedCurve'] as const;
/** WebCrypto programs often use one object to generate, import and operate, so these draw no warning. */
const OTHER_MEMBERS = ['modulusLength', 'publicExponent', 'saltLength', 'label', 'public', 'context'];

/** Advanced: returns WebCrypto's name for a digest. A digest that WebCrypto lacks keeps its name, and is refused there. */
export function webHashName(digest: string | undefined): string | undefined {
  return digest && (findDigestFacts(digest)?.webCryptoName ?? digest);
}

/**
 * Advanced: reads a WebCrypto `AlgorithmIdentifier`, in which the algorithm and its hash may each be a name or an
 * object. A misspelt member throws `ERR_PARAM_UNKNOWN`, since a default would replace it. Other unknown members warn.
 */
export function readWebAlgorithm(libctx: LibCtx, call: string, algorithm: unknown): WebAlgorithm {
  const given = (typeof algorithm === 'string' ? { name: algorithm } : (algorithm ?? {})) as Record<string, unknown>;
  const missing = IMPORT_MEMBERS.filter((member) => given[member] === undefined);
  warnOfUnknownOptions(libctx, call, given, [...IMPORT_MEMBERS, ...OTHER_MEMBERS], missing);
  const members = [given.name, (given.hash as WebAlgorithm | undefined)?.name ?? given.hash, given.namedCurve];
  if (members.some((member) => member !== undefined && typeof member !== 'string')) {
    throw new ProvenderError('ERR_INVALID_ARGUMENT', `${call}: an algorithm, its hash and its curve must have names.`);
  }
  const [name, hash, namedCurve] = members as (string | undefined)[];
  return { name, hash: webHashName(hash), namedCurve };
}
