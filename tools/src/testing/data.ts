import { createHash } from 'node:crypto';

export const fromHex = (hex: string): Uint8Array => new Uint8Array(Buffer.from(hex.replace(/\s/g, ''), 'hex'));
export const toHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A repeatable stream of test data. */
export interface Seeded {
  bytes(length: number): Uint8Array;
  /** From `min` to `max`, both included. */
  int(min: number, max: number): number;
  /** The bytes cut at random places, with some empty pieces. */
  chunks(bytes: Uint8Array): Uint8Array[];
}

export function seeded(seed: string | number): Seeded {
  let counter = 0;
  const bytes = (length: number): Uint8Array =>
    new Uint8Array(createHash('shake128', { outputLength: length }).update(`${seed}/${counter++}`).digest());
  const int = (min: number, max: number): number => min + (Buffer.from(bytes(6)).readUIntBE(0, 6) % (max - min + 1));
  function chunks(whole: Uint8Array): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    for (let at = 0; at < whole.length; at += pieces[pieces.length - 1].length) {
      pieces.push(whole.subarray(at, at + int(0, (1 + whole.length / 3) | 0)));
    }
    return pieces;
  }
  return { bytes, int, chunks };
}

/** The code of the error that a call throws, or `undefined` if it does not. */
export function codeOf(call: () => unknown): string | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    return (error as { code?: string }).code ?? `uncoded: ${error}`;
  }
}
