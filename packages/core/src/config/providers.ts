import { checkLimit, type Limits } from '../errors/limits.js';
import { quote } from '../errors/wording.js';
import { makeParam, type Param } from '../params/param.js';
import { canonicalName, type LoadOptions } from '../provider/registry.js';
import { DIRECTIVES, withoutPrefix } from '../provider/settings.js';
import { at, type Config, type ConfigEntry, type ConfigPlace, type WarnOfLine } from './config.js';
import { invalid, namedSection, readBoolean } from './sections.js';
import { warnOfStrayLines } from './unused.js';

/** OpenSSL's bound on a dotted name. It also bounds the depth of nesting. */
const LONGEST_KEY = 511;

/** What a config says of one provider. */
export interface ProviderSetting {
  readonly name: string;
  /** `undefined` for a standard provider that the config does not mention. */
  readonly place: ConfigPlace | undefined;
  readonly options: LoadOptions;
  /** `undefined` if its section does not say. */
  readonly activate: boolean | undefined;
  readonly isSoft: boolean;
}

/** Reads the entries of a `providers` section. */
export function readProviders(
  config: Config,
  list: readonly ConfigEntry[],
  limits: Limits,
  warn: WarnOfLine,
): ProviderSetting[] {
  let size = 0;

  function collect(params: Param[], entries: readonly ConfigEntry[], prefix: string, parents: readonly string[]): void {
    for (const entry of entries) {
      const { name, value } = entry;
      const key = prefix + name;
      if (key.length > LONGEST_KEY) throw invalid(entry, `a dotted name may have ${LONGEST_KEY} characters at most.`);
      // Sections that each name the next one twice would double the params at every level.
      size += key.length + value.length + 1;
      at(entry, () => checkLimit(limits, 'fileSize', size, "the size of the providers' params"));
      const isPlain = value === 'default' || (prefix === '' && DIRECTIVES.includes(name)) || !config.section(value);
      if (isPlain) params.push(makeParam(key, value));
      else if (parents.includes(value)) throw invalid(entry, `the section ${quote(value)} contains itself.`);
      else collect(params, namedSection(config, entry), `${key}.`, [...parents, value]);
    }
  }

  const sections = new Map<string, string>();
  return list.map((item) => {
    const entries = namedSection(config, item);
    const [identity, module, activate, soft, priority] = DIRECTIVES.map((directive) =>
      entries.findLast(({ name }) => withoutPrefix(name) === directive),
    );
    if (priority && !/^[-+]?\d{1,15}$/.test(priority.value)) throw invalid(priority, 'a priority is a whole number.');
    const params: Param[] = [];
    collect(params, entries, '', [item.value]);
    const name = at(identity ?? item, () => canonicalName(identity?.value ?? withoutPrefix(item.name)));
    if ((sections.get(name) ?? item.value) !== item.value)
      warn(item, `the provider ${quote(name)} is listed again, and only this section's settings count.`);
    sections.set(name, item.value);
    if (!activate || !readBoolean(activate)) warnOfStrayLines(entries, warn);
    return {
      name,
      place: module ?? item,
      options: { params, module: module?.value, priority: priority && Number(priority.value) },
      activate: activate && readBoolean(activate),
      isSoft: soft !== undefined && readBoolean(soft),
    };
  });
}
