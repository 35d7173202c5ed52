import { existsSync } from 'node:fs';
import {
  Decoder,
  Key,
  type LibCtx,
  ProvenderError,
  type Repair,
  Store,
  type StoreEntry,
  type StoreOptions,
} from '@provender/core';
import { quote } from '@provender/core/provider';
import { usageError } from '../io/failure.js';
import type { Password } from '../session/passwords.js';
import type { Session } from '../session/session.js';

/** What a command wants from a key argument. */
export interface KeyRequest {
  /** A path or a URI. Without one, standard input. */
  readonly from: string | undefined;
  readonly part: 'private' | 'public' | 'parameters' | 'certificate';
  readonly format?: string | undefined;
  readonly password?: Password | undefined;
  /** The key types that will do. */
  readonly types?: readonly string[];
}

/** What can stand in for each part, the best first. */
const SOURCES = {
  private: ['private'],
  public: ['public', 'certificate', 'private'],
  parameters: ['parameters'],
  certificate: ['certificate'],
} as const;

const NOUNS = { private: 'private key', public: 'public key', parameters: 'parameters', certificate: 'certificate' };

/** One letter before a colon is a Windows drive. */
export function isUri(session: Session, from: string | undefined): from is string {
  return from !== undefined && /^[a-z][a-z\d+.-]+:/i.test(from) && !existsSync(session.path(from));
}

/** A URI may hold a PIN, so only its scheme is shown. */
function describeSource(session: Session, from: string | undefined): string {
  if (from === undefined || from === '-') return 'standard input';
  return isUri(session, from) ? `the ${from.split(':')[0]}: URI` : quote(from);
}

function inputType(libctx: LibCtx, format: string): string {
  if (/^(p12|pkcs12)$/i.test(format)) return 'DER';
  if (libctx.list(Decoder).some(({ inputType }) => inputType?.toLowerCase() === format.toLowerCase())) return format;
  throw usageError(`no loaded provider reads the format ${quote(format)}. Leave the flag out, and it is detected.`);
}

/** Gives a way to open a key argument more than once. A pipe can be read only once, so a file's bytes are kept. */
export async function storeOpener(
  session: Session,
  { from, format, password }: Omit<KeyRequest, 'part'>,
): Promise<(expect: StoreOptions['expect']) => Promise<Store>> {
  const libctx = await session.context();
  const repairs = new Set<string>();
  function onRepair({ kind, description }: Repair): void {
    if (!repairs.has(kind)) session.warn(`${describeSource(session, from)} needed a repair: ${description}`);
    repairs.add(kind);
  }
  const options = { passphrase: password, query: session.query, depth: 0, onRepair };
  if (isUri(session, from))
    return async (expect) => session.own(await Store.openAsync(libctx, from, { ...options, expect }));
  const bytes = await session.readAll(from);
  const params = format === undefined ? undefined : { 'input-type': inputType(libctx, format) };
  return async (expect) => session.own(Store.attach(libctx, bytes, { ...options, expect, params }));
}

async function keyOf(session: Session, entry: StoreEntry): Promise<Key | undefined> {
  if ('key' in entry) return session.own(entry.key);
  if (entry.kind !== 'certificate') return undefined;
  return session.own(await Key.decodeAsync(await session.context(), entry.der, { query: session.query }));
}

/** The first key that fits, through the store: `load_key`, `load_pubkey` and `load_keyparams` of OpenSSL's commands. */
export async function loadKey(session: Session, request: KeyRequest): Promise<Key> {
  const { from, part, types } = request;
  const open = await storeOpener(session, request);
  let other: Key | undefined;
  for (const kind of SOURCES[part]) {
    for await (const entry of await open(kind)) {
      const key = await keyOf(session, entry);
      if (key && (!types || types.some((type) => key.is(type)))) return key;
      other ??= key;
    }
  }
  const source = describeSource(session, from);
  if (other) throw new ProvenderError('ERR_KEY_MISMATCH', `${source} is of the type ${other.type}, not ${types?.[0]}.`);
  const advice = part === 'private' && /^(pkey|rsa|ec)/.test(session.name) ? ' For a public key, add -pubin.' : '';
  throw new ProvenderError('ERR_KEY_INCOMPLETE', `${source} holds no ${NOUNS[part]}.${advice}`);
}
