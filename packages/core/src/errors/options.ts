import { wrongArgument } from './arguments.js';
import { ProvenderError } from './error.js';
import { nearest, quote } from './wording.js';

/** Refuses an option that a call does not have. A misspelt `passphrase` would otherwise write a key in the clear. */
export function requireOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  if (typeof options !== 'object' || options === null) throw wrongArgument('the options', 'an object', options);
  for (const name in options) {
    if (known.includes(name) || options[name] === undefined) continue;
    const meant = nearest(name, known);
    const advice = meant ? `Did you mean ${quote(meant)}?` : `The options are ${known.join(', ')}.`;
    throw new ProvenderError('ERR_PARAM_UNKNOWN', `there is no option ${quote(name)}. ${advice}`);
  }
  return options;
}
