/** The case is not run, and why. */
export class Skip extends Error {}

/** The case fails whatever its `Result` says: it is badly written, or breaks a rule that no `Result` names. */
export class Fault extends Error {}

/** A stage refused, or gave another value than the file has. `results` are OpenSSL's names for that. */
export class StageError extends Error {
  readonly results: readonly string[];

  constructor(results: readonly string[], message: string, cause?: unknown) {
    super(message, { cause });
    this.results = results;
  }
}
