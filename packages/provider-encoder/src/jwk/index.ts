import {
  type AlgorithmDefinition,
  concatBytes,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  invalidParam,
  param,
} from '@provender/core/provider';
import { throwIfFailedEntry } from '../entries.js';
import { truncated } from '../errors.js';
import { chargedKey } from '../key-types/cost.js';
import { namesOf } from '../key-types/index.js';
import { beginsLikeText, beginsWith, fromUtf8, toUtf8 } from '../strings.js';
import { openBrackets, parseJwks } from './document.js';
import { type JwkType, jwkTypes, typeOfJwk } from './key-types.js';
import { Members, malformedJwk } from './members.js';
import { splitKeys } from './split.js';

function refuseBrokenJwk(text: string): undefined {
  if (!/^\s*[{[]/.test(text) || !/"kty"\s*:/.test(text)) return undefined;
  const open = openBrackets(text);
  if (open <= 0 || open === Infinity) throw malformedJwk('it is not valid JSON, or nests too deeply');
  throw truncated('JWK');
}

function splitDocument(input: DataObject, session: DecodeSession): DataObject[] | undefined {
  throwIfFailedEntry(input);
  const { data, dataType } = input;
  if (dataType || beginsWith(data, '-----') || !beginsLikeText(data)) return undefined;
  const text = fromUtf8(data);
  const document = parseJwks(text);
  return document ? splitKeys(document.keys, document.isSet ? undefined : data, session) : refuseBrokenJwk(text);
}

function keyDecoder(type: JwkType): AlgorithmDefinition {
  return defineDecoder({
    names: namesOf(type.type),
    input: 'JWK',
    decode({ data, dataType }, session) {
      const document = dataType && beginsLikeText(data) ? parseJwks(fromUtf8(data)) : undefined;
      if (!document || document.isSet) return undefined;
      const members = new Members(document.keys[0], session);
      if (typeOfJwk(members) !== type) return undefined;
      const kid = members.optionalText('kid');
      if (kid !== undefined) session.note('kid', kid);
      return chargedKey(session, type.type, type.read(members), kid);
    },
  });
}

function keyEncoder(type: JwkType): AlgorithmDefinition {
  return defineEncoder({
    names: namesOf(type.type),
    output: 'JWK',
    parts: ['private', 'public'],
    params: { kid: param.text(), use: param.text(), alg: param.text() },
    encodeKey(key, request) {
      const { kid, use, alg } = request.params;
      const members = type.write(key, request);
      if (alg !== undefined && (members.alg ?? alg) !== alg) throw invalidParam('alg', `${members.alg} for this key`);
      return toUtf8(`${JSON.stringify({ kty: type.kty, kid, use, alg, ...members })}\n`);
    },
  });
}

/** The encoders and decoders of JSON Web Keys and sets of them: RFC 7517. */
export const jwkSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['JWK'], input: 'JWK', decode: splitDocument }),
  ...jwkTypes.flatMap((type) => [keyDecoder(type), keyEncoder(type)]),
  defineEncoder({
    names: ['JWK'],
    output: 'JWKS',
    encodeData: ({ data }) =>
      concatBytes([toUtf8('{"keys":['), data.at(-1) === 0x0a ? data.subarray(0, -1) : data, toUtf8(']}\n')]),
  }),
];
