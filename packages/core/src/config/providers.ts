import { checkLimit, type Limits } from '../errors/limits.js';
import { quote } from '../errors/wording.js';
import { makeParam, type Param } from '../params/param.js';
import { canonicalName, type LoadOptions } from '../provider/registry.js';
import { at, type Config, type ConfigEntry, type ConfigPlace } from './config.js';
import { invalid, namedSection, readBoolean } from './sections.js';

/** OpenSSL's bound on a dotted name. It also bounds the depth of nesting. */
const LONGEST_KEY = 511;
const DIRECTIVES = ['identity', 'module', 'activate', 'soft_load', 'priority'];

/** What a config says of one provider. */
export interface ProviderSetting {
  readonly name: string;
  readonly place: ConfigPlace;
  readonly options: LoadOptions;
  /** Nothing, if its section does not say. */
  readonly activate: boolean | undefined;
  readonly isSoft: boolean;
}

/** A prefix such as `1.` lets a name be repeated in a section. */
function withoutPrefix(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

/** Reads the entries of a `providers` section. */
export function readProviders(config: Config, list: readonly ConfigEntry[], limits: Limits): ProviderSetting[] {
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

  return list.map((item) => {
    const entries = namedSection(config, item);
    const [identity, module, activate, soft, priority] = DIRECTIVES.map((directive) =>
      entries.findLast(({ name }) => withoutPrefix(name) === directive),
    );
    if (priority && !/^[-+]?\d{1,15}$/.test(priority.value)) throw invalid(priority, 'a priority is a whole number.');
    const params: Param[] = [];
    collect(params, entries, '', [item.value]);
    return {
      name: canonicalName(identity?.value ?? withoutPrefix(item.name)),
      place: module ?? item,
      options: { params, module: module?.value, priority: priority && Number(priority.value) },
      activate: activate && readBoolean(activate),
      isSoft: soft !== undefined && readBoolean(soft),
    };
  });
}
