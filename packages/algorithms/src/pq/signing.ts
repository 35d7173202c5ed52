import { der } from '@provender/asn1';
import { randomBytes } from '@provender/core';
import { concatBytes, copyBytes, type ProviderContext, param, type Values, wipe } from '@provender/core/provider';

/** The params that ML-DSA and SLH-DSA share, for a scheme that takes `randomLength` bytes of randomness. */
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

/** M′ of FIPS 204, algorithm 2 and FIPS 205, algorithm 22. */
export function encodeMessage(message: Uint8Array, params: SigningValues): Uint8Array {
  if (params['message-encoding'] === false) return message;
  const context = params['context-string'] ?? new Uint8Array();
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

/** The part of a signature's definition that answers "algorithm-id". */
export function identifiedBy(oid: string) {
  return {
    gettable: { 'algorithm-id': param.bytes() },
    getParams: () => ({ 'algorithm-id': der.sequence(der.oid(oid)) }),
  };
}
