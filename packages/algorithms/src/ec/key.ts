import { ProvenderError, param, type Values } from '@provender/core/provider';
import type { Curve, GroupElement } from './curve.js';
import { type Coordinates, decodePoint, type PointFormat, pointFormats } from './points.js';

/** What can be changed in a key: how it is written, checked and used, but not what it is. */
export const settingParams = {
  encoding: param.choice(['named_curve', 'explicit']),
  'point-format': param.choice(pointFormats),
  'include-public': param.flag(),
  'use-cofactor-flag': param.flag(),
  'group-check': param.choice(['default', 'named', 'named-nist']),
};

/** The values of all of `settingParams`. */
export type Settings = Required<Values<typeof settingParams>>;

/** Refuses to compute on a curve that fails its checks. */
export function requireSound(curve: Curve): Curve {
  if (curve.isSound) return curve;
  throw new ProvenderError('ERR_KEY_INVALID', "the key's explicit parameters do not describe a group of prime order.");
}

/** A public key from its encoding, or `ERR_KEY_INVALID`. */
export function readPublicPoint(curve: Curve, bytes: Uint8Array): Coordinates {
  const point = decodePoint(curve, bytes);
  if (point) return point;
  throw new ProvenderError('ERR_KEY_INVALID', `the public key is not a finite point on ${curve.label}.`);
}

/** An EC or SM2 key, or only its curve: `EC_KEY`. */
export class EcKey {
  readonly curve: Curve;
  settings: Settings;
  /** Its curve was spelt out, not named. */
  isFromExplicit = false;
  /** The curve's seed, unless the parameters that it came with left that out. */
  seed: Uint8Array | undefined;
  /** The form of the generator in explicit parameters. Like OpenSSL, a key keeps it apart from its own point's. */
  generatorFormat: PointFormat = 'uncompressed';
  #secret: bigint | undefined;
  #point: Coordinates | undefined;
  #element: GroupElement | undefined;

  constructor(curve: Curve) {
    this.curve = curve;
    this.seed = curve.domain.seed;
    this.settings = {
      encoding: 'named_curve',
      'point-format': 'uncompressed',
      'include-public': true,
      'use-cofactor-flag': false,
      'group-check': 'default',
    };
  }

  /** Replaces the key pair. The secret is in range and the point on the curve. */
  setPair(secret: bigint | undefined, point?: Coordinates): this {
    this.#secret = secret;
    this.#point = point;
    this.#element = undefined;
    return this;
  }

  get hasPrivate(): boolean {
    return this.#secret !== undefined;
  }

  get hasPublic(): boolean {
    return this.hasPrivate || this.#point !== undefined;
  }

  get secret(): bigint {
    if (this.#secret === undefined) throw new ProvenderError('ERR_KEY_INCOMPLETE', 'this key has no private part.');
    return this.#secret;
  }

  /** The public key, which is computed when it is first needed if it was not given. */
  get point(): Coordinates {
    this.#point ??= requireSound(this.curve).multiply(this.secret);
    return this.#point;
  }

  /** The public key, unless it is outside the generator's subgroup. */
  get element(): GroupElement | undefined {
    this.#element ??= requireSound(this.curve).element(this.point);
    return this.#element;
  }

  /** The public key, for multiplying by a secret. A point outside the subgroup would reveal bits of that. */
  requireElement(): GroupElement {
    if (this.element) return this.element;
    throw new ProvenderError('ERR_KEY_INVALID', `the public key is outside the subgroup of ${this.curve.label}.`);
  }
}
