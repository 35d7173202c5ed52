import { linksOf } from '../chain/step.js';
import type { DecodeRun } from './decode-run.js';
import type { Repair } from './decode-session.js';

/** A decoder that took part. Formats and structures are in lower case. */
export interface ChainLink {
  /** What it gave. */
  readonly name: string;
  readonly provider: string;
  readonly input: string | undefined;
  readonly structure: string | undefined;
}

/** What was learnt of an input, as far as decoding got. It holds no secret, but its facts are text from the input. */
export interface DecodeReport {
  /** The outermost format, after any repairs. */
  readonly format: string | undefined;
  /** The outermost structure. */
  readonly structure: string | undefined;
  /** The decoders that led to the key, or to the failure. */
  readonly chain: readonly ChainLink[];
  readonly repairs: readonly Repair[];
  /** What the decoders noted, such as "encryption" and "comment". */
  readonly facts: Readonly<Record<string, string | number>>;
}

/** What a run has learnt so far. */
export function reportOf({ chain: steps, job: { session } }: DecodeRun): DecodeReport {
  const chain = steps.map((step) => {
    const { input, structure } = linksOf(step);
    return { name: step.names[0], provider: step.provider.name, input, structure };
  });
  return {
    format: chain.find(({ input }) => input !== 'any')?.input,
    structure: chain.find(({ structure }) => structure)?.structure,
    chain,
    repairs: session.repairs,
    facts: Object.fromEntries(session.facts),
  };
}
