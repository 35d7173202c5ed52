import { type AlgorithmDefinition, copyBytes, defineEncoder, param } from '@provender/core/provider';
import type { KeyType } from '../key-types/key-type.js';
import type { Envelope } from './key-info.js';

const params = { 'save-parameters': param.flag(), output_formats: param.text() };

/** Writes a key of one type into an envelope. */
export function envelopeEncoder(type: KeyType, envelope: Envelope): AlgorithmDefinition {
  return defineEncoder({
    names: type.names,
    output: 'DER',
    structure: envelope.structure,
    structureAliases: envelope.structureAliases,
    parts: [envelope.part],
    params,
    encodeKey: (key, { provider, params: given }) =>
      envelope.write(type, key, {
        provider,
        savesParameters: given['save-parameters'] ?? true,
        outputFormats: given.output_formats,
      }),
  });
}

/** Writes a key type's own structure for the selected part. */
export function ownStructureEncoder(type: KeyType): AlgorithmDefinition {
  const structures = type.ownStructures ?? [];
  return defineEncoder({
    names: type.names,
    output: 'DER',
    structure: 'type-specific',
    structureAliases: type.ownStructureNames,
    parts: structures.map(({ part }) => part),
    encodeKey(key, request) {
      const data = structures.find(({ part }) => part === request.part)?.write(key);
      // The PEM label follows from this name, which another provider's key manager may spell differently.
      return data && { data, dataType: type.names[0] };
    },
  });
}

/** An EC point with nothing around it, which OpenSSL calls "blob": `i2o_ECPublicKey`. */
export function pointEncoder(type: KeyType): AlgorithmDefinition {
  return defineEncoder({
    names: type.names,
    output: 'blob',
    parts: ['public'],
    encodeKey: (key) => copyBytes(type.writePublic(key)),
  });
}
