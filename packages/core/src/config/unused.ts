import { nearest, quote } from '../errors/wording.js';
import { DIRECTIVES, withoutPrefix } from '../provider/settings.js';
import type { Config, ConfigEntry, WarnOfLine } from './config.js';

/** Names that set policy. No `openssl` command has a setting of these names, so one that is not read is misplaced. */
const POLICY_NAMES = ['openssl_conf', 'providers', 'alg_section', 'default_properties', 'fips_mode', 'random'];
const COMMAND_SECTIONS = ['req', 'ca', 'tsa', 'cmp'];
/** Names that OpenSSL itself reads from the default section. */
const GLOBAL_NAMES = ['config_diagnostics', 'HOME', 'RANDFILE'];

/** Whether the file also serves the `openssl` commands, as a system's openssl.cnf does. */
export function servesCommands(config: Config): boolean {
  return COMMAND_SECTIONS.some((name) => config.section(name));
}

/** Returns the names of the sections that the entries lead to, directly or through other sections. */
function reachable(config: Config, entries: readonly ConfigEntry[]): Set<string> {
  const names = new Set(entries.map(({ value }) => value));
  for (const name of names) {
    if (name !== 'default') for (const { value } of config.section(name) ?? []) names.add(value);
  }
  return names;
}

/**
 * Warns of lines that nothing reads, or that a later line replaces. `start` is the line that names the settings. A
 * file may also serve other applications and the `openssl` commands, whose lines draw no warning.
 */
export function warnOfUnusedLines(config: Config, start: ConfigEntry | undefined, warn: WarnOfLine): void {
  const isShared = servesCommands(config);
  if (!start) {
    const entries = config.entries();
    const lost = isShared ? entries.find(({ name }) => POLICY_NAMES.includes(name)) : entries[0];
    if (lost) warn(lost, 'the default section does not set openssl_conf, so nothing is applied.');
    return;
  }
  const globals = (config.section('default') ?? []).filter((entry) => entry !== start && !config.isVariable(entry));
  const isPolicy = ({ name }: ConfigEntry): boolean => name !== 'openssl_conf' && POLICY_NAMES.includes(name);
  const otherStarts = globals.filter((entry) => config.section(entry.value) && !isPolicy(entry));
  const [ours, theirs] = [reachable(config, [start]), reachable(config, otherStarts)];

  for (const entry of globals) {
    if (GLOBAL_NAMES.includes(entry.name) || otherStarts.includes(entry) || (isShared && !isPolicy(entry))) continue;
    warn(entry, `nothing reads ${quote(entry.name)} in the default section.`, isPolicy(entry));
  }
  for (const name of config.sectionNames()) {
    if (name === 'default' || name === 'ENV' || ours.has(name) || theirs.has(name)) continue;
    const entries = config.section(name) ?? [];
    const holdsVariables = entries.some((entry) => config.isVariable(entry));
    const lost = entries.find(
      (entry) => !config.isVariable(entry) && (POLICY_NAMES.includes(entry.name) || !(isShared || holdsVariables)),
    );
    if (lost)
      warn(
        lost,
        `no line leads from ${start.name} to the section ${quote(name)}, so it is not applied.`,
        entries.some(isPolicy),
      );
  }
  for (const { section, earlier, later } of config.replacements) {
    if (!(ours.has(section) || later === start) || config.isVariable(earlier)) continue;
    warn(earlier, `${quote(earlier.name)} is set again on line ${later.line}, and only the last value counts.`);
  }
}

/**
 * Warns of lines in the section of a provider that is not activated, if they look like a misspelt directive or a
 * misplaced policy. The provider is not there to say which settings it has.
 */
export function warnOfStrayLines(entries: readonly ConfigEntry[], warn: WarnOfLine): void {
  for (const entry of entries) {
    if (DIRECTIVES.includes(withoutPrefix(entry.name))) continue;
    const meant = nearest(entry.name, ['activate']);
    if (meant) warn(entry, `${quote(entry.name)} does not activate the provider. Did you mean ${quote(meant)}?`, true);
    else if (POLICY_NAMES.includes(entry.name))
      warn(entry, `${quote(entry.name)} has no effect in a provider's section.`, true);
  }
}
