import { der } from '@provender/asn1';
import { type KeyManagerSpec, Select, wipe } from '@provender/core/provider';
import { loadCryptoKeys, referenceOf } from './crypto-keys.js';
import { isPair } from './pair-check.js';
import { attempt, type Bytes } from './platform.js';
import type { KeyTypeName } from './schemes.js';
import type { WebKey } from './web-key.js';

type Common = Required<Pick<KeyManagerSpec<WebKey>, 'has' | 'load' | 'reference' | 'match' | 'validate' | 'destroy'>>;

/** The functions that all key types share. */
export function commonTo(type: KeyTypeName): Common {
  return {
    has: (key, selection) =>
      (!(selection & Select.privateKey) || key.has('private')) &&
      (!(selection & Select.publicKey) || key.has('public')),
    load: (reference) => loadCryptoKeys(type, reference),
    reference: referenceOf,
    match(a, b, selection) {
      if (a === b || !(selection & Select.keypair)) return a.namedCurve === b.namedCurve;
      const [first, second] = [a, b].map((key) => key.jwk(Select.publicKey));
      return (
        first.kty !== undefined && (['crv', 'n', 'e', 'x', 'y'] as const).every((name) => first[name] === second[name])
      );
    },
    validate: (key, selection) => !(selection & Select.privateKey) || isPair(key),
    destroy: (key) => key.destroy(),
  };
}

/** Has the runtime work out what a JWK needs and the caller has not given: a public key, or the y of a point. */
export function completeJwk(
  format: 'raw' | 'pkcs8',
  bytes: Uint8Array,
  algorithm: EcKeyImportParams | Algorithm,
  usages: KeyUsage[],
): Promise<JsonWebKey> {
  return attempt('this key', async (subtle) =>
    subtle.exportKey('jwk', await subtle.importKey(format, bytes as Bytes, algorithm, true, usages)),
  );
}

/** `completeJwk` for a private key's DER, which is wiped, under the fields of its AlgorithmIdentifier (RFC 5208). */
export function completePrivateJwk(
  oids: readonly string[],
  privateKey: Uint8Array,
  algorithm: EcKeyImportParams | Algorithm,
  usages: KeyUsage[],
): Promise<JsonWebKey> {
  const wrapped = der.octetString(privateKey);
  const info = der.sequence(der.integer(0), der.sequence(...oids.map(der.oid)), wrapped);
  return completeJwk('pkcs8', info, algorithm, usages).finally(() => wipe(privateKey, wrapped, info));
}
