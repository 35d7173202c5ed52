import { read, readSync, writeSync } from 'node:fs';

export const CHUNK_SIZE: number = 256 * 1024;

/** Retries a call that fails with `EAGAIN`. That happens on a descriptor that another process has made non-blocking. */
async function retryWhileBusy(call: () => number | Promise<number>): Promise<number> {
  for (let delay = 1; ; delay = Math.min(2 * delay, 20)) {
    try {
      return await call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await new Promise((resume) => setTimeout(resume, delay));
    }
  }
}

function readInto(descriptor: number, buffer: Uint8Array): Promise<number> {
  return new Promise((done, fail) =>
    read(descriptor, buffer, 0, buffer.length, null, (error, length) => {
      // Windows reports the end of a pipe as an error.
      if (error && error.code !== 'EOF') fail(error);
      else done(error ? 0 : length);
    }),
  );
}

/**
 * Reads into one buffer again and again, so that memory stays flat. Each read lets signal handlers run, except in a
 * file that is known to be short, which is not worth starting the thread pool for.
 */
export async function* readChunks(descriptor: number, size = CHUNK_SIZE, isShort = false): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(size);
  for (;;) {
    const length = isShort ? readSync(descriptor, buffer) : await retryWhileBusy(() => readInto(descriptor, buffer));
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}

export async function writeFully(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += await retryWhileBusy(() => writeSync(descriptor, bytes, at));
}
