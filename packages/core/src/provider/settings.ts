import { isBytes } from '../bytes/bytes.js';
import { plainObject } from '../errors/options.js';
import { nearest, quote, suggestion } from '../errors/wording.js';
import { copyValue } from '../params/copy.js';
import { makeParam, type Param, type ParamData } from '../params/param.js';
import { requireParamList } from '../params/resolve.js';

/** A provider's settings, as its section of a config file would list them. Nested names reach the provider dotted. */
export type ProviderConfig =
  readonly Param[] | { readonly [name: string]: ParamData | boolean | undefined | ProviderConfig };

/** The lines of a provider's section that core acts on. As in OpenSSL, they also reach the provider as settings. */
export const DIRECTIVES: readonly string[] = ['identity', 'module', 'activate', 'soft_load', 'priority'];

/** Returns a name without a prefix such as `1.`, which lets a name be repeated in a section. */
export function withoutPrefix(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

/** Returns a copy of the settings as a list, with nested names dotted. */
export function flattenSettings(settings: ProviderConfig | undefined, prefix = ''): Param[] {
  if (settings === undefined) return [];
  if (Array.isArray(settings))
    return copyValue(requireParamList(settings)).map((param) => ({ ...param, key: prefix + param.key }));
  return Object.entries(plainObject(settings ?? {}, "a provider's settings")).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'object' && !isBytes(value)) return flattenSettings(value, `${prefix}${name}.`);
    return [makeParam(prefix + name, typeof value === 'boolean' ? Number(value) : copyValue(value))];
  });
}

/**
 * Returns a sentence about each setting that a provider will not read. A provider that declares no settings may read
 * any of them later, so then only a near miss of a key that it asked for and was not given is reported.
 */
export function unknownSettings(
  given: readonly string[],
  declared: readonly string[] | undefined,
  requested: readonly string[],
): string[] {
  const known = declared ?? requested;
  const lacking = requested.filter((key) => !given.includes(key));
  return given
    .filter((key) => !known.includes(key) && (declared || nearest(key, lacking)))
    .map((key) => `has no setting ${quote(key)}. ${suggestion(key, known, 'It has:')}`);
}
