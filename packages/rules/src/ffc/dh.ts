import { bigintToBytes, bitLength } from '@provender/asn1';
import { Kdf } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKeyExchange,
  ProvenderError,
  type ProviderContext,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { checkDigest } from '../digests/index.js';
import { byteLength } from '../integers/index.js';
import { requirePeer, usesKdf } from '../key-pairs/peer.js';
import { dhNames, type FfcKey, isSameDomain, power, publicValue, requirePair, requirePart } from './key.js';
import { isGroupElement, LEAST_PRIME_BITS } from './validate.js';

const exchangeParams = {
  pad: param.flag(),
  'kdf-type': param.choice(['', 'X942KDF-ASN1']),
  'kdf-digest': param.text(),
  'kdf-digest-props': param.text(),
  'kdf-outlen': param.uint({ min: 1 }),
  'kdf-ukm': { ...param.bytes(), isReadable: true },
  cekalg: param.text(),
};

type ExchangeValues = Values<typeof exchangeParams>;

function check({ domain }: FfcKey, params: ExchangeValues, _purpose: string, provider: ProviderContext): void {
  if (bitLength(domain.p) < LEAST_PRIME_BITS || domain.p % 2n === 0n) {
    throw new ProvenderError('ERR_KEY_INVALID', `a DH prime must be odd and have at least ${LEAST_PRIME_BITS} bits.`);
  }
  const { 'kdf-digest': digest, 'kdf-digest-props': properties } = params;
  checkDigest({ digest, properties }, provider);
}

function checkPeer(key: FfcKey, peer: FfcKey): void {
  if (!isSameDomain(key.domain, peer.domain)) {
    throw new ProvenderError('ERR_KEY_MISMATCH', "the peer's DH key is in another group. Both keys need the same one.");
  }
  const domain = key.domain.q === undefined ? peer.domain : key.domain;
  if (!isGroupElement(domain, requirePart(publicValue(peer), 'public part'))) {
    throw new ProvenderError(
      'ERR_KEY_INVALID',
      "the peer's DH public key is not in the group. Do not trust this peer.",
    );
  }
}

/** RFC 2631, 2.1.2. */
function deriveKey(secret: Uint8Array, params: ExchangeValues, provider: ProviderContext): Uint8Array {
  const { 'kdf-ukm': ukm, 'kdf-digest-props': properties } = params;
  return provider.fetch(Kdf, 'X942KDF-ASN1', properties).derive(required(params, 'kdf-outlen'), {
    digest: required(params, 'kdf-digest'),
    cekalg: required(params, 'cekalg'),
    key: secret,
    ...(ukm && { ukm }),
    ...(properties && { properties }),
  });
}

/** SP 800-56A revision 3, 5.7.1.1: EVP_KEYEXCH-DH(7). As in OpenSSL, leading zeros are dropped unless "pad" is set. */
export const dhExchange: AlgorithmDefinition = /* @__PURE__ */ defineKeyExchange<FfcKey, typeof exchangeParams>({
  names: dhNames,
  params: exchangeParams,
  check,
  checkPeer,
  derive({ key, peer }, params, provider) {
    const { p } = key.domain;
    const hasKdf = usesKdf(params, 'X942KDF-ASN1');
    requirePair(key, 'derive a secret');
    const pub = requirePart(publicValue(requirePeer(peer)), 'public part');
    const shared = power(key, pub, requirePart(key.priv, 'private part'));
    if (shared < 2n || shared === p - 1n) {
      throw new ProvenderError('ERR_KEY_INVALID', 'these DH keys give a secret that anyone can guess: one is unsound.');
    }
    if (!hasKdf) return bigintToBytes(shared, byteLength(params.pad ? p : shared));
    const secret = bigintToBytes(shared, byteLength(p));
    try {
      return deriveKey(secret, params, provider);
    } finally {
      wipe(secret);
    }
  },
});
