interface WarningChannels {
  readonly process?: { emitWarning?(message: string, options: { type: string; code: string }): void };
  readonly console?: { warn(message: string): void };
}

let warned: Set<string> | undefined;

/**
 * Reports, once, an option that a function does not have. This package has no library context and so no hook: the
 * warning goes to the runtime's own channel.
 */
export function warnOfUnknownOption(call: string, name: string, known: readonly string[]): void {
  const message = `${call}: there is no option ${JSON.stringify(name)}. The options are ${known.join(', ')}.`;
  warned ??= new Set();
  if (warned.has(message) || warned.size >= 256) return;
  warned.add(message);
  const { process, console } = globalThis as WarningChannels;
  if (process?.emitWarning) process.emitWarning(message, { type: 'ProvenderWarning', code: 'WARN_OPTION_IGNORED' });
  else console?.warn(`[WARN_OPTION_IGNORED] ProvenderWarning: ${message}`);
}
