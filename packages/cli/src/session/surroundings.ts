import type { PassphraseRequest } from '@provender/core';

/** Standard output or standard error. The caller may reuse the bytes once a write has settled. */
export interface Sink {
  write(bytes: Uint8Array): void | Promise<void>;
  isTerminal(): boolean;
}

type Answer = string | Uint8Array | undefined;

/** All that a command touches outside the file system. */
export interface Surroundings {
  /** A chunk is valid until the next is asked for. */
  readonly stdin: AsyncIterator<Uint8Array>;
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
  prompt(request: PassphraseRequest): Answer | Promise<Answer>;
  /** Has `cleanUp` called if a signal ends the process, until the returned function is called. */
  onInterrupt(cleanUp: () => void): () => void;
}

export async function askOnTerminal(request: PassphraseRequest): Promise<Answer> {
  return (await import('@provender/core/terminal')).terminalPassphrase(request);
}
