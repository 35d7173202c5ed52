import type { RawKeyFacts } from '../raw-keys/key-manager.js';

/** The curve ax² + y² = 1 + dx²y² modulo p, whose generator (Gx, Gy) has the order n and the cofactor h. */
export type EdwardsConstants = Readonly<Record<'p' | 'n' | 'h' | 'a' | 'd' | 'Gx' | 'Gy', bigint>>;

/** A function of RFC 7748, with its DHKEM from RFC 9180, 7.1. */
export interface XdhFacts extends RawKeyFacts {
  readonly kem: { readonly id: number; readonly digest: string; readonly secretLength: number };
  /** Clears and sets the fixed bits of a scalar in place, and returns it: RFC 7748, 5. EdDSA does the same. */
  prune(scalar: Uint8Array): Uint8Array;
}

/** A type of EdDSA key: RFC 8032, 5.1 and 5.2. */
export interface EddsaFacts extends RawKeyFacts {
  readonly curve: EdwardsConstants;
  /** The text that begins dom2 or dom4. */
  readonly domainLabel: string;
  /** The values of the param "instance", the default first. A name that ends in `ph` signs a hash of the message. */
  readonly instances: readonly { readonly name: string; readonly context: 'none' | 'optional' | 'required' }[];
  /**
   * RFC 8032 leaves room in verification, and OpenSSL uses it differently for each curve. If `true`, points must be
   * reduced and have an x other than 0, and R may differ from sB - kA by a point of small order. If `false`, any
   * encoding of the public key will do, and R must be exactly the encoding of sB - kA.
   */
  readonly isCofactored: boolean;
  /** The y of a point of order 8, if the curve has one. */
  readonly order8Y?: bigint;
}

/** The facts of X25519 keys. */
export const x25519: XdhFacts = {
  names: ['X25519', '1.3.101.110'],
  facts: { bits: 253, 'security-bits': 128, 'security-category': 0, 'max-size': 32 },
  lengths: { priv: 32, pub: 32 },
  kem: { id: 0x20, digest: 'SHA2-256', secretLength: 32 },
  prune(scalar) {
    scalar[0] &= 0xf8;
    scalar[31] = (scalar[31] & 0x7f) | 0x40;
    return scalar;
  },
};

/** The facts of X448 keys. */
export const x448: XdhFacts = {
  names: ['X448', '1.3.101.111'],
  facts: { bits: 448, 'security-bits': 224, 'security-category': 0, 'max-size': 56 },
  lengths: { priv: 56, pub: 56 },
  kem: { id: 0x21, digest: 'SHA2-512', secretLength: 64 },
  prune(scalar) {
    scalar[0] &= 0xfc;
    scalar[55] |= 0x80;
    return scalar.fill(0, 56);
  },
};

/** The facts of Ed25519 keys. */
export const ed25519: EddsaFacts = {
  names: ['ED25519', '1.3.101.112'],
  facts: { bits: 256, 'security-bits': 128, 'security-category': 0, 'max-size': 64, 'mandatory-digest': '' },
  lengths: { priv: 32, pub: 32 },
  curve: {
    p: 2n ** 255n - 19n,
    n: 2n ** 252n + 27742317777372353535851937790883648493n,
    h: 8n,
    a: 2n ** 255n - 20n,
    d: 0x52036cee2b6ffe738cc740797779e89800700a4d4141d8ab75eb4dca135978a3n,
    Gx: 0x216936d3cd6e53fec0a4e231fdd6dc5c692cc7609525a7b2c9562d608f25d51an,
    Gy: 0x6666666666666666666666666666666666666666666666666666666666666658n,
  },
  domainLabel: 'SigEd25519 no Ed25519 collisions',
  instances: [
    { name: 'Ed25519', context: 'none' },
    { name: 'Ed25519ph', context: 'optional' },
    { name: 'Ed25519ctx', context: 'required' },
  ],
  isCofactored: false,
  order8Y: 0x05fc536d880238b13933c6d305acdfd5f098eff289f4c345b027b2c28f95e826n,
};

/** The facts of Ed448 keys. */
export const ed448: EddsaFacts = {
  names: ['ED448', '1.3.101.113'],
  facts: { bits: 456, 'security-bits': 224, 'security-category': 0, 'max-size': 114, 'mandatory-digest': '' },
  lengths: { priv: 57, pub: 57 },
  curve: {
    p: 2n ** 448n - 2n ** 224n - 1n,
    n: 2n ** 446n - 13818066809895115352007386748515426880336692474882178609894547503885n,
    h: 4n,
    a: 1n,
    d: 2n ** 448n - 2n ** 224n - 1n - 39081n,
    Gx: 0x4f1970c66bed0ded221d15a622bf36da9e146570470f1767ea6de324a3d3a46412ae1af72ab66511433b80e18b00938e2626a82bc70cc05en,
    Gy: 0x693f46716eb6bc248876203756c9c7624bea73736ca3984087789c1e05a0c2d73ad3ff1ce67c39c4fdbd132c4ed7c8ad9808795bf230fa14n,
  },
  domainLabel: 'SigEd448',
  instances: [
    { name: 'Ed448', context: 'optional' },
    { name: 'Ed448ph', context: 'optional' },
  ],
  isCofactored: true,
};
