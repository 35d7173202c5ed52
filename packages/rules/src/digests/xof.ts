import {
  type AlgorithmDefinition,
  type Awaitable,
  type DigestState,
  defineDigest,
  ProvenderError,
  param,
} from '@provender/core/provider';
import { digestFacts } from './facts.js';

/** An extendable-output function in progress. */
export interface XofState {
  update(bytes: Uint8Array): unknown;
  /** Returns the next bytes of the output. No `update` follows it. */
  squeeze(length: number): Awaitable<Uint8Array>;
  /** Returns an independent copy, which continues the output from the same place. */
  clone(): XofState;
  /** Wipes the state. */
  destroy?(): void;
}

/**
 * Defines SHAKE-128, SHAKE-256 or a sponge of KMAC from a function that starts it. As in OpenSSL 3.4 and later, SHAKE
 * has no default length of output: EVP_MD-SHAKE(7).
 */
export function defineXof(name: string, create: () => XofState): AlgorithmDefinition {
  const facts = digestFacts(name);
  const byDefault = facts.size || undefined;
  const length = param.uint({ max: 2 ** 31 - 1 });
  const params = { xoflen: length, size: length };
  const running = (xof: XofState): DigestState<typeof params> => ({
    update: (bytes) => xof.update(bytes),
    squeeze: (count) => xof.squeeze(count),
    final({ xoflen = byDefault }) {
      if (xoflen !== undefined) return xof.squeeze(xoflen);
      throw new ProvenderError('ERR_PARAM_MISSING', 'SHAKE has no default output length: set the param "xoflen".');
    },
    clone: () => running(xof.clone()),
    destroy: () => xof.destroy?.(),
  });
  return defineDigest({
    ...facts,
    params,
    // "size" is another name for "xoflen". The later call wins, and within one call "xoflen" does.
    check(changed, provider) {
      const { size, xoflen = size } = changed;
      if (size !== undefined && size !== xoflen) {
        provider.libctx.warn(
          'WARN_PARAM_IGNORED',
          `${facts.names[0]} ignores "size" beside another "xoflen": give one.`,
        );
      }
      if (xoflen !== undefined) changed.xoflen = xoflen;
    },
    getParams: ({ xoflen = byDefault }) => ({ xoflen, size: xoflen }),
    create: () => running(create()),
  });
}
