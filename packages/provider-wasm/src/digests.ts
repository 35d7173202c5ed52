import {
  type AlgorithmDefinition,
  type DigestSpec,
  type DigestState,
  defineDigest,
  ProvenderError,
  param,
} from '@provender/core/provider';
import {
  createBLAKE2b,
  createBLAKE2s,
  createKeccak,
  createRIPEMD160,
  createSHA1,
  createSHA3,
  createSHA224,
  createSHA256,
  createSHA384,
  createSHA512,
  createSM3,
  type IHasher,
} from 'hash-wasm';
import { SharedHasher } from './shared-hasher.js';
import { unsupported } from './unsupported.js';

type Define = (facts: DigestSpec, shared: SharedHasher) => AlgorithmDefinition;
type Row = readonly [names: readonly string[], hasher: Promise<IHasher>, define: Define];

const NIST = '2.16.840.1.101.3.4.2';

const plain: Define = (facts) => defineDigest(facts);

function sha(micalg?: string): Define {
  return (facts) => defineDigest({ ...facts, algidAbsent: true, micalg });
}

/** BLAKE2 mixes the output's length into its first state (RFC 7693, 2.5). */
function keepingSize(state: DigestState, size: number): DigestState {
  return {
    ...state,
    clone: () => keepingSize(state.clone?.() as DigestState, size),
    setParams(changed) {
      if ((changed.size ?? size) === size) return;
      throw new ProvenderError('ERR_BAD_STATE', 'the param "size" of BLAKE2 must be set before the first input.');
    },
  };
}

/** hash-wasm fixes the output's length when it makes an instance, which it cannot do synchronously. */
const blake2: Define = ({ names, size: fullSize, blockSize, digest }, shared) =>
  defineDigest({
    names,
    size: fullSize,
    blockSize,
    digest,
    params: { size: param.uint({ min: 1, max: fullSize }) },
    getParams: ({ size = fullSize }) => ({ size }),
    create({ size = fullSize }) {
      if (size !== fullSize) throw unsupported('BLAKE2 with a shorter output');
      return keepingSize(shared.open(), size);
    },
  });

function rows(): Row[] {
  return [
    [['SHA1', 'SHA-1', 'SSL3-SHA1', '1.3.14.3.2.26'], createSHA1(), sha('sha-1')],
    [['SHA2-224', 'SHA-224', 'SHA224', `${NIST}.4`], createSHA224(), sha('sha-224')],
    [['SHA2-256', 'SHA-256', 'SHA256', `${NIST}.1`], createSHA256(), sha('sha-256')],
    [['SHA2-384', 'SHA-384', 'SHA384', `${NIST}.2`], createSHA384(), sha('sha-384')],
    [['SHA2-512', 'SHA-512', 'SHA512', `${NIST}.3`], createSHA512(), sha('sha-512')],
    ...([224, 256, 384, 512] as const).flatMap((bits, index): Row[] => [
      [[`SHA3-${bits}`, `${NIST}.${7 + index}`], createSHA3(bits), sha()],
      [[`KECCAK-${bits}`], createKeccak(bits), sha()],
    ]),
    [['BLAKE2S-256', 'BLAKE2s256', '1.3.6.1.4.1.1722.12.2.2.8'], createBLAKE2s(256), blake2],
    [['BLAKE2B-512', 'BLAKE2b512', '1.3.6.1.4.1.1722.12.2.1.16'], createBLAKE2b(512), blake2],
    [['RIPEMD-160', 'RIPEMD160', 'RIPEMD', 'RMD160', '1.3.36.3.2.1'], createRIPEMD160(), plain],
    [['SM3', '1.2.156.10197.1.401'], createSM3(), plain],
  ];
}

/** The digests of fixed length, with an instance of hash-wasm for each. */
export async function digests(): Promise<AlgorithmDefinition[]> {
  const definitions = rows().map(async ([names, pending, define]) => {
    const hasher = await pending;
    const shared = new SharedHasher(hasher);
    const { digestSize: size, blockSize } = hasher;
    return define(
      { names, size, blockSize, create: () => shared.open(), digest: (bytes) => shared.digest(bytes) },
      shared,
    );
  });
  return Promise.all(definitions);
}
