import { type PemBlock, pemBlocks, Tag, writePem } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  ProvenderError,
  quote,
} from '@provender/core/provider';
import { firstSequence } from '../der/framing.js';
import { shapeOf, structureOf } from '../der/shape.js';
import { keyTypes } from '../key-types/index.js';
import { labelFor, readLabel } from './labels.js';

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** A type's own structures differ only in their shape, and the label must name the part that it gives. */
function checkPart(label: string, dataType: string, shape: string, session: DecodeSession): void {
  const structures = keyTypes.find(({ names }) => names[0] === dataType)?.ownStructures;
  const part = structures?.find((each) => each.shape.test(shape))?.part;
  if (!part || label === labelFor({ dataType }, part)) return;
  session.repair('wrong-label', `the PEM label ${quote(label)} is on the ${part} part of a key`);
}

function toObject({ label, headers, bytes: data }: PemBlock, session: DecodeSession): DataObject {
  const labelled = readLabel(label);
  // RFC 1421, 4.6.1.1. The step that decrypts it takes this format.
  if (/ENCRYPTED$/i.test(headers.get('Proc-Type') ?? '')) {
    return { kind: 'data', data, format: 'PEM-ENCRYPTED', headers, ...labelled };
  }
  const shape = shapeOf(data);
  // A block that has lost lines is reported as truncated.
  if (shape === undefined && labelled.structure !== label) firstSequence(data);
  if (shape && labelled.dataType) checkPart(label, labelled.dataType, shape, session);
  const actual = label.endsWith(' KEY') && labelled.structure !== label ? structureOf(shape) : undefined;
  const isOurs = !labelled.dataType || /^(RSA|EC|DSA)$/.test(labelled.dataType);
  if (!actual || actual === labelled.structure || !isOurs) return { kind: 'data', data, headers, ...labelled };
  session.repair('wrong-label', `the PEM label ${quote(label)} is on the structure ${actual}`);
  return { kind: 'data', data, headers, structure: actual };
}

function readBlocks(bytes: Uint8Array, session: DecodeSession): DataObject[] | undefined {
  // DER may well contain the text of a PEM block, in a certificate's extension or a friendly name.
  if (bytes[0] === Tag.SEQUENCE && (bytes[1] >= 0x80 || bytes[1] === bytes.length - 2)) return undefined;
  utf8 ??= new TextDecoder();
  const text = utf8.decode(bytes);
  const objects: DataObject[] = [];
  for (const block of pemBlocks(text)) objects.push(toObject(block, session));
  if (/(^|\n)-----BEGIN [A-Z\d .]*-{0,4}$/.test(text.slice(-100))) {
    throw new ProvenderError(
      'ERR_FORMAT_TRUNCATED',
      'the text ends inside a BEGIN line. Check that all of it was copied.',
    );
  }
  return objects.length > 0 ? objects : undefined;
}

/** The decoder and encoder between PEM and DER, for any key type and any structure. */
export const pemSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['DER'], input: 'PEM', decode: ({ data }, session) => readBlocks(data, session) }),
  defineEncoder({
    names: ['DER'],
    output: 'PEM',
    encodeData: (input, { part }) =>
      new TextEncoder().encode(writePem(labelFor(input, part), input.data, { headers: input.headers })),
  }),
];
