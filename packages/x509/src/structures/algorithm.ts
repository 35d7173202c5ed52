import { type Asn1Reader, der, Tag } from '@provender/asn1';
import { malformed } from './errors.js';
import { only } from './parser.js';

/** An algorithm and its parameters: `X509_ALGOR`. */
export interface AlgorithmIdentifier {
  readonly oid: string;
  /** The DER of the parameters, if it has any. */
  readonly parameters: Uint8Array | undefined;
  readonly der: Uint8Array;
}

/** Advanced: the parameters of an RSA-PSS signature, with digests as OIDs. `undefined` means the default of RFC 4055. */
export interface PssParameters {
  readonly digest: string | undefined;
  readonly maskDigest: string | undefined;
  readonly saltLength: number | undefined;
  readonly trailer: number | undefined;
}

/** Advanced: the OID of RSA-PSS keys and signatures. */
export const RSA_PSS_OID = '1.2.840.113549.1.1.10';
const MGF1 = '1.2.840.113549.1.1.8';
export const PSS_DEFAULTS = { digest: '1.3.14.3.2.26', saltLength: 20 } as const;

export function readAlgorithm(reader: Asn1Reader): AlgorithmIdentifier {
  const element = reader.element(Tag.SEQUENCE);
  return only(reader.inside(element), (fields) => ({
    oid: fields.oid(),
    parameters: fields.done ? undefined : fields.element().encoding,
    der: element.encoding,
  }));
}

function readMaskDigest(reader: Asn1Reader): string {
  return only(reader.sequence(), (fields) => {
    if (fields.oid() !== MGF1) throw malformed('its mask generation function is not MGF1');
    return readAlgorithm(fields).oid;
  });
}

/** Advanced: reads RSASSA-PSS-params: RFC 4055, 3.1. */
export function readPssParameters(reader: Asn1Reader): PssParameters {
  return only(reader.sequence(), (fields) => {
    function optional<T>(number: number, read: (inner: Asn1Reader) => T): T | undefined {
      const inner = fields.optionalExplicit(number);
      return inner && only(inner, read);
    }
    return {
      digest: optional(0, (inner) => readAlgorithm(inner).oid),
      maskDigest: optional(1, readMaskDigest),
      saltLength: optional(2, (inner) => inner.number()),
      trailer: optional(3, (inner) => inner.number()),
    };
  });
}

export function encodePssAlgorithm(digest: string, maskDigest: string, saltLength: number): Uint8Array {
  const hash = (oid: string): Uint8Array => der.sequence(der.oid(oid), der.nullValue());
  const parameters = der.sequence(
    digest === PSS_DEFAULTS.digest ? undefined : der.explicit(0, hash(digest)),
    maskDigest === PSS_DEFAULTS.digest ? undefined : der.explicit(1, der.sequence(der.oid(MGF1), hash(maskDigest))),
    saltLength === PSS_DEFAULTS.saltLength ? undefined : der.explicit(2, der.integer(saltLength)),
  );
  return der.sequence(der.oid(RSA_PSS_OID), parameters);
}
