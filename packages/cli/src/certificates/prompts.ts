import { type Config, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import type { Invocation } from '../invocation/invocation.js';
import { printable } from '../io/text.js';
import type { Objects } from './objects.js';
import { fieldType, type NameField } from './subject.js';

const LONGEST_ANSWER = 65_536;

/** One question of a section: the line `name`, and the lines `name_default`, `name_value`, `name_min` and `name_max`. */
interface Question {
  readonly text: string;
  setting(suffix: string): string | undefined;
}

async function readAnswer(invocation: Invocation, question: string): Promise<string> {
  const line = invocation.readsStdin ? undefined : await invocation.stdin.line(LONGEST_ANSWER);
  if (line) return line.toString().replace(/\r$/, '');
  await invocation.stderr.write('\n');
  throw new ProvenderError(
    'ERR_PARAM_MISSING',
    `standard input has no answer to ${quote(question)}. Give -subj or -batch.`,
  );
}

/** Returns the answer, or '' to leave the field out. An answer of a wrong length is asked for again. */
async function ask(invocation: Invocation, { text, setting }: Question): Promise<string> {
  const isBatch = invocation.args.has('batch');
  const [usual = '', fixed] = [setting('default'), setting('value')];
  const [min, max] = [Number(setting('min') ?? 0), Number(setting('max') ?? Infinity)];
  for (;;) {
    if (!isBatch) await invocation.stderr.write(printable(`${text} [${usual}]:`));
    if (fixed !== undefined) await invocation.stderr.write(`${printable(fixed)}\n`);
    const answer = fixed ?? (isBatch ? '' : await readAnswer(invocation, text));
    const value = answer === '.' ? '' : answer || usual;
    const length = Buffer.byteLength(value);
    if (value === '' || !(length < min || length > max)) return value;
    const problem = `String too ${length < min ? `short, must be at least ${min}` : `long, must be at most ${max}`} bytes long`;
    if (isBatch || fixed !== undefined) throw new ProvenderError('ERR_CONFIG_INVALID', `${quote(text)}: ${problem}.`);
    await invocation.stderr.write(`${problem}\n`);
  }
}

/** Asks the questions of a section on standard error, and reads the answers from standard input. */
export async function askFields(
  invocation: Invocation,
  config: Config,
  section: string,
  objects: Objects,
): Promise<NameField[]> {
  const fields: NameField[] = [];
  for (const { name, value } of config.section(section) ?? []) {
    if (/_(default|min|max|value)$/.test(name)) continue;
    const { type, isJoined } = fieldType(name);
    const oid = objects.find(type);
    if (oid === undefined) await invocation.warn(`the attribute ${quote(name)} is unknown, and is skipped.`);
    else {
      const text = await ask(invocation, {
        text: value,
        setting: (suffix) => config.get(section, `${name}_${suffix}`),
      });
      if (text !== '') fields.push({ oid, text, isJoined });
    }
  }
  return fields;
}
