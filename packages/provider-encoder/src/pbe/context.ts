import { type LibCtx, makeParam, type Param, type ParamData, ProvenderError } from '@provender/core';

/** Where a password-based format fetches its algorithms. */
export interface Fetching {
  readonly libctx: LibCtx;
  readonly query?: string | undefined;
}

/** What reading one encrypted file needs. */
export interface Unlocking extends Fetching {
  /** Adds to the work that the file asks for, and throws if that passes the limit. */
  charge(limit: 'kdfIterations' | 'kdfMemory', amount: number, what: string): void;
  /** The caller's passphrase, which is not ours to wipe. */
  passphrase(): Uint8Array;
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
