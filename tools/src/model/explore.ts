import { createHash } from 'node:crypto';
import { Cipher, type Method } from '@provender/core';
import fc from 'fast-check';
import type { OperationModel } from './actions.js';
import { usually } from './choices.js';
import { asymCipherModel } from './operations/asym-cipher.js';
import { cipherModel } from './operations/cipher.js';
import { digestModel } from './operations/digest.js';
import { kdfModel } from './operations/kdf.js';
import { kemModel } from './operations/kem.js';
import { keyExchangeModel } from './operations/key-exchange.js';
import { keyManagementModel } from './operations/key-management.js';
import { macModel } from './operations/mac.js';
import { randModel } from './operations/rand.js';
import { signatureModel } from './operations/signature.js';
import { Difference, EarlyEnd, type Recording, Run, type Sequence } from './run.js';
import type { Setup } from './setups.js';
import { VALUE_FUNCTIONS } from './values.js';

const MODELS: readonly OperationModel[] = [
  digestModel,
  cipherModel,
  macModel,
  kdfModel,
  randModel,
  keyManagementModel,
  signatureModel,
  keyExchangeModel,
  asymCipherModel,
  kemModel,
];

export const OPERATIONS: readonly string[] = MODELS.map(({ name }) => name);

export interface Options {
  readonly reference: Setup;
  readonly setups: readonly Setup[];
  readonly seed: number;
  /** Sequences for an algorithm of weight 1. */
  readonly count: number;
  readonly operation: string;
  /** The first name of one algorithm. By default, all that the reference lists. */
  readonly algorithm?: string | undefined;
  /** The size of every message, for a threshold too large to draw at random. `count` is then not weighted. */
  readonly size?: number | undefined;
}

export interface Finding {
  readonly setup: string;
  readonly algorithm: string;
  readonly kind: string;
  /** What differed, the command that replays it, and the shortest program that was found to show it. */
  readonly report: string;
}

export interface Exploration {
  readonly findings: Finding[];
  /** How many sequences were drawn. */
  readonly drawn: number;
  /** For each setup that offers the operation, how many sequences gave a result and were compared to their end. */
  readonly completed: Record<string, number>;
}

type Case = [sequence: Sequence, prefersAsync: boolean];

interface Failure {
  readonly run: Run;
  readonly difference: Difference;
}

function list({ libctx }: Setup, { kind }: OperationModel, query?: string): Method[] {
  return libctx.list(kind as typeof Cipher, query);
}

/** Algorithms that a back end shares get more sequences, and those with slow keys get fewer. */
function weightOf(model: OperationModel, method: Method, setups: readonly Setup[]): number {
  // Every sequence starts from a private key, and LMS has none.
  if (method.name === 'LMS') return 0;
  if (method.name.startsWith('SLH-DSA')) return method.name.endsWith('s') ? 0.01 : 0.1;
  const isShared = setups.some(({ provider }) => provider !== 'fips' && provider !== 'legacy');
  const isAead = method instanceof Cipher && method.isAead;
  const hasManyCases = /^(RSA|EC|ECDSA|ED25519|SM2)$/.test(method.name);
  return model.weight * (isShared ? 3 : 1) * (isAead ? 3 : 1) * (hasManyCases ? (model === signatureModel ? 8 : 3) : 1);
}

/** Runs a sequence on the reference and then on each setup. */
async function runEverywhere(
  [sequence, prefersAsync]: Case,
  subject: { operation: string; algorithm: string },
  reference: Setup,
  setups: readonly Setup[],
  completed: Record<string, number> = {},
): Promise<Failure[]> {
  const recording: Recording = { outcomes: [], prepared: [] };
  const failures: Failure[] = [];
  for (const setup of [reference, ...setups]) {
    const run = new Run(subject, { setup, reference }, recording, prefersAsync);
    try {
      await sequence(run);
      run.checkOwnedBytes();
      if (run.results > 0) completed[setup.name]++;
    } catch (error) {
      if (error instanceof Difference) failures.push({ run, difference: error });
      else if (!(error instanceof EarlyEnd)) throw error;
      if (setup === reference) break;
    }
  }
  return failures;
}

