import { Digest, type LibCtx } from '@provender/core';
import { decodeHex, timingSafeEqual } from '@provender/core/provider';
import { corrupted, type TestName } from './runner.js';

/** Compares a result with its known answer, which may be in hex. */
export type Matches = (result: Uint8Array, answer: Uint8Array | string) => boolean;

/** A cryptographic algorithm self-test: FIPS 140-3 Implementation Guidance, 10.3.A. */
export interface KnownAnswerTest extends TestName {
  /** Matches the labels of the algorithms that may not be used until it has passed. */
  readonly covers: RegExp;
  passes(libctx: LibCtx, matches: Matches): boolean;
}

/** Returns the bytes of a constant. */
export function hexConstant(hex: string): Uint8Array {
  return decodeHex(hex) as Uint8Array;
}

export function matcher(isCorrupt: boolean): Matches {
  return (result, answer) =>
    timingSafeEqual(corrupted(result, isCorrupt), typeof answer === 'string' ? hexConstant(answer) : answer);
}

/** The bytes `first`, `first` + 1 and so on, which most tests take as input. */
export function counting(length: number, first = 0): Uint8Array {
  return Uint8Array.from({ length }, (_, at) => first + at);
}

/** A long answer is kept as its SHA-256. */
export function condensed(libctx: LibCtx, result: Uint8Array): Uint8Array {
  return Digest.fetch(libctx, 'SHA2-256').digest(result);
}
