import { asn1Error } from './errors.js';

/** OpenSSL's bound on the contents that it will print: 128 arcs of 32 bits (RFC 2578, 3.5). */
const MAX_OID_BYTES = 586;

/** Turns the contents of an OBJECT IDENTIFIER into dotted form (X.690, 8.19; `OBJ_obj2txt`). */
export function decodeOid(content: Uint8Array): string {
  const invalid = (reason: string) => asn1Error('ERR_FORMAT_INVALID', `malformed object identifier: ${reason}.`);
  if (content.length > MAX_OID_BYTES) throw invalid(`it is longer than ${MAX_OID_BYTES} bytes`);
  if (content.length === 0 || content[content.length - 1] & 0x80) throw invalid('its last arc is incomplete');
  let text = '';
  for (let at = 0; at < content.length; ) {
    if (content[at] === 0x80) throw invalid('an arc is padded');
    const start = at;
    let small = 0;
    do small = small * 128 + (content[at] & 0x7f);
    while (content[at++] & 0x80);
    const arc =
      at - start <= 7
        ? small
        : content.subarray(start, at).reduce((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
    if (start > 0) text += `.${arc}`;
    else text = small < 80 ? `${Math.floor(small / 40)}.${small % 40}` : `2.${BigInt(arc) - 80n}`;
  }
  return text;
}

/** Whether a name is an object identifier in dotted form. */
export function isOid(name: string): boolean {
  return name.length <= 4 * MAX_OID_BYTES && /^(?:[01]\.[1-3]?\d|2\.(?:0|[1-9]\d*))(?:\.(?:0|[1-9]\d*))*$/.test(name);
}

/** Turns dotted form into the contents of an OBJECT IDENTIFIER (`OBJ_txt2obj`). */
export function encodeOid(oid: string): Uint8Array {
  if (!isOid(oid)) throw asn1Error('ERR_INVALID_ARGUMENT', 'expected an object identifier such as "1.2.840.113549".');
  const [first, ...arcs] = oid.split('.').map(BigInt);
  arcs[0] += first * 40n;
  const reversed: number[] = [];
  for (const arc of arcs.reverse()) {
    reversed.push(Number(arc & 0x7fn));
    for (let rest = arc >> 7n; rest > 0n; rest >>= 7n) reversed.push(Number(rest & 0x7fn) | 0x80);
  }
  return Uint8Array.from(reversed.reverse());
}
