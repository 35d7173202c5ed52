import { isProvenderError, ProvenderError, type ProviderInit } from '@provender/core';
import { checkAnswers } from './descriptors.js';
import { demand, Examination } from './examination.js';
import { type OperationChecks, operations } from './operations/index.js';
import { type CheckOptions, isSelected } from './options.js';
import type { CheckReport } from './report.js';
import { Session } from './session.js';

/** A sound algorithm, by its place in the provider's list, to try again after a teardown. */
interface Probe {
  readonly index: number;
  readonly checks: number;
  readonly milliseconds: number;
}

/** The best probe is among the most thoroughly exercised, and the quickest of those. */
function isBetter(probe: Probe, best: Probe | undefined): boolean {
  return (
    !best || probe.checks > best.checks || (probe.checks === best.checks && probe.milliseconds < best.milliseconds)
  );
}

/** Past every operation that OpenSSL has numbered. */
const lastOperationId = 31;

/** One run of the kit. */
class Inspection {
  readonly exams: Examination[] = [];
  readonly #name: string;
  readonly #init: ProviderInit | undefined;
  readonly #options: CheckOptions;
  readonly #own: Examination;
  readonly #probes = new Map<OperationChecks, Probe>();

  constructor(name: string, init: ProviderInit | undefined, options: CheckOptions) {
    this.#name = name;
    this.#init = init;
    this.#options = options;
    this.#own = this.#newExam('provider', name);
    this.exams.push(this.#own);
  }

  async run(): Promise<void> {
    const session = await this.#open('load');
    if (!session) return;
    try {
      await this.#checkItself(session);
      for (const operation of operations) await this.#checkOperation(session, operation);
      await this.#checkSharing(session);
    } finally {
      await this.#own.check('teardown', () => session.close());
    }
    if (this.#own.findings.some(({ check }) => check === 'teardown')) return;
    const again = await this.#open('teardown');
    if (!again) return;
    await this.#probe(again, 'when it is loaded again after its teardown');
    await this.#own.check('teardown', () => again.close());
  }

  #newExam(operation: string, algorithm: string): Examination {
    return new Examination({ operation, algorithm }, this.#options.timeout ?? 60_000);
  }

  async #open(check: 'load' | 'teardown'): Promise<Session | undefined> {
    const libctx = await Session.surroundings(this.#name, this.#options);
    let notFound: unknown;
    const session = await this.#own.check(check, () =>
      Session.open(libctx, this.#name, this.#init, this.#options).catch((error) => {
        if (isProvenderError(error, 'ERR_PROVIDER_NOT_FOUND') && error.provider === undefined) notFound = error;
        throw error;
      }),
    );
    if (!session) libctx.dispose();
    if (notFound) throw notFound;
    return session;
  }

  async #checkItself({ provider }: Session): Promise<void> {
    await this.#own.check('load', () => {
      const ids = Array.from({ length: lastOperationId }, (_, index) => index + 1);
      const offered = ids.filter((id) => provider.queryOperation(id)?.algorithms?.length);
      demand(offered.length > 0 || provider.name === 'null', 'it offers no algorithm for any operation');
      for (const id of offered.filter((one) => !operations.some(({ kind }) => kind.operation.id === one))) {
        this.#own.note(`its algorithms for the operation ${id}, which the kit does not know`);
      }
      provider.selfTest();
    });
    await this.#own.check('descriptors', () =>
      checkAnswers('gettableParams', provider.gettableParams(), provider.getParams()),
    );
  }

  async #checkOperation(session: Session, operation: OperationChecks): Promise<void> {
    const offers = (await this.#own.check('load', () => session.offers(operation))) ?? [];
    for (const [index, offer] of offers.entries()) {
      if (!isSelected(this.#options, offer.names)) continue;
      const links = ['input', 'output', 'structure'].flatMap((name) => offer.properties.get(name) ?? []);
      const exam = this.#newExam(
        offer.operation.name,
        offer.names[0] + (links.length > 0 ? ` (${links.join(', ')})` : ''),
      );
      this.exams.push(exam);
      const start = performance.now();
      await session.examine(operation, offer, exam);
      const probe = { index, checks: exam.checks, milliseconds: performance.now() - start };
      if (exam.findings.length === 0 && isBetter(probe, this.#probes.get(operation)))
        this.#probes.set(operation, probe);
    }
  }

  /** A teardown in one context must leave the provider working in another. */
  async #checkSharing(session: Session): Promise<void> {
    const other = await this.#open('teardown');
    if (!other) return;
    await this.#own.check('teardown', () => other.close());
    await this.#probe(session, 'after its teardown in another context');
  }

  async #probe(session: Session, when: string): Promise<void> {
    for (const [operation, { index, checks }] of this.#probes) {
      const exam = this.#newExam('', '');
      const offer = session.offers(operation)[index];
      if (offer) await session.examine(operation, offer, exam);
      await this.#own.check('teardown', () => {
        demand(offer, `a ${operation.kind.operation.name} is no longer offered ${when}`);
        // Fewer checks alone are no fault: a slow moment makes the kit spare a signature.
        const stopped = 2 * exam.checks < checks ? exam.unexercised.at(-1)?.reason : undefined;
        const problem = exam.findings[0]?.problem ?? stopped;
        demand(problem === undefined, `${offer.subject} fails ${when}: ${problem}`);
      });
    }
  }
}

/**
 * Finds what a provider offers and tests it, with no vectors. It takes what `libctx.load` takes, or an
 * `OSSL_provider_init`. It rejects only if the provider cannot be found, or the options cannot be applied.
 */
export async function checkProvider(provider: string | ProviderInit, options: CheckOptions = {}): Promise<CheckReport> {
  const [name, init] = typeof provider === 'string' ? [provider, undefined] : ['tested', provider];
  const inspection = new Inspection(name, init, options);
  await inspection.run();
  const { exams } = inspection;
  const findings = exams.flatMap((exam) => exam.findings);
  if (exams.length === 1 && findings.length === 0 && options.only?.length) {
    throw new ProvenderError(
      'ERR_INVALID_ARGUMENT',
      `${name} offers nothing that matches ${options.only.join(' or ')}.`,
    );
  }
  return {
    provider: name,
    algorithms: exams.length - 1,
    checks: exams.reduce((sum, exam) => sum + exam.checks, 0),
    findings,
    unexercised: exams.flatMap((exam) => exam.unexercised),
  };
}
