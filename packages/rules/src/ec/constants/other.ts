import { secCurves } from './sec.js';
import type { CurveTable } from './table.js';

/** WAP-261-WTLS, which repeats three curves of SEC 2 under its own OIDs, and GB/T 32918.5. */
export const otherCurves: CurveTable = {
  'wap-wsg-idm-ecid-wtls6': secCurves.secp112r1,
  'wap-wsg-idm-ecid-wtls7': secCurves.secp160r2,
  'wap-wsg-idm-ecid-wtls8': {
    p: 'fffffffffffffffffffffffffde7',
    a: '0',
    b: '3',
    x: '1',
    y: '2',
    order: '100000000000001ecea551ad837e9',
  },
  'wap-wsg-idm-ecid-wtls9': {
    p: 'fffffffffffffffffffffffffffffffffffc808f',
    a: '0',
    b: '3',
    x: '1',
    y: '2',
    order: '100000000000000000001cdc98ae0e2de574abf33',
  },
  'wap-wsg-idm-ecid-wtls12': {
    p: 'ffffffffffffffffffffffffffffffff000000000000000000000001',
    a: 'fffffffffffffffffffffffffffffffefffffffffffffffffffffffe',
    b: 'b4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4',
    x: 'b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21',
    y: 'bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34',
    order: 'ffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3d',
  },
  SM2: {
    p: 'fffffffeffffffffffffffffffffffffffffffff00000000ffffffffffffffff',
    a: 'fffffffeffffffffffffffffffffffffffffffff00000000fffffffffffffffc',
    b: '28e9fa9e9d9f5e344d5a9e4bcf6509a7f39789f515ab8f92ddbcbd414d940e93',
    x: '32c4ae2c1f1981195f9904466a39c9948fe30bbff2660be1715a4589334c74c7',
    y: 'bc3736a2f4f6779c59bdcee36b692153d0a9877cc62a474002df32e52139f0a0',
    order: 'fffffffeffffffffffffffffffffffff7203df6b21c6052b53bbf40939d54123',
  },
};
