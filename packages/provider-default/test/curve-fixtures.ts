import { createHash, createPrivateKey, createPublicKey } from 'node:crypto';
import { der, findCurve } from '@provender/asn1';
import { LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { fromHex, seeded, toHex } from '../../../tools/src/testing/data.js';

/** A context with the default provider, whose randomness repeats from run to run. */
export function seededContext(seed) {
  const libctx = new LibCtx({ hooks: { random: seeded(seed).bytes } });
  libctx.addBuiltin('default', OSSL_provider_init);
  return { libctx, provider: libctx.loadSync('default') };
}

export const toInteger = (bytes) => BigInt(`0x0${toHex(bytes)}`);
export const toBytes = (value, length) => fromHex(value.toString(16).padStart(2 * length, '0'));
export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));
export const flip = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
export const hash = (name, bytes) => new Uint8Array(createHash(name).update(bytes).digest());

export const ecAlgorithm = (group) => der.sequence(der.oid('1.2.840.10045.2.1'), der.oid(findCurve(group).oid));
export const spki = (algorithm, pub) => Buffer.from(der.sequence(algorithm, der.bitString(pub)));
export const pkcs8 = (algorithm, priv) => Buffer.from(der.sequence(der.integer(0), algorithm, der.octetString(priv)));
export const nodePublic = (algorithm, pub) =>
  createPublicKey({ key: spki(algorithm, pub), format: 'der', type: 'spki' });
export const nodePrivate = (algorithm, priv) =>
  createPrivateKey({ key: pkcs8(algorithm, priv), format: 'der', type: 'pkcs8' });

/** ECPrivateKey of RFC 5915, with only the secret. */
export function ecPrivateKey(key) {
  return der.sequence(der.integer(1), der.octetString(toBytes(key.export().priv, Math.ceil(key.bits / 8))));
}

/** What a call gives, or `false` if it throws. */
export function orFalse(call) {
  try {
    return call();
  } catch {
    return false;
  }
}
