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
import type { Invocation } from '../invocation/invocation.js';
import type { Password } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';

/** What a command wants from a key argument. */
export interface KeyRequest {
  /** A path or a URI. Without one, standard input. */
  readonly from: string | undefined;
  readonly part: 'private' | 'public' | 'parameters' | 'certificate';
  readonly format?: string | undefined;
  readonly password?: Password | undefined;
  /** The acceptable key types, by default any. */
  readonly types?: readonly string[];
}

/** The kinds of store entry that can supply each part, in order of preference. */
const SOURCES = {
  private: ['private'],
  public: ['public', 'certificate', 'private'],
  parameters: ['parameters'],
  certificate: ['certificate'],
} as const;

const NOUNS = { private: 'private key', public: 'public key', parameters: 'parameters', certificate: 'certificate' };

/**
 * Whether an argument is a URI and not an existing file. One letter before a colon is a Windows drive, not a scheme.
 */
export function isUri(invocation: Invocation, from: string | undefined): from is string {
  return from !== undefined && /^[a-z][a-z\d+.-]+:/i.test(from) && !existsSync(invocation.path(from));
}

/** A URI may hold a PIN, so only its scheme is shown. */
function describeSource(invocation: Invocation, from: string | undefined): string {
  if (from === undefined || from === '-') return 'standard input';
  return isUri(invocation, from) ? `the ${from.split(':')[0]}: URI` : quote(from);
}

function inputType(libctx: LibCtx, format: string): string {
  if (/^(p12|pkcs12)$/i.test(format)) return 'DER';
  if (libctx.list(Decoder).some(({ inputType }) => inputType?.toLowerCase() === format.toLowerCase())) return format;
  throw usageError(`no loaded provider reads the format ${quote(format)}. Leave the flag out, and it is detected.`);
}

/** Returns a function that opens a key argument as a store, any number of times. A file or pipe is read only once. */
export async function storeOpener(
  invocation: Invocation,
  { from, format, password }: Omit<KeyRequest, 'part'>,
): Promise<(expect: StoreOptions['expect']) => Promise<Store>> {
  const libctx = await invocation.context();
  const repairs = new Set<string>();
  function onRepair({ kind, description }: Repair): void {
    if (!repairs.has(kind)) invocation.warn(`${describeSource(invocation, from)} needed a repair: ${description}`);
    repairs.add(kind);
  }
  const options = { passphrase: password, query: invocation.query, depth: 0, onRepair };
  if (isUri(invocation, from))
    return async (expect) => invocation.own(await Store.openAsync(libctx, from, { ...options, expect }));
  const bytes = await invocation.readAll(from);
  const params = format === undefined ? undefined : { 'input-type': inputType(libctx, format) };
  return async (expect) => invocation.own(Store.attach(libctx, bytes, { ...options, expect, params }));
}

async function keyOf(invocation: Invocation, entry: StoreEntry): Promise<Key | undefined> {
  if ('key' in entry) return invocation.own(entry.key);
  if (entry.kind !== 'certificate') return undefined;
  return invocation.own(await Key.decodeAsync(await invocation.context(), entry.der, { query: invocation.query }));
}

/** Loads the first key that fits the request: `load_key`, `load_pubkey` and `load_keyparams` of OpenSSL's commands. */
export async function loadKey(invocation: Invocation, request: KeyRequest): Promise<Key> {
  const { from, part, types } = request;
  const open = await storeOpener(invocation, request);
  let other: Key | undefined;
  for (const kind of SOURCES[part]) {
    for await (const entry of await open(kind)) {
      const key = await keyOf(invocation, entry);
      if (key && (!types || types.some((type) => key.is(type)))) return key;
      other ??= key;
    }
  }
  const source = describeSource(invocation, from);
  if (other) throw new ProvenderError('ERR_KEY_MISMATCH', `${source} is of the type ${other.type}, not ${types?.[0]}.`);
  const advice = part === 'private' && /^(pkey|rsa|ec)/.test(invocation.name) ? ' For a public key, add -pubin.' : '';
  throw new ProvenderError('ERR_KEY_INCOMPLETE', `${source} holds no ${NOUNS[part]}.${advice}`);
}
