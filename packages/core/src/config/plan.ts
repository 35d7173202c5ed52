import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import { mergeQueries, queryText } from '../property/match.js';
import { parseQuery } from '../property/parse.js';
import { at, type Config, type ConfigEntry, type ConfigPlace, type WarnOfLine } from './config.js';
import { type ProviderSetting, readProviders } from './providers.js';
import { configuredRandom } from './random.js';
import { invalid, namedSection, readBoolean, unknownName } from './sections.js';
import type { ConfigTarget } from './target.js';
import { servesCommands, warnOfUnusedLines } from './unused.js';

/** Modules of libssl and of libcrypto that have no counterpart in Provender. */
const SKIPPED = ['ssl_conf', 'engines', 'stbl_section'];
const MODULES = ['providers', 'alg_section', 'oid_section', 'random', ...SKIPPED];

/** All that a config asks of a context, read and checked before any of it is done. */
export interface Plan {
  readonly providers: readonly ProviderSetting[];
  readonly names: readonly string[][];
  readonly properties?: { readonly query: string; readonly place: ConfigPlace };
  readonly random?: (length: number) => Uint8Array;
}

/** Reads the modules of the section that `appName` names in the default section. */
export function readPlan(libctx: ConfigTarget, config: Config, appName: string, warn: WarnOfLine): Plan {
  const start = config.section('default')?.find(({ name }) => name === appName);
  if (!start && appName !== 'openssl_conf') {
    throw new ProvenderError('ERR_CONFIG_INVALID', `the config's default section does not set ${quote(appName)}.`);
  }
  const modules = new Map<string, ConfigEntry[]>();
  for (const entry of start ? namedSection(config, start) : []) {
    if (!MODULES.includes(entry.name)) throw unknownName(entry, MODULES);
    if (!SKIPPED.includes(entry.name)) modules.set(entry.name, namedSection(config, entry));
    else if (!servesCommands(config)) warn(entry, `${quote(entry.name)} has no meaning for Provender, and is skipped.`);
  }
  const random = modules.get('random');
  const plan = {
    providers: readProviders(config, modules.get('providers') ?? [], libctx.limits, warn),
    names: (modules.get('oid_section') ?? []).map(readObject),
    properties: readProperties(libctx, modules.get('alg_section') ?? []),
    random: random && configuredRandom(libctx, random, warn),
  };
  warnOfUnusedLines(config, start, warn);
  return plan;
}

/**
 * Returns the plan with the standard providers first, activated unless the config says otherwise. A config that
 * activates `fips` but not `default`, and sets no default properties, asks for FIPS alone, as in fips_module(7). Then
 * only `encoder` is added, since the others would serve every call in its place.
 */
export function withStandardProviders(plan: Plan, names: readonly string[]): Plan {
  const find = (name: string): ProviderSetting | undefined => plan.providers.findLast((other) => other.name === name);
  const isFipsAlone = find('fips')?.activate && !find('default')?.activate && !plan.properties;
  const standard = names.map((name) => {
    const setting = find(name) ?? { name, place: undefined, options: {}, activate: undefined, isSoft: false };
    return { ...setting, activate: setting.activate ?? (!isFipsAlone || name === 'encoder') };
  });
  return { ...plan, providers: [...standard, ...plan.providers.filter(({ name }) => !names.includes(name))] };
}

/** Returns the names in a line of the form `short = 1.2.3`, or `short = long name, 1.2.3`. */
function readObject(entry: ConfigEntry): string[] {
  const comma = entry.value.lastIndexOf(',');
  const oid = entry.value.slice(comma + 1).trim();
  if (!/^[0-2]\.[\d.]*\d$/.test(oid) || oid.includes('..'))
    throw invalid(entry, 'expected an OID such as 1.2.3, or a long name, a comma and one.');
  return [entry.name, entry.value.slice(0, Math.max(comma, 0)).trim(), oid].filter(Boolean);
}

/** `fips_mode = yes` holds whatever `default_properties` says, and wherever it stands. */
function readProperties(libctx: ConfigTarget, entries: readonly ConfigEntry[]): Plan['properties'] {
  let given: ConfigEntry | undefined;
  let fipsMode: ConfigEntry | undefined;
  for (const entry of entries) {
    if (entry.name === 'default_properties') given = entry;
    else if (entry.name !== 'fips_mode') throw unknownName(entry, ['default_properties', 'fips_mode']);
    else if (readBoolean(entry)) fipsMode = entry;
  }
  const place = given ?? fipsMode;
  if (!place) return undefined;
  const clauses = at(place, () => parseQuery(given?.value ?? libctx.defaultProperties));
  return { query: queryText(mergeQueries(parseQuery(fipsMode ? 'fips=yes' : ''), clauses)), place: fipsMode ?? place };
}
