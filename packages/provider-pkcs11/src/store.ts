import {
  type AbstractObject,
  type AlgorithmDefinition,
  defineStoreLoader,
  ProvenderError,
  quote,
  type StoreRequest,
} from '@provender/core/provider';
import { type Client, clientOf, onlyToken } from './client.js';
import { type Handle, ObjectClass, template } from './cryptoki.js';
import { PrivateObject } from './private-object.js';
import type { Token } from './token.js';
import { keyTypeOf, publicHalfOf, TokenKey, uriOf } from './token-key.js';
import { parseUri, type TokenUri } from './uri.js';

type ObjectType = keyof typeof ObjectClass;

interface Match {
  readonly token: Token;
  readonly type: ObjectType;
  readonly handle: Handle;
  readonly pin?: string | undefined;
}

/** What the store hands to the key manager. The key is made only if the caller gets as far as its entry. */
export class KeyReference {
  readonly load: () => TokenKey;

  constructor(load: () => TokenKey) {
    this.load = load;
  }
}

const ALL_TYPES: readonly ObjectType[] = ['private', 'public', 'cert'];
const X509 = 0;

/** Returns the types of object that both the URI and the option "expect" allow. */
function wantedTypes(uri: TokenUri, { expect }: StoreRequest): ObjectType[] {
  const expected = expect === 'certificate' ? 'cert' : expect;
  return ALL_TYPES.filter((type) => (uri.type ?? type) === type && (expected ?? type) === type);
}

function search(client: Client, token: Token, { id, label }: TokenUri, types: readonly ObjectType[]): Match[] {
  const session = token.enter(client);
  // Another context's login must not show this one the private objects.
  const common = { id, label, token: true, private: token.admits(client) ? undefined : false };
  return types.flatMap((type) =>
    session
      .find(template({ ...common, class: ObjectClass[type], certificateType: type === 'cert' ? X509 : undefined }))
      .map((handle) => ({ token, type, handle })),
  );
}

/** Logs in if a private key is wanted, or if no object matches without a login. */
function findMatches(client: Client, uri: TokenUri, types: readonly ObjectType[], request: StoreRequest): Match[] {
  const tokens = client.tokensFor(uri);
  const searchAll = (): Match[] => tokens.flatMap((token) => search(client, token, uri, types));
  const hasPin = client.settings.hasPin(uri) || request.hasPassphrase;
  const isEnough = types.includes('private') ? types.length > 1 && !hasPin : true;
  const visible = isEnough ? searchAll() : [];
  if (visible.length > 0 || (!hasPin && !types.includes('private'))) return visible;

  const likely = tokens.length > 1 ? tokens.filter((token) => search(client, token, uri, ALL_TYPES).length > 0) : [];
  const token = onlyToken(likely.length > 0 && (uri.id || uri.label) ? likely : tokens);
  const pin = client.login(token, uri, request);
  return search(client, token, uri, types).map((match) => ({ ...match, pin }));
}

function toObject(client: Client, { token, type, handle, pin }: Match): AbstractObject | undefined {
  const session = token.enter(client);
  const description = session.read(handle, 'label')?.toString();
  if (type === 'cert') {
    const data = session.read(handle, 'value');
    return data && { kind: 'certificate', data, description };
  }
  const dataType = keyTypeOf(session, handle);
  const reference = new KeyReference(() => {
    const object = type === 'private' ? new PrivateObject(token, session, handle, pin) : undefined;
    const uri = uriOf(token, session, handle, type);
    return new TokenKey(publicHalfOf(client.host, session, handle), { object, uri });
  });
  return dataType && { kind: 'key', dataType, part: type, reference, description };
}

function notFound(client: Client, uri: TokenUri): ProvenderError {
  const labels = client.tokensFor(uri).map(({ label }) => quote(label));
  const message = `nothing on the token ${labels.join(' or ')} has the "object", "id" and "type" that are wanted. Open the URI without them to list what is there.`;
  return new ProvenderError('ERR_OBJECT_NOT_FOUND', message);
}

/** The store loader for `pkcs11:` URIs: RFC 7512. */
export const store: AlgorithmDefinition = defineStoreLoader({
  names: ['pkcs11'],
  open(text, request) {
    const client = clientOf(request.provider);
    const uri = parseUri(text);
    const types = wantedTypes(uri, request);
    if (types.length === 0) return { objects: [] };
    const matches = findMatches(client, uri, types, request);
    const objects = matches.flatMap((match) => toObject(client, match) ?? []);
    if (objects.length > 0 || !(uri.id || uri.label)) return { objects };
    if (matches.length === 0) throw notFound(client, uri);
    throw new ProvenderError(
      'ERR_KEY_TYPE_UNKNOWN',
      'this key on the token is neither RSA nor EC, which are the types that the pkcs11 provider has.',
    );
  },
  delete(text, request) {
    const client = clientOf(request.provider);
    const uri = parseUri(text);
    if (!uri.id?.length && !uri.label?.length) {
      throw new ProvenderError('ERR_URI_INVALID', 'a pkcs11: URI to delete must have an "object" or an "id".');
    }
    const token = onlyToken(client.tokensFor(uri));
    client.login(token, uri, request);
    const matches = search(client, token, uri, wantedTypes(uri, request));
    if (matches.length === 0) throw notFound(client, uri);
    for (const { handle } of matches) token.enter(client).destroy(handle);
  },
});
