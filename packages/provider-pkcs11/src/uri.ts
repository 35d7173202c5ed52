import { ProvenderError } from '@provender/core/provider';

/** RFC 7512, 2.3: the path attributes that choose a token. */
const TOKEN_ATTRIBUTES = [
  'token',
  'manufacturer',
  'serial',
  'model',
  'slot-id',
  'slot-description',
  'slot-manufacturer',
  'library-manufacturer',
  'library-description',
  'library-version',
] as const;

/** A path attribute that chooses a token. */
export type TokenAttribute = (typeof TOKEN_ATTRIBUTES)[number];

/** A parsed `pkcs11:` URI. */
export interface TokenUri {
  readonly token: ReadonlyMap<TokenAttribute, string>;
  readonly label: Uint8Array | undefined;
  readonly id: Uint8Array | undefined;
  readonly type: 'public' | 'private' | 'cert' | undefined;
  readonly modulePath: string | undefined;
  readonly moduleName: string | undefined;
  readonly pinValue: Uint8Array | undefined;
  readonly pinSource: string | undefined;
}

const PIN_ATTRIBUTES = ['pin-value', 'pin-source'];
// Drafts of the RFC had the PIN in the path, and other tools still take it there.
const PATH_ATTRIBUTES = [...TOKEN_ATTRIBUTES, 'object', 'id', 'type', ...PIN_ATTRIBUTES];
const QUERY_ATTRIBUTES = ['module-path', 'module-name', ...PIN_ATTRIBUTES];

/** No part of a URI is ever quoted: one wrong separator puts the PIN inside another attribute. */
function malformed(problem: string): ProvenderError {
  return new ProvenderError('ERR_URI_INVALID', `this pkcs11: URI is malformed: ${problem}.`);
}

function percentDecode(name: string, value: string): Uint8Array {
  if (/%(?![\da-f]{2})/i.test(value)) throw malformed(`a "%" in "${name}" is not followed by two hexadecimal digits`);
  const parts = value.split(/%([\da-f]{2})/i);
  return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 ? 'hex' : 'utf8')));
}

function readAttributes(path: string, query: string): Map<string, Uint8Array> {
  const attributes = new Map<string, Uint8Array>();
  for (const [parts, known] of [
    [path.split(';'), PATH_ATTRIBUTES],
    [query.split('&'), QUERY_ATTRIBUTES],
  ]) {
    for (const part of parts.filter(Boolean)) {
      const equals = part.indexOf('=');
      if (equals < 1) throw malformed('an attribute is not of the form name=value');
      const name = part.slice(0, equals).toLowerCase();
      if (attributes.has(name)) throw malformed(`"${name}" is there twice`);
      if (known.includes(name)) attributes.set(name, percentDecode(name, part.slice(equals + 1)));
      // Ignoring something that narrows the search could choose the wrong key. Vendors' query attributes do not.
      else if (PATH_ATTRIBUTES.includes(name)) throw malformed(`"${name}" belongs before the "?"`);
      else if (QUERY_ATTRIBUTES.includes(name)) throw malformed(`"${name}" belongs after a "?"`);
      else if (known === PATH_ATTRIBUTES) throw malformed(`its path has an attribute other than ${known.join(', ')}`);
    }
  }
  return attributes;
}

function canonical(name: TokenAttribute, value: string): string {
  if (name === 'slot-id') {
    if (!/^\d{1,20}$/.test(value)) throw malformed('"slot-id" is not a decimal number');
    return BigInt(value).toString();
  }
  if (name !== 'library-version') return value;
  const version = /^(\d+)(?:\.(\d+))?$/.exec(value);
  if (!version) throw malformed('"library-version" is not of the form 2 or 2.6');
  return `${Number(version[1])}.${Number(version[2] ?? 0)}`;
}

function objectType(type: string | undefined): TokenUri['type'] {
  if (type === undefined || type === 'public' || type === 'private' || type === 'cert') return type;
  if (type !== 'secret-key' && type !== 'data')
    throw malformed('"type" is not public, private, cert, secret-key or data');
  throw new ProvenderError(
    'ERR_UNSUPPORTED',
    `a store gives key pairs and certificates, and no objects of the type ${type}.`,
  );
}

/** Parses a `pkcs11:` URI (RFC 7512, 2.3), or throws `ERR_URI_INVALID`. */
export function parseUri(uri: string): TokenUri {
  const parts = /^pkcs11:([^?]*)(?:\?(.*))?$/is.exec(uri);
  if (!parts) throw malformed('it does not begin with "pkcs11:"');
  const attributes = readAttributes(parts[1], parts[2] ?? '');
  const text = (name: string): string | undefined => {
    const bytes = attributes.get(name);
    return bytes && new TextDecoder().decode(bytes);
  };
  if (PIN_ATTRIBUTES.every((name) => attributes.has(name))) throw malformed('it has both "pin-value" and "pin-source"');
  return {
    token: new Map(
      TOKEN_ATTRIBUTES.filter((name) => attributes.has(name)).map((name) => [name, canonical(name, text(name) ?? '')]),
    ),
    label: attributes.get('object'),
    id: attributes.get('id'),
    type: objectType(text('type')?.toLowerCase()),
    modulePath: text('module-path'),
    moduleName: text('module-name'),
    pinValue: attributes.get('pin-value'),
    pinSource: text('pin-source'),
  };
}

function percentEncode(bytes: Uint8Array, keepsText: boolean): string {
  return Array.from(bytes, (byte) => {
    const char = String.fromCharCode(byte);
    return keepsText && /[\w.~-]/.test(char) ? char : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }).join('');
}

/** Returns the URI of an object. As RFC 7512 asks, every byte of "id" is encoded. */
export function formatUri(attributes: Readonly<Record<string, string | Uint8Array | undefined>>): string {
  const parts = Object.entries(attributes).flatMap(([name, value]) =>
    value?.length ? [`${name}=${percentEncode(Buffer.from(value), name !== 'id')}`] : [],
  );
  return `pkcs11:${parts.join(';')}`;
}
