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
    encodeKey(key, { libctx, provider, params: given }) {
      const { 'save-parameters': savesParameters = true, output_formats: outputFormats } = given;
      const [name, isPrivate] = [type.names[0], envelope.part === 'private'];
      const warn = (param: string, use: string): void =>
        libctx.warn('WARN_PARAM_IGNORED', `the param "${param}" is ignored: it applies only to ${use}.`);
      if (!savesParameters && (name !== 'DSA' || isPrivate)) warn('save-parameters', 'DSA public keys');
      if (outputFormats !== undefined && !(name.startsWith('ML-') && isPrivate)) {
        warn('output_formats', 'ML-KEM and ML-DSA private keys');
      }
      return envelope.write(type, key, { provider, savesParameters, outputFormats });
    },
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

/** Writes an EC point with nothing around it, which OpenSSL calls "blob": `i2o_ECPublicKey`. */
export function pointEncoder(type: KeyType): AlgorithmDefinition {
  return defineEncoder({
    names: type.names,
    output: 'blob',
    parts: ['public'],
    encodeKey: (key) => copyBytes(type.writePublic(key)),
  });
}
