import {
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  type JsonWebKey,
  type KeyObject,
  sign,
  verify,
} from 'node:crypto';
import { der } from '@provender/asn1';
import { wipe } from '@provender/core/provider';
import { unsupported } from '@provender/rules/backend';
import { LARGEST_CALL, plain } from '../platform.js';

/** This back end's name in error messages. */
export const NAME = 'node:crypto';

/** Returns a new `KeyObject`, or throws `ERR_UNSUPPORTED`. The platform's reason is dropped: it may quote the key. */
export function onPlatform(make: () => KeyObject): KeyObject {
  try {
    return make();
  } catch {
    throw unsupported(NAME, 'this key');
  }
}

/** Imports a public or private JWK. */
export function fromJwk(key: JsonWebKey): KeyObject {
  return (key.d === undefined ? createPublicKey : createPrivateKey)({ key, format: 'jwk' });
}

/** Imports a private key's DER, which is wiped, under the OIDs of its AlgorithmIdentifier (RFC 5208). */
export function fromPkcs8(oids: readonly string[], privateKey: Uint8Array): KeyObject {
  const wrapped = der.octetString(privateKey);
  const key = der.sequence(der.integer(0), der.sequence(...oids.map(der.oid)), wrapped) as Buffer;
  try {
    return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
  } finally {
    wipe(privateKey, wrapped, key);
  }
}

/** Returns the shared secret of ECDH, X25519 or X448, or `undefined` if the platform finds that there is none. */
export function agree(privateKey: KeyObject, publicKey: KeyObject): Uint8Array | undefined {
  try {
    return plain(diffieHellman({ privateKey, publicKey }));
  } catch {
    return undefined;
  }
}

/** Signs a whole message. `id` is the platform's name of the digest, or `null` for EdDSA. */
export function signWhole(id: string | null, key: KeyObject, message: Uint8Array): Uint8Array {
  if (message.length > LARGEST_CALL) throw unsupported(NAME, 'signing over 1 GiB in one piece');
  return plain(sign(id, message, key));
}

/** Verifies the signature of a whole message. Some runtimes throw for a malformed one. */
export function verifyWhole(id: string | null, key: KeyObject, message: Uint8Array, signature: Uint8Array): boolean {
  if (message.length > LARGEST_CALL) throw unsupported(NAME, 'verifying over 1 GiB in one piece');
  try {
    return verify(id, message, key, signature);
  } catch {
    return false;
  }
}
