import { bitLength } from '@provender/asn1';
import { type LibCtx, Select } from '@provender/core';
import {
  checkLimit,
  invalidParam,
  type KeyRequest,
  ProvenderError,
  type ProviderContext,
  param,
  type Values,
} from '@provender/core/provider';
import { randomBits, randomScalar } from '../integers/index.js';
import { generateDomain } from './fips186.js';
import { groupByName, type NamedGroup } from './groups.js';
import { type Domain, type FfcKey, securityBits } from './key.js';
import { groupParams, provenanceParams, readProvenance, requireGroup } from './key-params.js';
import { generateSafePrime } from './safe-prime.js';
import { LEAST_PRIME_BITS } from './validate.js';

/** EVP_PKEY-FFC(7). */
export const dsaGenerationParams = {
  type: param.choice(['default', 'fips186_4', 'fips186_2']),
  pbits: param.uint({ min: LEAST_PRIME_BITS }),
  qbits: param.uint(),
  ...provenanceParams,
};

/** EVP_PKEY-DH(7). */
export const dhGenerationParams = {
  ...dsaGenerationParams,
  ...groupParams,
  type: param.choice(['default', 'fips186_4', 'fips186_2', 'group', 'generator']),
  'safeprime-generator': param.int({ min: 2 }),
};

type GenerationValues = Values<typeof dhGenerationParams>;

function domainOf(group: NamedGroup): Domain {
  return { ...group.numbers(), group };
}

/** A search for a safe prime takes minutes, so a DH key pair takes the RFC 7919 group of its size unless told not to. */
function defaultMethod(type: string, params: GenerationValues, pbits: number, isPair: boolean): string {
  if (type !== 'DH') return type === 'DSA' && pbits >= 2048 ? 'fips186_4' : 'fips186_2';
  return isPair && params['safeprime-generator'] === undefined && groupByName(`ffdhe${pbits}`) ? 'group' : 'generator';
}

function newDomain(type: string, params: GenerationValues, isPair: boolean, provider: ProviderContext): Domain {
  const named = params.group === undefined ? undefined : requireGroup(params.group);
  const pbits = named?.bits ?? params.pbits ?? 2048;
  checkLimit(provider.libctx.limits, 'modulusBits', pbits, `the size in bits of the ${type} key to generate`);
  if (named) return domainOf(named);

  const method = params.type && params.type !== 'default' ? params.type : defaultMethod(type, params, pbits, isPair);
  if (method === 'group') {
    const group = groupByName(`ffdhe${pbits}`);
    if (!group) throw invalidParam('pbits', '2048, 3072, 4096, 6144 or 8192 for the "type" group');
    return domainOf(group);
  }
  if (method === 'generator') {
    if (type === 'DHX') throw invalidParam('type', 'fips186_4, fips186_2 or group for DHX, which needs a q');
    const generator = params['safeprime-generator'] ?? 2;
    return { p: generateSafePrime(provider.libctx, pbits, generator), q: undefined, g: BigInt(generator) };
  }
  const provenance = { ...readProvenance(params), isLegacy: method === 'fips186_2' };
  return generateDomain(pbits, params.qbits ?? 224, provenance, provider);
}

/** SP 800-56A revision 3, 5.6.1.1.3; where there is no q, PKCS#3, 7.1. */
function newPrivateValue(libctx: LibCtx, domain: Domain): bigint {
  const { p, q, g, group, privateBits } = domain;
  if (bitLength(p) < LEAST_PRIME_BITS || p % 2n === 0n || g < 2n || g > p - 2n) {
    throw new ProvenderError(
      'ERR_KEY_INVALID',
      'cannot generate a key: the domain parameters are unsound or too small.',
    );
  }
  const most = q === undefined ? bitLength(p) - 2 : bitLength(q);
  const least = Math.min(most, Math.max(2 * securityBits({ ...domain, privateBits: undefined }), 2));
  const bits = privateBits ?? group?.privateBits ?? most;
  if (q === undefined) {
    // PKCS#3 parameters in use often ask for less than their prime's strength, or for all its bits but one.
    if (bits < 2 || bits > most + 1) throw invalidParam('priv_len', `from 2 to ${most + 1} in this group`);
    return randomBits(libctx, bits) | (1n << BigInt(bits - 1));
  }
  if (bits < least || bits > most) throw invalidParam('priv_len', `from ${least} to ${most} in this group`);
  return randomScalar(libctx, bits === most ? q : 1n << BigInt(bits));
}

/** New domain parameters or those of the template, and a key pair in them if one is selected. */
export function generateKey(
  type: string,
  params: GenerationValues,
  { selection, template }: KeyRequest<FfcKey>,
  provider: ProviderContext,
): FfcKey {
  const isPair = (selection & Select.keypair) !== 0;
  const found = template && params.group === undefined ? template.domain : newDomain(type, params, isPair, provider);
  if (params.pbits !== undefined && params.pbits !== bitLength(found.p) && (template || params.group !== undefined)) {
    throw invalidParam('pbits', `left out, or the ${bitLength(found.p)} of the group that is used`);
  }
  const domain = { ...found, privateBits: params.priv_len || found.privateBits };
  return { provider, domain, priv: isPair ? newPrivateValue(provider.libctx, domain) : undefined, pub: undefined };
}
