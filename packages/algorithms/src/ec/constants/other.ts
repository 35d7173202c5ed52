import type { CurveTable } from './table.js';

/** WAP-261-WTLS, which repeats three curves of SEC 2 under its own OIDs, and GB/T 32918.5. */
export const otherCurves: CurveTable = {
  'wap-wsg-idm-ecid-wtls6': {
    p: 'db7c2abf62e35e668076bead208b',
    a: 'db7c2abf62e35e668076bead2088',
    b: '659ef8ba043916eede8911702b22',
    x: '9487239995a5ee76b55f9c2f098',
    y: 'a89ce5af8724c0a23e0e0ff77500',
    order: 'db7c2abf62e35e7628dfac6561c5',
    seed: '00f50b028e4d696e676875615175290472783fb1',
  },
  'wap-wsg-idm-ecid-wtls7': {
    p: 'fffffffffffffffffffffffffffffffeffffac73',
    a: 'fffffffffffffffffffffffffffffffeffffac70',
    b: 'b4e134d3fb59eb8bab57274904664d5af50388ba',
    x: '52dcb034293a117e1f4ff11b30f7199d3144ce6d',
    y: 'feaffef2e331f296e071fa0df9982cfea7d43f2e',
    order: '100000000000000000000351ee786a818f3a1a16b',
    seed: 'b99b99b099b323e02709a4d696e6768756151751',
  },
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
