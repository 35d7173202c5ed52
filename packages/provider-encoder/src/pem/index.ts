import { type PemBlock, pemBlocks, Tag, writePem } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  isProvenderError,
  ProvenderError,
  quote,
  wipe,
} from '@provender/core/provider';
import { firstSequence } from '../der/framing.js';
import { containerOf, shapeOf, structureOf } from '../der/shape.js';
import { keyTypes } from '../key-types/index.js';
import { fromUtf8, toUtf8 } from '../strings.js';
import { isSecondaryLabel, labelFor, readLabel } from './labels.js';
import { SSHPK_LABEL, sshpkToPkcs8 } from './sshpk.js';

/** A type's own structures differ only in their shape, and the label must name the part that the shape holds. */
function checkPart(label: string, dataType: string, shape: string | undefined, session: DecodeSession): void {
  const structures = keyTypes.find(({ names }) => names[0] === dataType)?.ownStructures;
  const part = structures?.find((each) => each.shape.test(shape ?? ''))?.part;
  if (structures && !part && label.endsWith(' PARAMETERS')) {
    throw new ProvenderError(
      'ERR_FORMAT_INVALID',
      `the PEM block ${quote(label)} holds no parameters that can be read.`,
    );
  }
  if (!part || label === labelFor({ dataType }, part)) return;
  session.repair('wrong-label', `the PEM label ${quote(label)} is on the ${part} part of a key`);
}

function toObject({ label, headers, bytes: data }: PemBlock, session: DecodeSession): DataObject {
  const labelled = readLabel(label);
  // RFC 1421, 4.6.1.1. The step that decrypts it takes this format.
  if (/ENCRYPTED$/i.test(headers.get('Proc-Type') ?? '')) {
    return { kind: 'data', data, format: 'PEM-ENCRYPTED', headers, ...labelled };
  }
  if (label === SSHPK_LABEL) {
    session.repair('key-layout', 'the key has the structure of an EC key, as sshpk writes it');
    const converted = sshpkToPkcs8(data);
    wipe(data);
    return { kind: 'data', data: converted, structure: 'PrivateKeyInfo' };
  }
  const shape = shapeOf(data);
  // A block that has lost lines is reported as truncated.
  if (shape === undefined && labelled.structure !== label) firstSequence(data);
  if (labelled.dataType) checkPart(label, labelled.dataType, shape, session);
  const actual = actualStructure(label, labelled.structure, shape);
  const isOurs = !labelled.dataType || /^(RSA|EC|DSA)$/.test(labelled.dataType);
  if (!actual || actual === labelled.structure || !isOurs) return { kind: 'data', data, headers, ...labelled };
  session.repair('wrong-label', `the PEM label ${quote(label)} is on the structure ${actual}`);
  return { kind: 'data', data, headers, structure: actual };
}

/** Returns the structure of a block whose label may be another's. certutil puts "CERTIFICATE" on any file. */
function actualStructure(label: string, stated: string | undefined, shape: string | undefined): string | undefined {
  if (stated === label || !(label.endsWith(' KEY') || label === 'CERTIFICATE')) return undefined;
  return structureOf(shape) ?? containerOf(shape);
}

/**
 * Returns what to hand on for one block that cannot be read, or `undefined` if the whole input must fail. Core calls
 * this step again with a secondary block alone, and skips it if the input also holds a key.
 */
function setAside(block: string): DataObject | undefined {
  const label = /^-----BEGIN ([ -~]{1,80}?)-----/.exec(block)?.[1] ?? '';
  const data = toUtf8(block);
  if (label.startsWith('PGP ')) return { kind: 'data', data, format: 'OpenPGP', structure: label };
  // certutil's label may be on a PKCS#12 file, whose version is 3.
  if (!isSecondaryLabel(label) || /^[^\n]*\nMI(?:I..[AQgw]IBAz|ACAQM)/.test(block)) return undefined;
  const { structure, dataType } = readLabel(label);
  return { kind: 'data', data, format: 'PEM', structure: dataType ? 'parameters' : structure };
}

function objectsOf(text: string, session: DecodeSession): DataObject[] {
  const objects: DataObject[] = [];
  for (const block of pemBlocks(text)) objects.push(toObject(block, session));
  return objects;
}

/** Reads a text block by block, after reading it whole has failed. */
function readEachBlock(text: string, session: DecodeSession): DataObject[] {
  return text.split(/^(?=-----BEGIN )/m).flatMap((block) => {
    session.spend('keyWork', 1 / 64);
    try {
      return objectsOf(block, session);
    } catch (error) {
      const object = isDamage(error) ? setAside(block) : undefined;
      if (object) return object;
      throw error;
    }
  });
}

const isDamage = (error: unknown): boolean =>
  isProvenderError(error, 'ERR_FORMAT_INVALID') || isProvenderError(error, 'ERR_FORMAT_TRUNCATED');

function readBlocks({ data: bytes, structure }: DataObject, session: DecodeSession): DataObject[] | undefined {
  // DER may well contain the text of a PEM block, in a certificate's extension or a friendly name.
  if (bytes[0] === Tag.SEQUENCE && (bytes[1] >= 0x80 || bytes[1] === bytes.length - 2)) return undefined;
  const text = fromUtf8(bytes);
  let objects: DataObject[];
  try {
    objects = objectsOf(text, session);
  } catch (error) {
    if (structure || !isDamage(error)) throw error;
    objects = readEachBlock(text, session);
  }
  if (!text.endsWith('-----\n') && /(^|\n)-----BEGIN [A-Z\d .]*-{0,4}$/.test(text.slice(-100))) {
    throw new ProvenderError(
      'ERR_FORMAT_TRUNCATED',
      'the text ends inside a BEGIN line. Check that all of it was copied.',
    );
  }
  return objects.length > 0 ? objects : undefined;
}

/** The decoder and encoder between PEM and DER, for any key type and any structure. */
export const pemSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['DER'], input: 'PEM', decode: readBlocks }),
  defineEncoder({
    names: ['DER'],
    output: 'PEM',
    encodeData: (input, { part }) =>
      new TextEncoder().encode(writePem(labelFor(input, part), input.data, { headers: input.headers })),
  }),
];
