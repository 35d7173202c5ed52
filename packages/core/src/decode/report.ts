import { linksOf } from '../chain/step.js';
import type { DecoderStep } from './decoder-set.js';

/** Damage to the input that was repaired. */
export interface Repair {
  /** A stable name for the kind of damage, such as "line-ends". */
  readonly kind: string;
  readonly description: string;
}

/** A decoder that took part in reading an input. Formats and structures are in lower case. */
export interface ChainLink {
  /** The format or key type that the decoder returned. */
  readonly name: string;
  readonly provider: string;
  readonly input: string | undefined;
  readonly structure: string | undefined;
}

/** Describes an input, as far as decoding got. It holds no secret, but its facts are untrusted text from the input. */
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

/** Returns the part of a report that follows from the decoders that ran. */
export function describeChain(steps: readonly DecoderStep[]): Pick<DecodeReport, 'format' | 'structure' | 'chain'> {
  const chain = steps.map((step) => {
    const { input, structure } = linksOf(step);
    return { name: step.names[0], provider: step.provider.name, input, structure };
  });
  return {
    format: chain.find(({ input }) => input !== 'any')?.input,
    structure: chain.find(({ structure }) => structure)?.structure,
    chain,
  };
}
