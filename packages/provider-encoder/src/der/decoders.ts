import { readAsn1 } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodedKey,
  type DecodeSession,
  defineDecoder,
  type KeyPart,
  type ProviderContext,
} from '@provender/core/provider';
import { chargeForImport } from '../key-types/cost.js';
import { ecTypes } from '../key-types/ec.js';
import type { KeyType, Reading } from '../key-types/key-type.js';
import { type Envelope, openEnvelope } from './key-info.js';
import { shapeOf, structureOf } from './shape.js';

/** OpenSSL reads keys under the basic rules too, and some libraries write them so. */
function readingFor(session: DecodeSession, provider: ProviderContext): Reading {
  return {
    ber: true,
    maxDepth: session.libctx.limits.asn1Depth,
    provider,
    session,
    onLooseInteger: (fault) => session.repair('integer-encoding', fault),
  };
}

function decodedKey(type: KeyType, part: KeyPart, params: ParamValues): DecodedKey {
  return { kind: 'key', dataType: type.typeOf?.(params) ?? type.names[0], part, params };
}

function holds(envelope: Envelope, { data, structure }: DataObject): boolean {
  return structure !== undefined || structureOf(shapeOf(data)) === envelope.structure;
}

/** Reads only the OID, by which core then finds the decoder for the key type, whichever provider has it. */
export function steeringDecoder(envelope: Envelope): AlgorithmDefinition {
  const { structure, structureAliases } = envelope;
  return defineDecoder({
    names: ['DER'],
    input: 'DER',
    structure,
    structureAliases,
    decode(input, session, { provider }) {
      if (!holds(envelope, input)) return undefined;
      const { oid } = openEnvelope(envelope, input.data, readingFor(session, provider));
      const restricted = ecTypes.find(({ restrictedOids }) => restrictedOids?.includes(oid));
      return { kind: 'data', data: input.data, structure, dataType: restricted?.oid ?? oid };
    },
  });
}

/** Reads a key of one type out of an envelope. */
export function envelopeDecoder(type: KeyType, envelope: Envelope): AlgorithmDefinition {
  const { structure, structureAliases, part } = envelope;
  return defineDecoder({
    names: type.names,
    input: 'DER',
    structure,
    structureAliases,
    decode(input, session, { provider }) {
      if (!holds(envelope, input)) return undefined;
      const reading = readingFor(session, provider);
      const info = openEnvelope(envelope, input.data, reading);
      if (type.restrictedOids?.includes(info.oid)) {
        session.repair(
          'key-oid',
          `the OID ${info.oid} restricts the key's use, and is read as that of ${type.names[0]}`,
        );
      } else if (!type.names.includes(info.oid)) return undefined;
      const isDer = part === 'public' && type.isPublicKeyDer;
      const key = envelope.readKey(
        type,
        isDer ? openEnvelope(envelope, input.data, { ...reading, ber: false }) : info,
        reading,
      );
      chargeForImport(session, key);
      type.check?.(key);
      return decodedKey(type, part, key);
    },
  });
}

/** Reads a key type's own structures, which it tells apart by their shape. */
export function ownStructureDecoder(type: KeyType): AlgorithmDefinition {
  return defineDecoder({
    names: type.names,
    input: 'DER',
    structure: 'type-specific',
    structureAliases: type.ownStructureNames,
    decode({ data, dataType }, session, { provider }) {
      const shape = shapeOf(data) ?? '';
      const reading = readingFor(session, provider);
      const structure = type.ownStructures?.find((each) => each.shape.test(shape));
      if (!structure) return undefined;
      if (!dataType && structure.isLikely?.(readAsn1(data, reading).sequence()) === false) return undefined;
      const key = structure.read(readAsn1(data, reading), reading);
      chargeForImport(session, key);
      return decodedKey(type, structure.part, key);
    },
  });
}
