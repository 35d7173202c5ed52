import { der } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import type { RequestAttribute } from '@provender/x509';
import { sectionOf } from '../../certificates/config-values.js';
import { askFields } from '../../certificates/prompts.js';
import {
  encodeRdns,
  encodeValue,
  type NameEncoding,
  type NameField,
  sectionFields,
} from '../../certificates/subject.js';
import type { Invocation } from '../../invocation/invocation.js';
import type { Settings } from './settings.js';

const INTRODUCTIONS = {
  distinguished_name: `You are about to be asked to enter information that will be incorporated
into your certificate request.
What you are about to enter is what is called a Distinguished Name or a DN.
There are quite a few fields but you can leave some blank
For some fields there will be a default value,
If you enter '.', the field will be left blank.
-----
`,
  attributes: "\nPlease enter the following 'extra' attributes\nto be sent with your certificate request\n",
};

/** Returns the fields of the section that a setting names: its values with `prompt = no`, and otherwise the answers. */
async function fieldsOf(
  invocation: Invocation,
  { config, get }: Settings,
  setting: keyof typeof INTRODUCTIONS,
  { objects }: NameEncoding,
): Promise<NameField[]> {
  const section = get(setting);
  const entries = section === undefined ? [] : sectionOf(config, section);
  if (get('prompt') === 'no' || entries.length === 0) return sectionFields(entries, objects);
  if (!invocation.args.has('batch')) await invocation.stderr.write(INTRODUCTIONS[setting]);
  return askFields(invocation, config, section as string, objects);
}

export async function configuredSubject(
  invocation: Invocation,
  settings: Settings,
  encoding: NameEncoding,
): Promise<Uint8Array> {
  const fields = await fieldsOf(invocation, settings, 'distinguished_name', encoding);
  if (fields.length > 0) return der.sequenceOf(encodeRdns(fields, encoding));
  throw new ProvenderError(
    'ERR_PARAM_MISSING',
    "the subject is empty. Give -subj, or fill the config's distinguished_name section.",
  );
}

export async function configuredAttributes(
  invocation: Invocation,
  settings: Settings,
  encoding: NameEncoding,
): Promise<RequestAttribute[]> {
  const fields = await fieldsOf(invocation, settings, 'attributes', encoding);
  return fields.map((field) => ({ oid: field.oid, values: [encodeValue(field, encoding)] }));
}