function reportOf({ run, difference }: Failure, algorithm: string, options: Options): string {
  const { seed, count, operation, size } = options;
  const { source } = run;
  const classes = new Set(source.match(/\b[A-Z][A-Za-z]+(?=\.(fetch|import|generate))/g));
  return [
    `${run.setup.name}, ${operation} ${algorithm}: ${difference.message}`,
    `Replay: pnpm model --seed ${seed} --count ${count} --operation ${operation} --algorithm ${algorithm}${size === undefined ? '' : ` --size ${size}`}`,
    `import { ${['createLibCtx', 'LibCtx', ...classes].join(', ')} } from 'provender';`,
    ...VALUE_FUNCTIONS.split('\n').filter((line) => source.includes(`${line.split(' ')[1]}(`)),
    run.setup.source,
    ...(source.includes('reference') ? [run.reference.source.replaceAll('libctx', 'reference')] : []),
    source,
  ].join('\n');
}

/** Runs random sequences of one operation through every setup that offers it, and shrinks each kind of difference. */
export async function explore(options: Options): Promise<Exploration> {
  const { reference, operation, size } = options;
  const model = MODELS[OPERATIONS.indexOf(operation)];
  const offers = new Map(options.setups.map((setup) => [setup, list(setup, model, `provider=${setup.provider}`)]));
  const offering = [reference, ...options.setups.filter((setup) => offers.get(setup)?.length)];
  const completed = Object.fromEntries(offering.map(({ name }) => [name, 0]));
  const findings: Finding[] = [];
  let drawn = 0;
  const reported = new Set<string>();

  for (const algorithm of new Set(list(reference, model).map(({ name }) => name))) {
    if (algorithm !== (options.algorithm ?? algorithm)) continue;
    const method = model.kind.fetch(reference.libctx, algorithm);
    const setups = options.setups.filter((setup) => offers.get(setup)?.some((offer) => offer.is(algorithm)));
    const subject = { operation, algorithm };
    // Each algorithm has a seed of its own, so that it can be replayed alone.
    const seed = createHash('sha256').update(`${options.seed} ${algorithm}`).digest().readUInt32BE();
    const numRuns =
      size !== undefined ? options.count : Math.floor(options.count * weightOf(model, method, setups) + seed / 2 ** 32);
    if (numRuns === 0) continue;
    drawn += numRuns;
    const cases = fc.tuple(model.sequences(method, size), usually(false, [true], 8));
    const parameters = { seed, numRuns, unbiased: true };
    const family = method instanceof Cipher ? method.mode : operation === 'digest' ? '' : algorithm.split('-')[0];

    for (const [index, each] of fc.sample(cases, parameters).entries()) {
      for (const failure of await runEverywhere(each, subject, reference, setups, completed)) {
        const { setup } = failure.run;
        const { kind } = failure.difference;
        if (reported.has(`${setup.name} ${family} ${kind}`)) continue;
        reported.add(`${setup.name} ${family} ${kind}`);
        let attempts = size === undefined ? 150 : 0;
        const isGone = async (smaller: Case): Promise<boolean> => {
          if (attempts-- <= 0) return true;
          const [again] = await runEverywhere(smaller, subject, reference, setup === reference ? [] : [setup]);
          if (again?.run.setup !== setup || again.difference.kind !== kind) return true;
          // Printed at once, since a later run gives the shared values other names.
          report = reportOf(again, algorithm, options);
          return false;
        };
        let report = reportOf(failure, algorithm, options);
        await fc.check(fc.asyncProperty(cases, isGone), { ...parameters, numRuns: 1, path: String(index) });
        findings.push({ setup: setup.name, algorithm, kind, report });
      }
    }
  }
  return { findings, drawn, completed };
}
