import { isBytes } from '../bytes/bytes.js';
import { copyValue } from '../params/copy.js';
import { makeParam, type Param, type ParamData } from '../params/param.js';

/** A provider's settings, as its config section would give them. Nested names reach it dotted. */
export type ProviderConfig =
  readonly Param[] | { readonly [name: string]: ParamData | boolean | undefined | ProviderConfig };

export function flattenSettings(settings: ProviderConfig | undefined, prefix = ''): Param[] {
  if (Array.isArray(settings))
    return settings.map((param: Param) => ({ ...param, key: prefix + param.key, data: copyValue(param.data) }));
  return Object.entries(settings ?? {}).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'object' && !isBytes(value)) return flattenSettings(value, `${prefix}${name}.`);
    return [makeParam(prefix + name, typeof value === 'boolean' ? Number(value) : copyValue(value))];
  });
}
