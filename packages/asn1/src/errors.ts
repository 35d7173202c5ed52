/** Returns an error in the shape of core's `ProvenderError`, which is recognised by name and code rather than by class. */
export function asn1Error(code: `ERR_${string}`, message: string): Error {
  return Object.assign(new Error(message), { name: 'ProvenderError', code });
}

/** Returns the error for input that breaks the rules of ASN.1. It names the offset, never the bytes, which may be secret. */
export function malformed(reason: string, offset: number): Error {
  return asn1Error('ERR_FORMAT_INVALID', `malformed ASN.1 at byte ${offset}: ${reason}.`);
}
