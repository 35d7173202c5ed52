import { bytesToBigint, findCurve } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  defineKeyManager,
  invalidParam,
  type KeyManagerSpec,
  ProvenderError,
  type ProviderContext,
  param,
  Select,
  type Values,
  wipe,
} from '@provender/core/provider';
import { integersEqual, randomScalar } from '@provender/rules/integers';
import { derivePrivateKey } from '../dhkem/suite.js';
import { has } from '../raw-keys/selection.js';
import { dhkemSuite } from './dh-group.js';
import { explicitCurve } from './explicit-curves.js';
import { EcKey, readPublicPoint, requireSound, type Settings, settingParams } from './key.js';
import { describeKey, domainParams, exportKey, gettableParams, keyParams } from './key-params.js';
import { namedCurve } from './named-curves.js';
import { formatOf, isSamePoint } from './points.js';

/** What EC and SM2 keys differ in. */
export interface EcKeyType {
  readonly names: readonly string[];
  readonly operations?: KeyManagerSpec<EcKey>['operations'];
  readonly defaultDigest: string;
  /** The one curve that it allows. */
  readonly onlyCurve?: string;
  /** Private keys are below the order less this. */
  readonly margin: bigint;
}

const generationParams = { ...domainParams, 'dhkem-ikm': param.bytes() };
const settable = { ...settingParams, 'encoded-pub-key': param.bytes() };

function changeSettings(key: EcKey, values: Partial<Settings>): EcKey {
  if (values.encoding === 'named_curve' && !key.curve.domain.name) {
    throw invalidParam('encoding', '"explicit" for a curve that has no name');
  }
  key.generatorFormat = values['point-format'] ?? key.generatorFormat;
  const old = key.settings;
  key.settings = {
    encoding: values.encoding ?? old.encoding,
    'point-format': values['point-format'] ?? old['point-format'],
    'include-public': values['include-public'] ?? old['include-public'],
    'use-cofactor-flag': values['use-cofactor-flag'] ?? old['use-cofactor-flag'],
    'group-check': values['group-check'] ?? old['group-check'],
  };
  return key;
}

/** A key that has only its curve. As in OpenSSL, a name wins over explicit parameters. */
function readDomain(type: EcKeyType, values: Values<typeof domainParams>, provider: ProviderContext): EcKey {
  const isSpeltOut = values.p !== undefined || values['field-type'] !== undefined;
  const name = values.group ?? (isSpeltOut ? undefined : type.onlyCurve);
  if (name === undefined && !isSpeltOut) {
    throw new ProvenderError('ERR_PARAM_MISSING', 'an EC key needs a curve: give the param "group", such as "P-256".');
  }
  const key = new EcKey(name === undefined ? explicitCurve(values, provider.libctx) : namedCurve(name));
  if (type.onlyCurve && key.curve.domain.name !== type.onlyCurve) {
    const message = `${type.names[0]} keys are on the curve ${type.onlyCurve}, not ${key.curve.label}. Use the type EC.`;
    throw new ProvenderError('ERR_KEY_INVALID', message);
  }
  if (isSpeltOut && !values.seed) key.seed = undefined;
  if (name === undefined) {
    key.isFromExplicit = true;
    changeSettings(key, { encoding: 'explicit', 'point-format': values.generator && formatOf(values.generator) });
  }
  changeSettings(key, values);
  if (values.generator) {
    // OpenSSL swaps explicit parameters for the built-in curve that they equal, and so forgets the generator's form.
    const isSwapped = name === undefined && key.curve.domain.name !== undefined;
    key.generatorFormat = (isSwapped ? undefined : formatOf(values.generator)) ?? 'uncompressed';
  }
  return key;
}

function importKey(type: EcKeyType, values: Values<typeof keyParams>, selection: number, provider: ProviderContext) {
  const key = readDomain(type, values, provider);
  key.isFromExplicit ||= values['decoded-from-explicit'] ?? false;
  const secret = selection & Select.privateKey ? values.priv : undefined;
  if (secret !== undefined && (secret === 0n || secret >= key.curve.order - type.margin)) {
    throw new ProvenderError('ERR_KEY_INVALID', `the private key is out of range for ${key.curve.label}.`);
  }
  const encoded = selection & Select.keypair ? values.pub : undefined;
  return key.setPair(secret, encoded && readPublicPoint(key.curve, encoded));
}

function copyDomain(template: EcKey, values: Partial<Settings>): EcKey {
  const { settings, seed, isFromExplicit, generatorFormat } = template;
  const key = Object.assign(new EcKey(template.curve), { settings, seed, isFromExplicit, generatorFormat });
  return changeSettings(key, values);
}

function newSecret(type: EcKeyType, { curve }: EcKey, ikm: Uint8Array | undefined, provider: ProviderContext): bigint {
  if (!ikm) return randomScalar(provider.libctx, requireSound(curve).order - type.margin);
  const bytes = derivePrivateKey(dhkemSuite(curve), ikm, provider);
  const secret = bytesToBigint(bytes);
  wipe(ikm, bytes);
  return secret;
}

function match(first: EcKey, second: EcKey, selection: number): boolean {
  if (!first.curve.equals(second.curve)) return false;
  if (!(selection & Select.keypair)) return true;
  if (selection & Select.publicKey)
    return first.hasPublic && second.hasPublic && isSamePoint(first.point, second.point);
  return first.hasPrivate && second.hasPrivate && integersEqual(first.secret, second.secret);
}

function passesGroupCheck({ curve, settings }: EcKey): boolean {
  const { name } = curve.domain;
  if (settings['group-check'] === 'default') return true;
  return name !== undefined && (settings['group-check'] === 'named' || findCurve(name)?.nist !== undefined);
}

/** SP 800-56A, 5.6.2. Ranges and the curve's equation were checked on import. */
function validate(key: EcKey, selection: number, isQuick: boolean): boolean {
  if (!has(key, selection) || !key.curve.isSound) return false;
  if (selection & Select.domainParameters && !passesGroupCheck(key)) return false;
  if (selection & Select.publicKey && !isQuick && !key.element) return false;
  return (selection & Select.keypair) !== Select.keypair || isSamePoint(key.point, key.curve.multiply(key.secret));
}

/** The key manager of a type of key on Weierstrass curves. */
export function defineEcKeys(type: EcKeyType): AlgorithmDefinition {
  return defineKeyManager<EcKey, typeof keyParams, typeof generationParams, typeof settable>({
    names: type.names,
    operations: type.operations,
    keyParams,
    generationParams,
    gettable: gettableParams,
    settable,
    has,
    match,
    validate,
    export: exportKey,
    describe: (key) => describeKey(key, type.defaultDigest),
    import: (values, selection, provider) => importKey(type, values, selection, provider),
    generate(values, { selection, template }, provider) {
      const key = template ? copyDomain(template, values) : readDomain(type, values, provider);
      return selection & Select.keypair ? key.setPair(newSecret(type, key, values['dhkem-ikm'], provider)) : key;
    },
    setParams(key, values) {
      const encoded = values['encoded-pub-key'];
      const point = encoded && readPublicPoint(key.curve, encoded);
      changeSettings(key, values);
      if (point) key.setPair(undefined, point);
    },
    destroy: (key) => void key.setPair(undefined),
  });
}

/** EVP_KEYMGMT-EC(7). */
export const ecKeys: AlgorithmDefinition = defineEcKeys({
  names: ['EC', 'id-ecPublicKey', '1.2.840.10045.2.1'],
  operations: { signature: 'ECDSA', keyexch: 'ECDH' },
  defaultDigest: 'SHA256',
  margin: 0n,
});
