import type { TransformCallback } from 'node:stream';

/** Reports a step of a stream to its callback. */
export function streamStep(callback: TransformCallback, step: () => Uint8Array | undefined): void {
  let output: Uint8Array | undefined;
  try {
    output = step();
  } catch (error) {
    callback(error as Error);
    return;
  }
  callback(null, output);
}
