import { der } from '@provender/asn1';
import { Cipher } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  invalidParam,
  type ProviderContext,
  param,
  required,
  type Values,
} from '@provender/core/provider';
import { checkDigest, fetchDigest } from '@provender/rules/digests';
import { bigEndian } from '../bytes/strings.js';
import { fillWithBlocks, hashParts } from '../derivation/blocks.js';
import { sharedSecret, sharedSecretParams } from './single-step.js';

const x942Params = {
  ...sharedSecretParams,
  cekalg: param.text(),
  ukm: param.bytes(),
  'partyu-info': param.bytes(),
  'partyv-info': param.bytes(),
  'supp-pubinfo': param.bytes(),
  'supp-privinfo': param.bytes(),
  'acvp-info': param.bytes(),
  'use-keybits': param.flag(),
};
type X942Values = Values<typeof x942Params>;

const keyWraps = [
  { name: 'AES-128-WRAP', oid: '2.16.840.1.101.3.4.1.5', bits: 128 },
  { name: 'AES-192-WRAP', oid: '2.16.840.1.101.3.4.1.25', bits: 192 },
  { name: 'AES-256-WRAP', oid: '2.16.840.1.101.3.4.1.45', bits: 256 },
  { name: 'DES3-WRAP', oid: '1.2.840.113549.1.9.16.3.6', bits: 192 },
];

function keyWrapOf(params: X942Values, provider: ProviderContext): (typeof keyWraps)[number] {
  const cipher = provider.fetch(Cipher, required(params, 'cekalg'), params.properties);
  const found = keyWraps.find(({ name }) => cipher.is(name));
  if (!found) throw invalidParam('cekalg', `one of ${keyWraps.map(({ name }) => name).join(', ')}`);
  return found;
}

/** Returns the fields of OtherInfo that follow keyInfo, tagged [0] to [3] (RFC 2631, 2.1.2; X9.42, 7.7.1). */
function optionalFields(params: X942Values, keyBits: number): (Uint8Array | undefined)[] {
  const { ukm, 'acvp-info': encoded, 'supp-pubinfo': publicInfo, 'use-keybits': hasKeyBits = !publicInfo } = params;
  if (hasKeyBits && publicInfo) throw invalidParam('use-keybits', '0 when "supp-pubinfo" is given');
  const fields = [params['partyu-info'] ?? ukm, params['partyv-info'], publicInfo, params['supp-privinfo']];
  if (encoded && fields.some(Boolean)) throw invalidParam('acvp-info', 'the only info param: it replaces the others');
  if (hasKeyBits) fields[2] = bigEndian(keyBits, 4);
  return [encoded, ...fields.map((field, tag) => field && der.explicit(tag, der.octetString(field)))];
}

/** The ASN.1 KDF of X9.42 (RFC 2631, 2.1.2): EVP_KDF-X942-ASN1(7). */
export const x942Kdf: AlgorithmDefinition = defineKdf({
  names: ['X942KDF-ASN1', 'X942KDF'],
  params: x942Params,
  check(params, provider) {
    checkDigest(params, provider);
    if (params.cekalg !== undefined) keyWrapOf(params, provider);
  },
  unusedParams: (params) => (params['partyu-info'] ? ['ukm'] : []),
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const secret = sharedSecret(params);
    const { oid, bits } = keyWrapOf(params, provider);
    const fields = optionalFields(params, bits);
    return fillWithBlocks(length, (counter) => {
      const keyInfo = der.sequence(der.oid(oid), der.octetString(bigEndian(counter, 4)));
      return hashParts(digest, [secret, der.sequence(keyInfo, ...fields)]);
    });
  },
});
