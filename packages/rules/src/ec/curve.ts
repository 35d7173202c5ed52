import { bitLength } from '@provender/asn1';
import { byteLength } from '../integers/index.js';
import { type Coordinates, type Equation, isSamePoint } from './points.js';

/** The domain parameters of SEC 1, 3.1.1 and 3.1.2. */
export interface Domain {
  /** The prime, or the reduction polynomial of a binary field. */
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly generator: Coordinates;
  readonly order: bigint;
  readonly cofactor: bigint;
  /** OpenSSL's short name. */
  readonly name?: string;
  readonly seed?: Uint8Array;
  /** Is left out for a prime field. */
  readonly fieldType?: 'characteristic-two-field';
  /** The gettable params that describe a binary field, such as "m". */
  readonly basis?: Readonly<Record<string, string | number | undefined>>;
}

/** Whether two sets of parameters describe one group. */
export function isSameGroup(first: Omit<Domain, 'cofactor'>, second: Omit<Domain, 'cofactor'>): boolean {
  return (
    first.fieldType === second.fieldType &&
    first.p === second.p &&
    first.a === second.a &&
    first.b === second.b &&
    first.order === second.order &&
    isSamePoint(first.generator, second.generator)
  );
}

/** A curve without its arithmetic, over a prime field unless it is a `BinaryCurve`: `EC_GROUP`. */
export class Curve implements Equation {
  readonly domain: Domain;
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly order: bigint;
  readonly orderBits: number;
  readonly fieldLength: number;
  #isSound: boolean | (() => boolean);

  /** `check` holds the costly checks of parameters from outside. It is called when they are first validated or used. */
  constructor(domain: Domain, check?: () => boolean) {
    this.domain = domain;
    this.p = domain.p;
    this.a = domain.a;
    this.b = domain.b;
    this.order = domain.order;
    this.orderBits = bitLength(domain.order);
    this.fieldLength = byteLength(domain.p);
    this.#isSound = check ?? true;
  }

  /** The curve's name in error messages. */
  get label(): string {
    return this.domain.name ?? 'an unnamed curve';
  }

  /** Whether two curves are the same. Like `EC_GROUP_cmp`, it tells apart two names of one group. */
  equals({ domain }: Curve): boolean {
    const { name } = this.domain;
    return name && domain.name ? name === domain.name : isSameGroup(this.domain, domain);
  }

  /** Whether the parameters describe a group of prime order: `EC_GROUP_check`. A named curve always does. */
  get isSound(): boolean {
    if (typeof this.#isSound === 'function') this.#isSound = this.#isSound();
    return this.#isSound;
  }
}
