import { type AlgorithmDefinition, copyBytes } from '@provender/core/provider';
import { defineDhkem } from '../dhkem/kem.js';
import type { RawKey } from '../raw-keys/key.js';
import { x448, x25519 } from './montgomery-curves.js';

/** EVP_KEM-X25519(7) and EVP_KEM-X448(7). */
export const ecxKems: readonly AlgorithmDefinition[] = [x25519, x448].map((curve) =>
  defineDhkem<RawKey>({
    names: curve.names,
    suite: () => curve,
    publicBytes: (key) => key.pub,
    privateBytes: (key) => copyBytes(key.priv),
  }),
);
