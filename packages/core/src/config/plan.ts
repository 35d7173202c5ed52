import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import { mergeQueries, queryText } from '../property/match.js';
import { parseQuery } from '../property/parse.js';
import { at, type Config, type ConfigEntry, type ConfigPlace } from './config.js';
import { type ProviderSetting, readProviders } from './providers.js';
import { configuredRandom } from './random.js';
import { invalid, namedSection, readBoolean, unknownName } from './sections.js';
import type { ConfigTarget } from './target.js';

/** Modules of libssl and of libcrypto that have nothing to act on here. */
const PASSED_OVER = ['ssl_conf', 'engines', 'stbl_section'];
const MODULES = ['providers', 'alg_section', 'oid_section', 'random', ...PASSED_OVER];

/** All that a config asks of a context, read and checked before any of it is done. */
export interface Plan {
  readonly providers: readonly ProviderSetting[];
  readonly names: readonly string[][];
  readonly properties?: { readonly query: string; readonly place: ConfigPlace };
  readonly random?: (length: number) => Uint8Array;
}

/** Reads the modules of the section that `appName` names in the default section. */
export function readPlan(libctx: ConfigTarget, config: Config, appName: string): Plan {
  const start = config.section('default')?.find(({ name }) => name === appName);
  if (!start && appName !== 'openssl_conf') {
    throw new ProvenderError('ERR_CONFIG_INVALID', `the config's default section does not set ${quote(appName)}.`);
  }
  const modules = new Map<string, ConfigEntry[]>();
  for (const entry of start ? namedSection(config, start) : []) {
    if (!MODULES.includes(entry.name)) throw unknownName(entry, MODULES);
    if (!PASSED_OVER.includes(entry.name)) modules.set(entry.name, namedSection(config, entry));
  }
  const random = modules.get('random');
  return {
    providers: readProviders(config, modules.get('providers') ?? [], libctx.limits),
    names: (modules.get('oid_section') ?? []).map(readObject),
    properties: readProperties(libctx, modules.get('alg_section') ?? []),
    random: random && configuredRandom(libctx, random),
  };
}

/** `short = 1.2.3`, or `short = long name, 1.2.3`. */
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
