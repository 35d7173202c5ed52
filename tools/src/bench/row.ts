/** One way of doing a job. */
export interface Contender {
  readonly name: string;
  /** Does the job once. A promise is awaited. */
  call(): unknown;
  /** Puts its output in the form in which outputs are compared. This is not timed. */
  read?(output: never): unknown;
  /** For a job that another process times: the nanoseconds that one of this many calls takes. */
  time?(count: number): number;
  /** It only sets a scale, and has no output to compare. */
  readonly isIdle?: boolean;
}

/** Who is timed in a row. */
export interface Contest {
  readonly ours: Contender;
  /** Our time is divided by that of the fastest of these. */
  readonly peers: readonly Contender[];
  /** Shown for orientation. */
  readonly others?: readonly Contender[];
  /** What every output must be, if not just the same as ours. */
  readonly expected?: unknown;
}

/** A line of the report. */
export interface Row {
  readonly section: string;
  /** The rows of a section that have the same group share a process. */
  readonly group: string;
  readonly name: string;
  /** The greatest ratio that meets the target. */
  readonly limit: number;
  /** In nanoseconds or bytes. It takes the place of peers. */
  readonly budget?: number;
  prepare(): Promise<Contest | { readonly bytes: number } | { readonly skipped: string }>;
}

/** A contender's median. */
export interface Figure {
  readonly name: string;
  readonly value: number;
}

/** What a row measured. */
export interface Measured {
  readonly section: string;
  readonly name: string;
  readonly unit: 'ns' | 'bytes';
  readonly ours: number;
  /** The fastest peer, or the budget. */
  readonly against: Figure;
  readonly others: readonly Figure[];
  readonly ratio: number;
  readonly limit: number;
  readonly met: boolean;
}

export type Result = Measured | { readonly section: string; readonly name: string; readonly skipped: string };

/** A contender, for short. */
export function contender<T>(name: string, call: () => T, read?: (output: Awaited<T>) => unknown): Contender {
  return { name, call, read };
}
