import { type LibCtx, makeParam, type Param, type ParamData, ProvenderError } from '@provender/core';
import type { DecodeSession, EncodeRequest } from '@provender/core/provider';

/** Where a password-based format fetches its algorithms. */
export interface Fetching {
  readonly libctx: LibCtx;
  readonly query?: string | undefined;
}

/** What reading one encrypted file needs. */
export interface Unlocking extends Fetching {
  /** Adds to the work that the file asks for, and throws if that passes the limit. */
  spend(limit: 'kdfIterations' | 'kdfMemory', amount: number): void;
  /** The caller's passphrase, which is not ours to wipe. */
  passphrase(): Uint8Array;
}

export function unlockingOf(session: DecodeSession, info: string): Unlocking {
  const { libctx, query } = session;
  return {
    libctx,
    query,
    spend: (limit, amount) => session.spend(limit, amount),
    passphrase: () => session.passphrase(info),
  };
}

export function fetchingOf({ libctx, cipherQuery }: Pick<EncodeRequest, 'libctx' | 'cipherQuery'>): Fetching {
  return { libctx, query: cipherQuery };
}

/** Params as a list, so that a provider ignores those that it has no use for. */
export function paramList(values: Record<string, ParamData | undefined>): Param[] {
  return Object.entries(values).flatMap(([key, data]) => (data === undefined ? [] : [makeParam(key, data)]));
}

/** Bad padding and a senseless plaintext give this one error, so that neither can be told from the other. */
export function wrongPassphrase(what: string): ProvenderError {
  return new ProvenderError(
    'ERR_PASSPHRASE_WRONG',
    `cannot open ${what}: the passphrase is wrong, or the file has been altered.`,
  );
}
