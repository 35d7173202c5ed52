import { bigintToBytes, der, findCurve, type NamedCurve } from '@provender/asn1';
import { Key, randomBytes } from '@provender/core';
import {
  invalidParam,
  type KeyRequest,
  ProvenderError,
  type ProviderContext,
  param,
  quote,
  required,
  Select,
  type Values,
} from '@provender/core/provider';
import { namedCurve } from '@provender/rules/ec';
import { readRsaGeneration, rsaGenerationParams } from '@provender/rules/rsa';
import { clientOf, onlyToken } from './client.js';
import { type Attribute, MechanismType, ObjectClass, template } from './cryptoki.js';
import { resultOf } from './failures.js';
import { PrivateObject } from './private-object.js';
import { publicHalfOf, TokenKey, uriOf } from './token-key.js';
import { parseUri } from './uri.js';

const placeParams = { uri: param.text(), label: param.text(), id: param.bytes({ min: 1 }) };
/** Where a new RSA key goes, and its size and exponent. */
export const rsaGeneration = { ...placeParams, ...rsaGenerationParams };
/** Where a new EC key goes, and its curve. */
export const ecGeneration = { ...placeParams, group: param.text() };

interface KeyPairTemplate {
  readonly mechanism: number;
  readonly publicAttributes: readonly Attribute[];
  readonly decrypts: boolean;
}

function generate(pair: KeyPairTemplate, params: Values<typeof placeParams>, provider: ProviderContext): TokenKey {
  const client = clientOf(provider);
  const uri = parseUri(params.uri ?? client.settings.defaultUri);
  const label = params.label === undefined ? uri.label : Buffer.from(params.label);
  const givenId = params.id ?? uri.id;
  if (label?.length === 0 || givenId?.length === 0)
    throw invalidParam(label?.length === 0 ? 'label' : 'id', 'left out, or not empty');
  const token = onlyToken(client.tokensFor(uri));
  const pin = client.login(token, uri);
  const session = token.enter(client);
  for (const [name, value] of Object.entries({ label, id: givenId })) {
    const isTaken = (objectClass: number): boolean =>
      session.find(template({ class: objectClass, [name]: value })).length > 0;
    if (value && [ObjectClass.private, ObjectClass.public].some(isTaken)) {
      const message = `the token ${quote(token.label)} has a key with this ${name} already. Choose another, or delete that key.`;
      throw new ProvenderError('ERR_OBJECT_EXISTS', message);
    }
  }

  const isStored = Boolean(label ?? givenId);
  const names = { token: isStored, label, id: givenId ?? randomBytes(client.host, 16) };
  const { decrypts } = pair;
  const secrecy = { private: true, sensitive: true, extractable: false };
  const { publicKey, privateKey } = session.run('generate a key', (cryptoki, handle) => {
    const publicUses = template({ ...names, private: false, verify: true, encrypt: decrypts, wrap: false });
    const privateUses = template({ ...names, ...secrecy, sign: true, decrypt: decrypts, unwrap: false });
    try {
      return cryptoki.C_GenerateKeyPair(
        handle,
        { mechanism: pair.mechanism },
        [...publicUses, ...pair.publicAttributes],
        privateUses,
      );
    } catch (cause) {
      if (isStored || !/^(ATTRIBUTE_VALUE_INVALID|TEMPLATE_INCONSISTENT)$/.test(resultOf(cause) ?? '')) throw cause;
      // Storing the key unasked would leave it behind if the process ended before its `Key` was disposed.
      const message =
        `the token ${quote(token.label)} refused a temporary key (CKR_${resultOf(cause)}). Some tokens, such as a TPM, ` +
        'can only store keys: give this one a "label" or an "id".';
      throw new ProvenderError('ERR_PARAM_MISSING', message, { cause });
    }
  });
  const remove = (): void => {
    for (const handle of [privateKey, publicKey]) session.destroy(handle);
  };
  try {
    const object = new PrivateObject(token, session, privateKey, pin);
    const publicHalf = publicHalfOf(client.host, session, publicKey);
    if (isStored) return new TokenKey(publicHalf, { object, uri: uriOf(token, session, privateKey, 'private') });
    return new TokenKey(publicHalf, { object, discard: () => object.isPresent() && remove() });
  } catch (error) {
    remove();
    throw error;
  }
}

/** Generates an RSA key pair on a token. With neither a label nor an id, it is deleted when its `Key` is disposed. */
export function generateRsa(
  params: Values<typeof rsaGeneration>,
  request: KeyRequest<TokenKey>,
  provider: ProviderContext,
): TokenKey {
  const { bits, e, primes } = readRsaGeneration(params, request.selection, provider, request.template?.rsa);
  if (primes > 2) throw new ProvenderError('ERR_UNSUPPORTED', 'a token generates RSA keys with two primes.');
  const publicAttributes = template({ modulusBits: bits, publicExponent: bigintToBytes(e) });
  return generate({ mechanism: MechanismType.rsaKeyPair, publicAttributes, decrypts: true }, params, provider);
}

/** Generates an EC key pair on a named curve, and stores it as `generateRsa` does. */
export function generateEc(
  params: Values<typeof ecGeneration>,
  request: KeyRequest<TokenKey>,
  provider: ProviderContext,
): TokenKey {
  if (!(request.selection & Select.keypair)) {
    throw new ProvenderError('ERR_UNSUPPORTED', 'a token generates key pairs, and no parameters.');
  }
  const inherited = request.template?.publicHalf.getParams(['group']).group as string | undefined;
  const group = params.group ?? inherited ?? required(params, 'group');
  const curve = findCurve(`${namedCurve(group).domain.name}`) as NamedCurve;
  // A curve that the rest of the context lacks is refused before anything is written to the token.
  Key.import(clientOf(provider).host, 'EC', { group }, { selection: 'parameters' }).dispose();
  const publicAttributes = template({ ecParams: der.oid(curve.oid) });
  return generate({ mechanism: MechanismType.ecKeyPair, publicAttributes, decrypts: false }, params, provider);
}
