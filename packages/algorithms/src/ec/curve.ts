import { type EndomorphismOpts, type WeierstrassPoint, weierstrass } from '@noble/curves/abstract/weierstrass.js';
import { bitLength } from '@provender/asn1';
import { byteLength } from '@provender/rules/integers';
import { FixedPoint, GENERATOR_WINDOW, PUBLIC_KEY_WINDOW } from './fixed-point.js';
import { type Coordinates, type Equation, isSamePoint } from './points.js';

type Point = WeierstrassPoint<bigint>;

/** A point that is known to be in the generator's subgroup. */
export type GroupElement = FixedPoint<Point>;

/** The domain parameters of SEC 1, 3.1.1. */
export interface Domain {
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly generator: Coordinates;
  readonly order: bigint;
  readonly cofactor: bigint;
  /** OpenSSL's short name. */
  readonly name?: string;
  readonly seed?: Uint8Array;
}

/** The map (x, y) → (βx, y) halves the doublings in a verification: Gallant, Lambert and Vanstone, 2001. */
const SECP256K1_ENDOMORPHISM: EndomorphismOpts = {
  beta: 0x7ae96a2b657c07106e64479eac3434e99cf0497512f58995c1396c28719501een,
  basises: [
    [0x3086d221a7d46bcde86c90e49284eb15n, -0xe4437ed6010e88286f547fa90abfe4c3n],
    [0x114ca50f7a8e2f3f657c1108d9d44cfd8n, 0x3086d221a7d46bcde86c90e49284eb15n],
  ],
};

/** Whether two sets of parameters describe one group. */
export function isSameGroup(first: Omit<Domain, 'cofactor'>, second: Omit<Domain, 'cofactor'>): boolean {
  return (
    first.p === second.p &&
    first.a === second.a &&
    first.b === second.b &&
    first.order === second.order &&
    isSamePoint(first.generator, second.generator)
  );
}

/** A curve over a prime field: `EC_GROUP`. Its arithmetic is set up when it is first needed. */
export class Curve implements Equation {
  readonly domain: Domain;
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly order: bigint;
  readonly orderBits: number;
  readonly fieldLength: number;
  #class: ReturnType<typeof weierstrass<bigint>> | undefined;
  #generator: GroupElement | undefined;

  constructor(domain: Domain) {
    this.domain = domain;
    this.p = domain.p;
    this.a = domain.a;
    this.b = domain.b;
    this.order = domain.order;
    this.orderBits = bitLength(domain.order);
    this.fieldLength = byteLength(domain.p);
  }

  /** For messages. */
  get label(): string {
    return this.domain.name ?? 'an unnamed curve';
  }

  /** `EC_GROUP_cmp`, which tells apart two names of one group. */
  equals({ domain }: Curve): boolean {
    const { name } = this.domain;
    return name && domain.name ? name === domain.name : isSameGroup(this.domain, domain);
  }

  /** `EC_GROUP_check`. Only parameters from outside can fail it. */
  get isSound(): boolean {
    return true;
  }

  /** A point of the curve as an element of the group, unless it is outside the generator's subgroup. */
  element(coordinates: Coordinates): GroupElement | undefined {
    const isInside = this.domain.cofactor === 1n || this.hasOrder(coordinates);
    return isInside ? new FixedPoint(this.#points.fromAffine(coordinates), PUBLIC_KEY_WINDOW) : undefined;
  }

  /** A secret multiple, from 1 to the order - 1, of an element: by default, of the generator. */
  multiply(scalar: bigint, element: GroupElement = this.#base): Coordinates {
    return element.use().multiply(scalar).toAffine();
  }

  /** The x of a secret multiple of any point on the curve, in the subgroup or not; nothing if it has small order. */
  agree(scalar: bigint, coordinates: Coordinates, withCofactor: boolean): bigint | undefined {
    const points = this.#points;
    try {
      const point = points.fromAffine(coordinates);
      const cleared = point.clearCofactor();
      if (cleared.is0()) return undefined;
      const product = (withCofactor ? cleared : point).multiply(scalar);
      return product.is0() ? undefined : product.toAffine().x;
    } catch {
      // noble's formulas fail on meeting a point of order 2.
      return undefined;
    }
  }

  /** u1·G + u2·Q for public numbers below the order; nothing for the point at infinity. */
  combine(u1: bigint, element: GroupElement, u2: bigint): Coordinates | undefined {
    const [base, point] = [this.#base.use(), element.use()];
    const sum = element.hasTable
      ? base.multiplyUnsafe(u1).add(point.multiplyUnsafe(u2))
      : base.mulAddUnsafe(u1, point, u2);
    return sum.is0() ? undefined : sum.toAffine();
  }

  /** Whether the order times a point is the point at infinity. */
  protected hasOrder(coordinates: Coordinates): boolean {
    if (coordinates.y === 0n) return false;
    try {
      const point = this.#points.fromAffine(coordinates);
      return point.multiplyUnsafe(this.order - 1n).equals(point.negate());
    } catch {
      // noble's formulas fail only on meeting a point of order 2, and a subgroup of odd order has none.
      return false;
    }
  }

  get #points(): ReturnType<typeof weierstrass<bigint>> {
    const { p, a, b, generator, order, cofactor, name } = this.domain;
    this.#class ??= weierstrass(
      { p, a, b, Gx: generator.x, Gy: generator.y, n: order, h: cofactor },
      name === 'secp256k1' ? { endo: SECP256K1_ENDOMORPHISM } : {},
    );
    return this.#class;
  }

  get #base(): GroupElement {
    this.#generator ??= new FixedPoint(this.#points.BASE, GENERATOR_WINDOW);
    return this.#generator;
  }
}
