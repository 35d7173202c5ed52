import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Awaitable,
  defineMac,
  invalidParam,
  type MacState,
  type ParamSpec,
  ProvenderError,
  param,
  wipe,
} from '@provender/core/provider';

function requireKeyLength(name: string, key: Uint8Array, min: number, max: number): void {
  if (key.length >= min && key.length <= max) return;
  const allowed = min === max ? min : `${min} to ${max}`;
  throw new ProvenderError('ERR_KEY_LENGTH', `${name} takes a key of ${allowed} bytes, not ${key.length}.`);
}

/** The checked params of keyed BLAKE2. The salt and the personalization are padded with zeros to their full size. */
export interface Blake2MacSettings {
  readonly size: number;
  readonly salt: Uint8Array;
  readonly personalization: Uint8Array;
}

/** Defines keyed BLAKE2b or BLAKE2s (RFC 7693). The tag has the full size by default: EVP_MAC-BLAKE2(7). */
export function defineBlake2Mac(
  name: 'BLAKE2BMAC' | 'BLAKE2SMAC',
  create: (key: Uint8Array, settings: Blake2MacSettings) => MacState,
): AlgorithmDefinition {
  const [fullSize, arc] = name === 'BLAKE2BMAC' ? [64, 1] : [32, 2];
  const field = param.bytes({ max: fullSize / 4 });
  const padded = (bytes?: Uint8Array): Uint8Array => new Uint8Array(fullSize / 4).map((_, at) => bytes?.[at] ?? 0);
  return defineMac({
    names: [name, `1.3.6.1.4.1.1722.12.2.${arc}`],
    params: { size: param.uint({ min: 1, max: fullSize }), custom: field, salt: field },
    lateParams: [],
    create(key, { size = fullSize, custom, salt }) {
      requireKeyLength(name, key, 1, fullSize);
      return create(key, { size, salt: padded(salt), personalization: padded(custom) });
    },
  });
}

/** KMAC in progress. */
export interface KmacState {
  update(bytes: Uint8Array): unknown;
  /** Returns `size` bytes of KMAC, or of KMACXOF. */
  final(size: number, isXof: boolean): Awaitable<Uint8Array>;
  clone(): KmacState;
  destroy?(): void;
}

/**
 * Defines KMAC (SP 800-185, 4), with OpenSSL's bounds. `create` is called with the customization string and the fetched
 * KECCAK-KMAC sponge. "size" and "xof" may change until `final`: EVP_MAC-KMAC(7).
 */
export function defineKmac(
  strength: 128 | 256,
  create: (key: Uint8Array, custom: Uint8Array, sponge: Digest) => KmacState,
): AlgorithmDefinition {
  const name = `KMAC-${strength}`;
  const params = {
    size: param.uint({ min: 1, max: 2 ** 21 - 1 }),
    xof: param.flag(),
    custom: param.bytes({ max: 512 }),
    properties: param.text(),
  };
  const running = (kmac: KmacState): MacState<typeof params> => ({
    size: strength / 4,
    blockSize: 200 - strength / 4,
    update: (bytes) => kmac.update(bytes),
    final: ({ size = strength / 4, xof = false }) => kmac.final(size, xof),
    clone: () => running(kmac.clone()),
    destroy: () => kmac.destroy?.(),
  });
  return defineMac({
    names: [name, `KMAC${strength}`, `2.16.840.1.101.3.4.2.${strength === 128 ? 19 : 20}`],
    params,
    lateParams: ['size', 'xof'],
    create(key, { custom = new Uint8Array(0), properties }, provider) {
      requireKeyLength(name, key, 4, 512);
      return running(create(key, custom, provider.fetch(Digest, `KECCAK-${name}`, properties)));
    },
  });
}

/**
 * Defines Poly1305 (RFC 8439, 2.5). Two tags under one key reveal it, so the key is wiped when `create` returns and
 * `reset` needs a new one: EVP_MAC-Poly1305(7).
 */
export function definePoly1305(create: (key: Uint8Array) => MacState): AlgorithmDefinition {
  return defineMac({
    names: ['POLY1305'],
    lateParams: [],
    create(key, params: { key?: Uint8Array }) {
      requireKeyLength('POLY1305', key, 32, 32);
      const state = create(key);
      wipe(key);
      delete params.key;
      return state;
    },
  });
}

const unsigned = /* @__PURE__ */ param.uint({ max: 2 ** 32 - 1 });
const siphashSize: ParamSpec<number> = {
  type: unsigned.type,
  read(given) {
    const size = unsigned.read(given, undefined) || 16;
    if (size !== 8 && size !== 16) throw invalidParam(given.key, '8 or 16');
    return size;
  },
};

/** The params of SipHash. As in OpenSSL, 0 stands for the default in each. */
export const siphashParams = { size: siphashSize, 'c-rounds': unsigned, 'd-rounds': unsigned };

/** Defines SipHash. The default is SipHash-2-4 with a tag of 16 bytes: EVP_MAC-Siphash(7). */
export function defineSiphash(
  create: (key: Uint8Array, size: number, compressionRounds: number, finalRounds: number) => MacState,
): AlgorithmDefinition {
  return defineMac({
    names: ['SIPHASH'],
    params: siphashParams,
    lateParams: [],
    create(key, params) {
      requireKeyLength('SIPHASH', key, 16, 16);
      return create(key, params.size ?? 16, params['c-rounds'] || 2, params['d-rounds'] || 4);
    },
  });
}
