import { readAsn1, Tag } from '@provender/asn1';
import { type AlgorithmDefinition, type DataObject, defineDecoder, isProvenderError } from '@provender/core/provider';
import { fromUtf8 } from '../strings.js';
import { signedStructureOf } from './certificate.js';
import { containerOf, OUTLINE, shapeOf, structureOf } from './shape.js';

/** Whether bytes may be a key or a certificate: a SEQUENCE that begins with a version, a number or another SEQUENCE. */
function beginsLikeDer(bytes: Uint8Array): boolean {
  if (bytes[0] !== Tag.SEQUENCE) return false;
  if (bytes[1] >= 0x80) return bytes[1] <= 0x84;
  return (
    bytes.length < 3 || bytes[2] === Tag.INTEGER || (bytes[2] === Tag.SEQUENCE && (bytes[4] ?? Tag.OID) === Tag.OID)
  );
}

/** Returns the SEQUENCE that the bytes begin with. Throws if they end inside it. */
export function firstSequence(bytes: Uint8Array): Uint8Array | undefined {
  if (!beginsLikeDer(bytes)) return undefined;
  try {
    return readAsn1(bytes, OUTLINE).element().encoding;
  } catch (error) {
    if (isProvenderError(error, 'ERR_FORMAT_TRUNCATED')) throw error;
    return undefined;
  }
}

/**
 * Reports a truncated file, and splits one that holds several objects. What follows the last is ignored, as in OpenSSL,
 * unless it is a key in PEM.
 */
export const framingDecoder: AlgorithmDefinition = defineDecoder({
  names: ['DER'],
  input: 'DER',
  decode(input) {
    if (input.structure || input.dataType) return undefined;
    const pieces: DataObject[] = [];
    let rest = input.data;
    for (let data = firstSequence(rest); data && data.length < input.data.length; data = firstSequence(rest)) {
      const shape = shapeOf(data);
      const isKeystore = pieces.length > 0 && containerOf(shape) === 'PKCS12';
      const structure = isKeystore ? 'PKCS12' : (structureOf(shape) ?? signedStructureOf(data)?.structure);
      if (!structure) break;
      pieces.push({ kind: 'data', data, structure });
      rest = rest.subarray(data.length);
    }
    if (pieces.length === 0) return undefined;
    const hasPemKey = /^-----BEGIN [A-Z\d ]{0,40}KEY-----/m.test(fromUtf8(rest));
    return hasPemKey ? [...pieces, { kind: 'data', data: rest, format: 'PEM' }] : pieces;
  },
});
