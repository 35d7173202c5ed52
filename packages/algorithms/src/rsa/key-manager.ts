import { bitLength } from '@provender/asn1';
import { Select } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKeyManager,
  invalidParam,
  type KeyFacts,
  ProvenderError,
  type ProviderContext,
} from '@provender/core/provider';
import { checkKeySize, integersEqual } from '@provender/rules/integers';
import { generateNumbers, generationParams } from './generate.js';
import { type PssRestrictions, type RsaKey, type RsaNumbers, rsaNames } from './key.js';
import {
  numberParams,
  readNumbers,
  readRestrictions,
  restrictionParams,
  writeKey,
  writeRestrictions,
} from './key-params.js';
import { validateKey } from './validate.js';

/** SP 800-56B revision 2, appendix D, held to the strengths that SP 800-57 gives the usual sizes. */
function securityBits(bits: number): number {
  if (bits < 8) return 0;
  const x = bits * Math.LN2;
  const estimate = (1.923 * Math.cbrt(x * Math.log(x) ** 2) - 4.69) / Math.LN2;
  const most = bits === 3072 ? 128 : bits <= 7680 ? 192 : bits <= 15_360 ? 256 : 1200;
  return Math.min(8 * Math.round(estimate / 8), most);
}

function describe(key: RsaKey): KeyFacts {
  return {
    bits: key.bits,
    'security-bits': securityBits(key.bits),
    'max-size': key.size,
    'default-digest': key.restrictions ? undefined : 'SHA256',
    'mandatory-digest': key.restrictions?.digest,
    ...writeRestrictions(key),
  };
}

function match(a: RsaKey, b: RsaKey, selection: number): boolean {
  if (!(selection & Select.keypair)) return true;
  return a.n === b.n && a.e === b.e && ((selection & Select.publicKey) !== 0 || integersEqual(a.d, b.d));
}

function rsaKeyManager(names: readonly string[], isPss: boolean): AlgorithmDefinition {
  // A plain RSA key declares no restrictions, and so is never given any.
  const ownParams = (isPss ? restrictionParams : {}) as typeof restrictionParams;
  const { 'digest-props': _, ...gettable } = ownParams;

  function makeKey(
    numbers: RsaNumbers,
    restrictions: PssRestrictions | undefined,
    { libctx }: ProviderContext,
  ): RsaKey {
    const { n, e, d, factors } = numbers;
    const bits = bitLength(n);
    return { n, e, d, factors, libctx, bits, size: Math.ceil(bits / 8), isPss, restrictions, blinding: undefined };
  }

  const keyParams: typeof numberParams & typeof ownParams = { ...numberParams, ...ownParams };
  return defineKeyManager<RsaKey, typeof keyParams, typeof generationParams & typeof ownParams>({
    names,
    operations: { signature: 'RSA' },
    keyParams,
    generationParams: { ...generationParams, ...ownParams },
    gettable,
    has: (key, selection) => !(selection & Select.privateKey) || key.d !== undefined,
    describe,
    generate(params, { selection }, provider) {
      if (!(selection & Select.keypair)) {
        throw new ProvenderError('ERR_UNSUPPORTED', `${names[0]} has no domain parameters: generate a key instead.`);
      }
      const restrictions = readRestrictions(params, provider);
      if (restrictions && restrictions.saltLength < 0) throw invalidParam('saltlen', 'at least 0');
      return makeKey(generateNumbers(provider.libctx, params), restrictions, provider);
    },
    import(values, selection, provider) {
      checkKeySize(provider.libctx, names[0], values);
      const restrictions = selection & Select.otherParameters ? readRestrictions(values, provider) : undefined;
      return makeKey(readNumbers(values, selection), restrictions, provider);
    },
    export: writeKey,
    match,
    validate: validateKey,
  });
}

/** EVP_KEYMGMT-RSA(7). */
export const rsaKeyManagers: readonly AlgorithmDefinition[] = [
  rsaKeyManager(rsaNames, false),
  rsaKeyManager(['RSA-PSS', 'RSASSA-PSS', 'rsassaPss', '1.2.840.113549.1.1.10'], true),
];
