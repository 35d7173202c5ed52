import { type AlgorithmDefinition, defineDecoder, defineEncoder } from '@provender/core/provider';
import { lmsNames as names, parseLmsKey } from '@provender/rules/pq';
import { envelopeDecoder } from '../der/decoders.js';
import { envelopeEncoder } from '../der/encoders.js';
import { subjectPublicKeyInfo } from '../der/key-info.js';
import { malformedKey } from '../errors.js';
import { field } from '../key-types/key-type.js';
import { lmsType } from '../key-types/lms.js';
import { bytesField } from '../text/fields.js';

/** Reads the bare public key of RFC 8554, 5.3, which its two types and its length identify. */
const xdrDecoder = defineDecoder({
  names,
  input: 'XDR',
  decode: ({ data }) => parseLmsKey(data) && { kind: 'key', dataType: names[0], part: 'public', params: { pub: data } },
});

const textEncoder = defineEncoder({
  names,
  output: 'TEXT',
  parts: ['public'],
  encodeKey(values) {
    const key = parseLmsKey(field<Uint8Array>(values, 'pub'));
    if (!key) throw malformedKey('LMS', 'its provider exports no valid public key');
    const hash = `${key.digest}-N${key.root.length}`;
    const lines = [
      `lms-type: ${hash}-H${key.height} (0x${key.treeType.toString(16)})`,
      `lm-ots-type: ${hash}-W${key.width} (0x${key.oneTimeType.toString(16)})`,
      bytesField('Id:', key.id),
      'LMS Public-Key:',
      bytesField('pub:', key.pub),
      bytesField('K:', key.root),
    ];
    return new TextEncoder().encode(`${lines.join('\n')}\n`);
  },
});

/** The encoders and decoders of LMS public keys: SubjectPublicKeyInfo, XDR and OpenSSL's dump. */
export const lmsSteps: readonly AlgorithmDefinition[] = [
  envelopeDecoder(lmsType, subjectPublicKeyInfo),
  envelopeEncoder(lmsType, subjectPublicKeyInfo),
  xdrDecoder,
  textEncoder,
];
