import { der } from '@provender/asn1';
import { randomBytes } from '@provender/core';
import {
  concatBytes,
  copyBytes,
  invalidParam,
  type ProviderContext,
  param,
  type Values,
  wipe,
} from '@provender/core/provider';
import type { RawKeyFacts } from '../raw-keys/key-manager.js';

/** Returns the params that ML-DSA and SLH-DSA share, for a scheme that takes `randomLength` bytes of randomness. */
export function signingParams(randomLength: number) {
  return {
    'context-string': param.bytes({ max: 255 }),
    /** 0 signs the message as it is, for tests and for callers that do the encoding of a pre-hash variant. */
    'message-encoding': param.flag(),
    deterministic: param.flag(),
    'test-entropy': param.bytes({ min: randomLength, max: randomLength }),
  };
}

type SigningValues = Values<ReturnType<typeof signingParams>>;

/** Returns M′ of FIPS 204, algorithm 2 and FIPS 205, algorithm 22, unless the params say that the caller encoded it. */
export function encodeMessage(message: Uint8Array, params: SigningValues & { mu?: boolean }): Uint8Array {
  const context = params['context-string'] ?? new Uint8Array();
  if (params.mu || params['message-encoding'] === false) {
    if (context.length === 0) return message;
    // The signature would not be bound to the context.
    throw invalidParam('context-string', 'empty with "mu" or a "message-encoding" of 0: put it in what you encode');
  }
  return concatBytes([Uint8Array.of(0, context.length), context, message]);
}

/** Signs with the randomness that the params ask for, which is `false` for the deterministic variant. */
export function withRandomness(
  params: SigningValues,
  length: number,
  provider: ProviderContext,
  sign: (randomness: Uint8Array | false) => Uint8Array,
): Uint8Array {
  const given = params['test-entropy'];
  const randomness = given ? copyBytes(given) : !params.deterministic && randomBytes(provider.libctx, length);
  try {
    return sign(randomness);
  } finally {
    wipe(randomness);
  }
}

/** Returns the part of a signature's definition that names it and answers "algorithm-id". */
export function identifiedBy({ names }: RawKeyFacts) {
  return {
    names,
    gettable: { 'algorithm-id': param.bytes() },
    getParams: () => ({ 'algorithm-id': der.sequence(der.oid(names[names.length - 1])) }),
  };
}
