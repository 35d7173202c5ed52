import { nearest, quote, suggestion } from '../errors/wording.js';
import { type Config, type ConfigEntry, configError } from './config.js';

/** Returns the error for an entry that parses, but makes no sense. */
export function invalid(entry: ConfigEntry, problem: string): Error {
  return configError('ERR_CONFIG_INVALID', entry, problem);
}

/** Throws if a value is not UTF-8. Only entries that are used are checked: the rest may be in any code page. */
function requireDecoded(entry: ConfigEntry): ConfigEntry {
  if (!entry.value.includes('\uFFFD')) return entry;
  throw invalid(entry, `the value of ${quote(entry.name)} is not valid UTF-8. Save the file as UTF-8.`);
}

/** Returns the entries of the section that an entry's value names. Throws if there is none. */
export function namedSection(config: Config, entry: ConfigEntry): ConfigEntry[] {
  const section = config.section(entry.value);
  if (section) return section.map(requireDecoded);
  const meant = nearest(entry.value, config.sectionNames());
  const advice = meant ? `Did you mean ${quote(meant)}?` : 'Add it, or include the file that has it.';
  throw invalid(entry, `${quote(entry.name)} names the section ${quote(entry.value)}, which does not exist. ${advice}`);
}

/** Returns the error for a name that a section does not take, with the nearest that it does. */
export function unknownName(entry: ConfigEntry, known: readonly string[]): Error {
  const advice = suggestion(entry.name, known, 'This section takes');
  return invalid(entry, `${quote(entry.name)} is not a setting here. ${advice}`);
}

/** Reads a switch. Any other word is refused, not taken for "off". */
export function readBoolean(entry: ConfigEntry): boolean {
  if (/^(1|y|yes|true|on)$/i.test(entry.value)) return true;
  if (/^(0|n|no|false|off)$/i.test(entry.value)) return false;
  throw invalid(entry, `${quote(entry.name)} takes 1, yes, true or on, or else 0, no, false or off.`);
}
