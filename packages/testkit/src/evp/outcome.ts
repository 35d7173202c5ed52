/** Thrown to skip a case. The message says why. */
export class Skip extends Error {}

/** Thrown to fail a case whatever its `Result` says: it is badly written, or breaks a rule that no `Result` names. */
export class CaseFailure extends Error {}

/**
 * Thrown when a stage of a case fails or returns another value than the file has. `results` are OpenSSL's names for
 * that.
 */
export class StageError extends Error {
  readonly results: readonly string[];

  constructor(results: readonly string[], message: string, cause?: unknown) {
    super(message, { cause });
    this.results = results;
  }
}
