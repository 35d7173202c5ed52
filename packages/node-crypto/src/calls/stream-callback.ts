import type { TransformCallback } from 'node:stream';

/** Runs `work`, and passes its output or its error to a stream's callback. */
export function reportToCallback(callback: TransformCallback, work: () => Uint8Array | undefined): void {
  let output: Uint8Array | undefined;
  try {
    output = work();
  } catch (error) {
    callback(error as Error);
    return;
  }
  callback(null, output);
}
