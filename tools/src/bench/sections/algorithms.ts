import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { OSSL_provider_init as wasmProvider } from '@provender/provider-wasm';
import sodium from 'libsodium-wrappers-sumo';
import { createLibCtx, LibCtx, type ProviderInit } from 'provender';
import type { Contender, Row, RowContenders } from '../row.js';
import { agreementWorkloads } from '../workloads/agreement.js';
import { cipherWorkloads } from '../workloads/ciphers.js';
import { hashingWorkloads } from '../workloads/hashing.js';
import { signatureWorkloads } from '../workloads/signatures.js';
import type { Competitors, ContextName, Workload } from '../workloads/workload.js';

const workloads = [...hashingWorkloads, ...cipherWorkloads, ...signatureWorkloads, ...agreementWorkloads];

async function contextWith(name: string, init: ProviderInit): Promise<LibCtx> {
  const libctx = new LibCtx().addBuiltin(name, init).addBuiltin('encoder', encoderProvider);
  await libctx.load(name);
  await libctx.load('encoder');
  return libctx;
}

function present(...contenders: (Contender | undefined)[]): Contender[] {
  return contenders.filter((each) => each !== undefined);
}

interface Section {
  readonly title: string;
  /** The limit at 64 bytes. Everywhere else it is `LIMIT`. */
  readonly smallLimit: number;
  choose(competitors: Competitors): Promise<RowContenders>;
}

const LIMIT = 1.15;

const sections: Readonly<Record<ContextName, Section>> = {
  standard: {
    title: 'createLibCtx',
    smallLimit: 1.3,
    choose: async ({ ours, node = [], noble, forge }) => ({
      ours: ours(createLibCtx()),
      peers: present(...node, noble),
      others: present(forge),
    }),
  },
  default: {
    title: 'provider-default',
    smallLimit: 1.3,
    choose: async ({ ours, noble }) => ({
      ours: ours(await contextWith('default', defaultProvider)),
      peers: present(noble),
    }),
  },
  wasm: {
    title: 'provider-wasm',
    smallLimit: LIMIT,
    choose: async ({ ours, noble, wasm = [] }) => ({
      ours: ours(await contextWith('wasm', wasmProvider)),
      peers: wasm.slice(0, 1),
      others: [
        ...wasm.slice(1),
        noble ?? { ...ours(await contextWith('default', defaultProvider)), name: 'provider-default' },
      ],
    }),
  },
};

function rowOf({ title, smallLimit, choose }: Section, { name, group, size, competitors }: Workload): Row {
  return {
    section: title,
    group,
    name,
    limit: size === 64 ? smallLimit : LIMIT,
    async prepare() {
      await sodium.ready;
      const all = await competitors();
      return { ...(await choose(all)), expected: all.expected };
    },
  };
}

/** Returns a workload's rows. One workload has a second row with a stricter target, against node:crypto alone. */
function rowsOf(contextName: ContextName, workload: Workload): Row[] {
  const section = sections[contextName];
  if (contextName !== 'standard' || workload.name !== 'SHA-256, 64 B') return [rowOf(section, workload)];
  const strict = {
    ...section,
    smallLimit: 0.5,
    choose: (competitors: Competitors) => section.choose({ ...competitors, noble: undefined }),
  };
  return [rowOf(section, workload), rowOf(strict, { ...workload, name: `${workload.name}, against node:crypto` })];
}

/** Each of three contexts against the libraries that a user would otherwise call. */
export const algorithmRows: readonly Row[] = (['standard', 'default', 'wasm'] as const).flatMap((contextName) =>
  workloads
    .filter(({ contexts }) => contexts.includes(contextName))
    .flatMap((workload) => rowsOf(contextName, workload)),
);
