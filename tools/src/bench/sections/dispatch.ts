import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { createLibCtx, Digest, LibCtx } from 'provender';
import { outputOf, scratchPath } from '../commands.js';
import { type Contender, contender, type Row } from '../row.js';

/** Returns a contender that times the system's libcrypto in a C program, or `undefined` if that cannot be built. */
function libcrypto(job: 'fetch' | 'context'): Contender | undefined {
  const program = scratchPath('libcrypto');
  const source = fileURLToPath(new URL('libcrypto.c', import.meta.url));
  if (spawnSync(process.env.CC ?? 'cc', ['-O2', '-o', program, source, '-lcrypto']).status !== 0) return undefined;
  const run = (count: number): number[] =>
    outputOf(program, [job, `${count}`])
      .split(' ')
      .map(Number);
  return { name: 'libcrypto', call: () => run(1)[1], time: (count) => run(count)[0] };
}

function row(name: string, limit: number, job: 'fetch' | 'context', ours: () => () => number): Row {
  return {
    section: 'dispatch',
    group: job,
    name,
    limit,
    async prepare() {
      const peer = libcrypto(job);
      if (!peer) return { skipped: "it needs a C compiler and OpenSSL 3's headers" };
      return { ours: contender('ours', ours()), peers: [peer] };
    },
  };
}

function cachedFetch(): () => number {
  const libctx = createLibCtx();
  return () => Digest.fetch(libctx, 'SHA256').size;
}

function firstFetch(): number {
  const libctx = new LibCtx().addBuiltin('default', defaultProvider);
  libctx.loadSync('default');
  const { size } = Digest.fetch(libctx, 'SHA256');
  libctx.dispose();
  return size;
}

export const dispatchRows: readonly Row[] = [
  row('Cached fetch', 0.25, 'fetch', cachedFetch),
  row('New context, default provider, first fetch', 0.5, 'context', () => firstFetch),
];
