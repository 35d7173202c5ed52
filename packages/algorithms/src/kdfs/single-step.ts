import {
  type AlgorithmDefinition,
  concatBytes,
  defineKdf,
  invalidParam,
  type ProviderContext,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { bigEndian, noBytes } from '../bytes/strings.js';
import { fillWithBlocks, hashParts } from '../derivation/blocks.js';
import { fetchMac, macParams } from '../derivation/mac.js';

/** The params of a KDF that hashes a shared secret, which has two names. */
export const sharedSecretParams = { ...digestParams, secret: param.bytes(), key: param.bytes() };

/** Returns the secret, under whichever of its two names it was given. */
export function sharedSecret(params: Values<typeof sharedSecretParams>): Uint8Array {
  if (params.secret && params.key) throw invalidParam('key', 'left out when "secret" is given: they are one param');
  return params.key ?? required(params, 'secret');
}

const x963Params = { ...sharedSecretParams, info: param.bytes({ joined: true }) };
const sskdfParams = { ...x963Params, mac: param.text(), salt: param.bytes(), maclen: param.uint({ min: 1 }) };
const MACS = ['HMAC', 'KMAC-128', 'KMAC-256'];

/** Options 2 and 3 of SP 800-56C, 4.1, with its default salts. */
function deriveWithMac(length: number, params: Values<typeof sskdfParams>, provider: ProviderContext): Uint8Array {
  const mac = fetchMac(params, provider, MACS);
  const { properties, info = noBytes, maclen = length } = params;
  const isHmac = mac.is('HMAC');
  if (!isHmac && ![length, 20, 28, 32, 48, 64].includes(maclen)) {
    throw invalidParam('maclen', '20, 28, 32, 48, 64 or the length of the output');
  }
  const settings = macParams(
    isHmac
      ? { properties, digest: required(params, 'digest') }
      : { properties, custom: new TextEncoder().encode('KDF'), size: maclen },
  );
  const saltLength = isHmac ? fetchDigest(params, provider).blockSize : mac.is('KMAC-128') ? 164 : 132;
  const salt = params.salt?.length ? params.salt : new Uint8Array(saltLength);
  const message = concatBytes([new Uint8Array(4), sharedSecret(params), info]);
  try {
    return fillWithBlocks(length, (counter) => {
      message.set(bigEndian(counter, 4));
      return mac.compute(salt, message, settings);
    });
  } finally {
    wipe(message);
  }
}

/** The one-step KDF of SP 800-56C, 4. It uses a plain digest unless "mac" is set: EVP_KDF-SS(7). */
export const sskdf: AlgorithmDefinition = defineKdf({
  names: ['SSKDF'],
  params: sskdfParams,
  check(params, provider) {
    checkDigest(params, provider);
    if (params.mac !== undefined) fetchMac(params, provider, MACS);
  },
  unusedParams(params, provider) {
    if (params.mac === undefined) return ['salt', 'maclen'];
    return [fetchMac(params, provider, MACS).is('HMAC') ? 'maclen' : 'digest'];
  },
  derive(length, params, provider) {
    if (params.mac !== undefined) return deriveWithMac(length, params, provider);
    const digest = fetchDigest(params, provider);
    const secret = sharedSecret(params);
    return fillWithBlocks(length, (i) => hashParts(digest, [bigEndian(i, 4), secret, params.info ?? noBytes]));
  },
});

/** The KDF of ANSI X9.63 (SEC 1, 3.6.1): EVP_KDF-X963(7). */
export const x963Kdf: AlgorithmDefinition = defineKdf({
  names: ['X963KDF', 'X942KDF-CONCAT'],
  params: x963Params,
  check: checkDigest,
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const secret = sharedSecret(params);
    return fillWithBlocks(length, (i) => hashParts(digest, [secret, bigEndian(i, 4), params.info ?? noBytes]));
  },
});
