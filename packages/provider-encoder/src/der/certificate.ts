import { readAsn1, Tag } from '@provender/asn1';
import { type AlgorithmDefinition, defineDecoder } from '@provender/core/provider';
import { OUTLINE, shapeOf } from './shape.js';

/** RFC 5280, 4.1 and 5.1. Both are a body, an algorithm and a signature, so the body's shape tells them apart. */
const SIGNED = [
  { kind: 'certificate', structure: 'Certificate', body: /^(a0)?02(30){5}/ },
  { kind: 'crl', structure: 'CertificateList', body: /^(02)?3030(17|18)/ },
] as const;

/** Returns the row of `SIGNED` that bytes match, if they are a certificate or a CRL. */
export function signedStructureOf(bytes: Uint8Array): (typeof SIGNED)[number] | undefined {
  if (shapeOf(bytes) !== '303003') return undefined;
  const body = shapeOf(readAsn1(bytes, OUTLINE).element().content) ?? '';
  return SIGNED.find((each) => each.body.test(body));
}

/** Returns the SubjectPublicKeyInfo of a certificate. */
export function publicKeyInfoOf(certificate: Uint8Array, maxDepth: number): Uint8Array {
  const body = readAsn1(certificate, { ber: true, maxDepth }).sequence().sequence();
  body.optionalExplicit(0);
  for (const _ of ['serial', 'signature', 'issuer', 'validity', 'subject']) body.element();
  return body.element().encoding;
}

/** The decoders of certificates and CRLs, which are returned whole and never verified. */
export const certificateDecoders: readonly AlgorithmDefinition[] = [
  ...SIGNED.map(({ kind, structure }) =>
    defineDecoder({
      names: ['DER'],
      input: 'DER',
      structure,
      decode({ data, structure: stated }, { libctx }) {
        const outer = readAsn1(data, { ber: true, maxDepth: libctx.limits.asn1Depth });
        // This throws for one that has lost its end.
        if (stated && data[0] === Tag.SEQUENCE) readAsn1(data, OUTLINE).element();
        if (signedStructureOf(data)?.kind !== kind) return undefined;
        // OpenSSL's trust settings may follow.
        return { kind, data: outer.element().encoding };
      },
    }),
  ),
  defineDecoder({
    names: ['DER'],
    input: 'certificate',
    decode({ data }, { libctx }) {
      return { kind: 'data', data: publicKeyInfoOf(data, libctx.limits.asn1Depth), structure: 'SubjectPublicKeyInfo' };
    },
  }),
];
