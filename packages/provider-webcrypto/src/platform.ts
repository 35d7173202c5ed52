import { concatBytes, copyBytes, isProvenderError, ProvenderError, wipe } from '@provender/core/provider';

/** Bytes as WebCrypto's types want them. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** The error that lets core turn to another provider. */
export function unsupported(what: string, advice = 'Use another provider for it.'): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `WebCrypto does not offer ${what}. ${advice}`);
}

/** A copy that the caller cannot change while WebCrypto is awaited, and that is not on shared memory. */
export function own(bytes: Uint8Array): Bytes {
  return copyBytes(bytes) as Bytes;
}

/** Runtimes differ in what they take, and their reasons may quote a key, so only the failure's name is passed on. */
export async function attempt<T>(what: string, call: (subtle: SubtleCrypto) => Promise<T>): Promise<T> {
  try {
    return await call(crypto.subtle);
  } catch (error) {
    throw isProvenderError(error) ? error : unsupported(`${what} in this runtime (${(error as Error).name})`);
  }
}

/** `attempt` for a call that gives bytes. */
export async function attemptBytes(what: string, call: (subtle: SubtleCrypto) => Promise<ArrayBuffer>): Promise<Bytes> {
  return new Uint8Array(await attempt(what, call));
}

/** A secret as a `CryptoKey`. It is read before this returns. */
export function importSecret(
  secret: Uint8Array,
  algorithm: string | HmacImportParams,
  ...usages: KeyUsage[]
): Promise<CryptoKey> {
  const copy = own(secret);
  return attempt('such a key', (subtle) => subtle.importKey('raw', copy, algorithm, false, usages)).finally(() =>
    wipe(copy),
  );
}

/** WebCrypto takes whole messages, so a stream is kept until its end. */
export class Pieces {
  #pieces: Uint8Array[] = [];

  add(bytes: Uint8Array): void {
    this.#pieces.push(copyBytes(bytes));
  }

  /** Lends the whole message to a call, and then wipes it. */
  async use<T>(call: (message: Bytes) => Promise<T>): Promise<T> {
    const message = concatBytes(this.#pieces) as Bytes;
    try {
      return await call(message);
    } finally {
      wipe(message);
    }
  }

  clone(): Pieces {
    const copy = new Pieces();
    for (const piece of this.#pieces) copy.add(piece);
    return copy;
  }

  destroy(): void {
    for (const piece of this.#pieces.splice(0)) wipe(piece);
  }
}
