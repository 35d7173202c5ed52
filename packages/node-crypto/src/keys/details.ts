import { bitLength } from '@provender/asn1';
import type { Key } from '@provender/core';

/** Returns Node's name for a digest: `sha256` for `SHA2-256`. */
function nodeDigestName(name: unknown): string {
  return String(name).toLowerCase().replace('sha2-', 'sha').replace('/', '-');
}

function rsaDetails(key: Key): object {
  const { e, digest, 'mgf1-digest': mgf1, saltlen } = key.export('public');
  const details = { modulusLength: key.bits, publicExponent: BigInt(e as bigint) };
  if (saltlen === undefined) return details;
  return {
    ...details,
    hashAlgorithm: nodeDigestName(digest ?? 'sha1'),
    mgf1HashAlgorithm: nodeDigestName(mgf1 ?? 'sha1'),
    saltLength: Number(saltlen),
  };
}

/** Node's `asymmetricKeyDetails`. */
export function detailsOf(key: Key): object {
  if (key.is('RSA') || key.is('RSA-PSS')) return rsaDetails(key);
  if (key.is('DSA')) return { modulusLength: key.bits, divisorLength: bitLength(key.export('public').q as bigint) };
  const namedCurve = key.is('EC') ? key.getParams(['group']).group : undefined;
  return namedCurve === undefined ? {} : { namedCurve };
}
