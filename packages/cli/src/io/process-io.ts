import type { PassphraseRequest } from '@provender/core';

/** Standard output or standard error. The caller may reuse the bytes once a write has settled. */
export interface Sink {
  write(bytes: Uint8Array): void | Promise<void>;
  isTerminal(): boolean;
  /** The descriptor behind it, if it is the process's own. */
  readonly descriptor?: number;
}

type Answer = string | Uint8Array | undefined;

/** All that a command touches outside the file system. */
export interface ProcessIo {
  /** Each chunk is valid only until the next one is requested. */
  readonly stdin: AsyncIterator<Uint8Array>;
  /** The descriptor behind `stdin`, if there is one. */
  readonly stdinDescriptor: number | undefined;
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
  prompt(request: PassphraseRequest): Answer | Promise<Answer>;
  /** Registers `cleanUp` to run if a signal ends the process. Returns a function that unregisters it. */
  onInterrupt(cleanUp: () => void): () => void;
}

export async function askOnTerminal(request: PassphraseRequest): Promise<Answer> {
  return (await import('@provender/core/terminal')).terminalPassphrase(request);
}
