import { type Answers, type KeyFacts, param, Select } from '@provender/core/provider';
import { maxSignatureSize } from '../dss/der.js';
import { explicitParams } from './explicit-curves.js';
import { type EcKey, settingParams } from './key.js';
import { encodePoint } from './points.js';

/** The params that name or describe a key's curve, and say how it is written. */
export const domainParams = { group: param.text(), ...explicitParams, ...settingParams };

const publicParams = { ...domainParams, 'decoded-from-explicit': param.flag(), pub: param.bytes() };

/** What is imported and exported: EVP_PKEY-EC(7). */
export const keyParams = { ...publicParams, priv: param.bigint() };

/** What `describeKey` answers. */
export const gettableParams = {
  ...publicParams,
  'encoded-pub-key': param.bytes(),
  qx: param.bigint(),
  qy: param.bigint(),
  // Every provider knows these names, and only a curve over a binary field has values for them.
  'basis-type': param.text(),
  m: param.uint(),
  tp: param.uint(),
  k1: param.uint(),
  k2: param.uint(),
  k3: param.uint(),
};

/** SP 800-57 part 1, table 2. */
const STRENGTHS = [256, 192, 128, 112, 80];

/** Returns the selected parts as params. The curve is always among them, since the others are unusable without it. */
export function exportKey(key: EcKey, selection: number): Answers<typeof keyParams> {
  const { curve, settings } = key;
  const { name, fieldType = 'prime-field', p, a, b, generator, order, cofactor } = curve.domain;
  const format = settings['point-format'];
  return {
    group: name,
    encoding: settings.encoding,
    'point-format': format,
    'field-type': fieldType,
    p,
    a,
    b,
    generator: encodePoint(curve, generator, key.generatorFormat),
    order,
    cofactor,
    seed: key.seed,
    'decoded-from-explicit': key.isFromExplicit,
    'include-public': settings['include-public'],
    'use-cofactor-flag': settings['use-cofactor-flag'],
    pub: selection & Select.publicKey && key.hasPublic ? encodePoint(curve, key.point, format) : undefined,
    priv: selection & Select.privateKey && key.hasPrivate ? key.secret : undefined,
  };
}

/** Returns a key's gettable params. Getters keep a question about its size from computing its public half. */
export function describeKey(key: EcKey, defaultDigest: string): KeyFacts {
  const { curve, settings } = key;
  const hasPublic = key.reveals('public');
  return {
    ...exportKey(key, Select.allParameters),
    ...curve.domain.basis,
    bits: curve.orderBits,
    'security-bits': STRENGTHS.find((strength) => 2 * strength <= curve.orderBits) ?? curve.orderBits >> 1,
    'security-category': 0,
    'max-size': maxSignatureSize(curve.order),
    'default-digest': defaultDigest,
    'group-check': settings['group-check'],
    get pub() {
      return hasPublic ? encodePoint(curve, key.point, settings['point-format']) : undefined;
    },
    get 'encoded-pub-key'() {
      return hasPublic ? encodePoint(curve, key.point) : undefined;
    },
    get qx() {
      return hasPublic ? key.point.x : undefined;
    },
    get qy() {
      return hasPublic ? key.point.y : undefined;
    },
  };
}
