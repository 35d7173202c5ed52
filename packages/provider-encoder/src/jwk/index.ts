import {
  type AlgorithmDefinition,
  concatBytes,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  invalidParam,
  isProvenderError,
  type ProvenderError,
  param,
} from '@provender/core/provider';
import { truncated } from '../errors.js';
import { chargedKey } from '../key-types/cost.js';
import { namesOf } from '../key-types/index.js';
import { beginsLikeText, fromUtf8, toUtf8 } from '../strings.js';
import { openBrackets, parseJwks } from './document.js';
import { type JwkType, jwkTypes, typeOfJwk } from './key-types.js';
import { Members, malformedJwk } from './members.js';

/** The `keyWork` of finding the type of one key of a set. */
const MEMBER_COST = 1 / 16;

function refuseBrokenJwk(text: string): undefined {
  if (!/^\s*[{[]/.test(text) || !/"kty"\s*:/.test(text)) return undefined;
  const open = openBrackets(text);
  if (open <= 0 || open === Infinity) throw malformedJwk('it is not valid JSON, or nests too deeply');
  throw truncated('JWK');
}

/** Returns each key of a document with its type. RFC 7517, 5: a set's keys of unknown types are skipped. */
function splitDocument({ data, dataType }: DataObject, session: DecodeSession): DataObject[] | undefined {
  if (dataType || !beginsLikeText(data)) return undefined;
  const text = fromUtf8(data);
  const document = parseJwks(text);
  if (!document) return refuseBrokenJwk(text);
  session.spend('keyWork', MEMBER_COST * document.keys.length);
  const found: DataObject[] = [];
  let refusal: ProvenderError | undefined;
  for (const jwk of document.keys) {
    const type = typeOfJwk(new Members(jwk, session));
    if (isProvenderError(type)) refusal ??= type;
    else found.push({ kind: 'data', data: document.isSet ? toUtf8(JSON.stringify(jwk)) : data, dataType: type.type });
  }
  if (refusal && found.length === 0) throw refusal;
  return found;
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
