// The `provender` executable: runs a command line on the process's own descriptors and signals.

import { createRequire } from 'node:module';
import { readChunks, writeFully } from './io/descriptors.js';
import { askOnTerminal, type ProcessIo, type Sink } from './io/process-io.js';
import { main } from './main.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** `process.stdout` and `node:tty` load the network stack, which would be a tenth of a short run. */
function descriptorSink(descriptor: 1 | 2): Sink {
  const isTerminal = (): boolean => createRequire(import.meta.url)('node:tty').isatty(descriptor);
  return {
    isTerminal,
    descriptor,
    write(bytes) {
      // Only Node.js's stream can write UTF-8 to a Windows console.
      if (process.platform !== 'win32' || !isTerminal()) return writeFully(descriptor, bytes);
      (descriptor === 1 ? process.stdout : process.stderr).write(Buffer.from(bytes));
    },
  };
}

/** Handlers are set only while there is something to clean up, so that Ctrl-C can end a long computation at once. */
function onInterrupt(cleanUp: () => void): () => void {
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, handle);
  };
  function handle(signal: NodeJS.Signals): void {
    cleanUp();
    release();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, handle);
  return release;
}

const io: ProcessIo = {
  stdin: readChunks(0),
  stdinDescriptor: 0,
  stdout: descriptorSink(1),
  stderr: descriptorSink(2),
  env: process.env,
  cwd: '.',
  prompt: askOnTerminal,
  onInterrupt,
};

main(process.argv.slice(2), io).then((status) => {
  process.exitCode = status;
});
