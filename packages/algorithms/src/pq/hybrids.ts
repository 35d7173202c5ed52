import type { AlgorithmDefinition } from '@provender/core/provider';
import { ecGroup } from '@provender/rules/ec';
import { x448, x25519, xdhGroup } from '@provender/rules/ecx';
import { defineHybridKem, mlKemSets } from '@provender/rules/pq';
import { ecPrimitives } from '../ec/primitives.js';
import { x448Primitives, x25519Primitives } from '../ecx/montgomery-curves.js';
import { mlKemPrimitives } from './ml-kem.js';

/** The hybrid key shares of TLS 1.3: draft-ietf-tls-ecdhe-mlkem. */
export const hybridKemAlgorithms: readonly AlgorithmDefinition[] = [
  { name: 'X25519MLKEM768', index: 1, group: xdhGroup(x25519, x25519Primitives) },
  { name: 'X448MLKEM1024', index: 2, group: xdhGroup(x448, x448Primitives) },
  { name: 'SecP256r1MLKEM768', index: 1, group: ecGroup(256, ecPrimitives) },
  { name: 'SecP384r1MLKEM1024', index: 2, group: ecGroup(384, ecPrimitives) },
].flatMap(({ name, index, group }) =>
  defineHybridKem({ name, group, set: mlKemSets[index], kem: mlKemPrimitives[index] }),
);
