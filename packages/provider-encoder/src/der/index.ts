import type { AlgorithmDefinition } from '@provender/core/provider';
import { ecTypes } from '../key-types/ec.js';
import { keyTypes } from '../key-types/index.js';
import { certificateDecoders } from './certificate.js';
import { envelopeDecoder, ownStructureDecoder, steeringDecoder } from './decoders.js';
import { envelopeEncoder, ownStructureEncoder, pointEncoder } from './encoders.js';
import { framingDecoder } from './framing.js';
import { privateKeyInfo, subjectPublicKeyInfo } from './key-info.js';

const envelopes = [privateKeyInfo, subjectPublicKeyInfo];

/** The encoders and decoders between keys and DER, and the decoders of certificates. */
export const derSteps: readonly AlgorithmDefinition[] = [
  framingDecoder,
  ...envelopes.map(steeringDecoder),
  ...certificateDecoders,
  ...keyTypes.flatMap((type) => [
    ...envelopes.flatMap((envelope) => [envelopeDecoder(type, envelope), envelopeEncoder(type, envelope)]),
    ...(type.ownStructures ? [ownStructureDecoder(type), ownStructureEncoder(type)] : []),
  ]),
  ...ecTypes.map(pointEncoder),
];
