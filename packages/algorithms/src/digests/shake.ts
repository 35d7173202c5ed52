import { Keccak } from '@noble/hashes/sha3.js';
import {
  type AlgorithmDefinition,
  type DigestState,
  defineDigest,
  ProvenderError,
  param,
  type Values,
} from '@provender/core/provider';

const outputLength = param.uint({ max: 2 ** 31 - 1 });
const xofParams = { xoflen: outputLength, size: outputLength };

/** "size" is another name for "xoflen", which wins if both are set. */
function lengthOf({ xoflen, size }: Values<typeof xofParams>, byDefault: number | undefined): number | undefined {
  return xoflen ?? size ?? byDefault;
}

class XofState implements DigestState<typeof xofParams> {
  readonly #sponge: Keccak;
  readonly #defaultLength: number | undefined;

  constructor(sponge: Keccak, defaultLength: number | undefined) {
    this.#sponge = sponge;
    this.#defaultLength = defaultLength;
  }

  update(bytes: Uint8Array): void {
    this.#sponge.update(bytes);
  }

  final(params: Values<typeof xofParams>): Uint8Array {
    const length = lengthOf(params, this.#defaultLength);
    if (length !== undefined) return this.squeeze(length);
    throw new ProvenderError('ERR_PARAM_MISSING', 'SHAKE has no default output length: set the param "xoflen".');
  }

  squeeze(length: number): Uint8Array {
    return this.#sponge.xof(length);
  }

  clone(): XofState {
    return new XofState(this.#sponge.clone(), this.#defaultLength);
  }

  destroy(): void {
    this.#sponge.destroy();
  }
}

/** The domain bits of FIPS 202, 6.2 and SP 800-185, 3.3, with the first bit of the padding. */
const SHAKE_SUFFIX = 0x1f;
const CSHAKE_SUFFIX = 0x04;

function xof(names: readonly string[], strength: number, suffix: number, defaultLength?: number): AlgorithmDefinition {
  const rate = 200 - strength / 4;
  return defineDigest({
    names,
    size: defaultLength ?? 0,
    blockSize: rate,
    xof: true,
    algidAbsent: suffix === SHAKE_SUFFIX,
    params: xofParams,
    getParams(params) {
      const length = lengthOf(params, defaultLength);
      return { xoflen: length, size: length };
    },
    create: () => new XofState(new Keccak(rate, suffix, 0, true), defaultLength),
  });
}

/** FIPS 202: EVP_MD-SHAKE(7). As in OpenSSL 3.4 and later, the caller must choose the output's length. */
export const shakeDigests: readonly AlgorithmDefinition[] = [
  xof(['SHAKE-128', 'SHAKE128', '2.16.840.1.101.3.4.2.11'], 128, SHAKE_SUFFIX),
  xof(['SHAKE-256', 'SHAKE256', '2.16.840.1.101.3.4.2.12'], 256, SHAKE_SUFFIX),
];

/** The sponges under KMAC (SP 800-185): EVP_MD-KECCAK-KMAC(7). */
export const keccakKmacDigests: readonly AlgorithmDefinition[] = [
  xof(['KECCAK-KMAC-128', 'KECCAK-KMAC128'], 128, CSHAKE_SUFFIX, 32),
  xof(['KECCAK-KMAC-256', 'KECCAK-KMAC256'], 256, CSHAKE_SUFFIX, 64),
];
