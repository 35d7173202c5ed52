import { type Asn1Reader, der, isOid } from '@provender/asn1';
import { Digest, type ParamValues } from '@provender/core';
import { ProvenderError, quote } from '@provender/core/provider';
import { readPlainAlgorithm, writePlainAlgorithm } from '../algorithm-identifier.js';
import { malformedKey } from '../errors.js';
import { type Writing, whole } from './key-type.js';

const MGF1 = '1.2.840.113549.1.1.8';
const SHA1 = '1.3.14.3.2.26';
const USUAL_SALT_LENGTH = 20;

function readMaskDigest(outer: Asn1Reader): string {
  const fields = outer.sequence();
  if (fields.oid() !== MGF1) throw malformedKey('RSA-PSS', 'its mask generation function is not MGF1');
  return whole(fields, readPlainAlgorithm);
}

/** Reads the restrictions of RFC 4055, 3.1. A key without parameters has no restrictions. Digests are named by their OIDs. */
export function readPssParameters(outer: Asn1Reader): ParamValues {
  if (outer.done) return {};
  const fields = outer.sequence();
  function optional<T>(number: number, read: (inner: Asn1Reader) => T, fallback: T): T {
    const inner = fields.optionalExplicit(number);
    return inner ? whole(inner, read) : fallback;
  }
  const restrictions = {
    digest: optional(0, readPlainAlgorithm, SHA1),
    mgf: 'MGF1',
    'mgf1-digest': optional(1, readMaskDigest, SHA1),
    // As in OpenSSL, a key with a negative length can be read, and is refused when it is used.
    saltlen: optional(2, (inner) => Number(inner.integer()), USUAL_SALT_LENGTH),
  };
  if (optional(3, (inner) => inner.number(), 1) !== 1) throw malformedKey('RSA-PSS', 'its trailer field is not 1');
  fields.end();
  return restrictions;
}

/** Returns a digest's OID. Only its names are looked up, so the context's default properties do not apply. */
function digestOid(name: ParamValues[string], { provider }: Writing): string {
  if (name === undefined) return SHA1;
  const oid = [`${name}`, ...provider.libctx.offers(Digest, `${name}`).flatMap(({ names }) => names)].find(isOid);
  if (oid) return oid;
  const message = `cannot write this RSA-PSS key: no loaded provider gives its digest ${quote(`${name}`)} an OID.`;
  throw new ProvenderError('ERR_UNSUPPORTED', message);
}

/** Writes the restrictions of RFC 4055, 3.1. DER leaves out each field that has its default. */
export function writePssParameters(key: ParamValues, _: unknown, writing: Writing): Uint8Array | undefined {
  const { digest, mgf, 'mgf1-digest': maskDigest, saltlen } = key;
  if ((digest ?? mgf ?? maskDigest ?? saltlen) === undefined) return undefined;
  const [hash, maskHash] = [digestOid(digest, writing), digestOid(maskDigest, writing)];
  const saltLength = Number(saltlen ?? USUAL_SALT_LENGTH);
  return der.sequence(
    hash === SHA1 ? undefined : der.explicit(0, writePlainAlgorithm(hash)),
    maskHash === SHA1 ? undefined : der.explicit(1, der.sequence(der.oid(MGF1), writePlainAlgorithm(maskHash))),
    saltLength === USUAL_SALT_LENGTH ? undefined : der.explicit(2, der.integer(saltLength)),
  );
}
