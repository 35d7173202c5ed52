import { type Asn1Reader, der } from '@provender/asn1';

/** Reads an AlgorithmIdentifier whose parameters are NULL or absent. */
export function readPlainAlgorithm(outer: Asn1Reader): string {
  const fields = outer.sequence();
  const oid = fields.oid();
  if (!fields.done) fields.null();
  fields.end();
  return oid;
}

/** Writes an AlgorithmIdentifier whose parameters are NULL. */
export const writePlainAlgorithm = (oid: string): Uint8Array => der.sequence(der.oid(oid), der.nullValue());
