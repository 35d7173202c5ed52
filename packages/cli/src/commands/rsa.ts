import { ProvenderError } from '@provender/core';
import { conversionFlags, pvkFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { readForConversion } from '../keys/convert.js';
import { printKey, writeKey, writePvk } from '../keys/write.js';
import type { Command } from './command.js';

export const rsa: Command = {
  summary: 'Convert, print or check an RSA key',
  anyFlag: 'cipher',
  flags: {
    ...conversionFlags,
    RSAPublicKey_in: 'Read a public key of PKCS#1',
    RSAPublicKey_out: 'Write a public key of PKCS#1',
    modulus: 'Print the modulus',
    traditional: 'Write PKCS#1, not PKCS#8',
    ...pvkFlags,
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const isPublic = args.has('pubin', 'RSAPublicKey_in');
  if (isPublic) args.forbid(['check'], 'needs a private key');
  const { key, cipher, password } = await readForConversion(invocation, isPublic, ['RSA', 'RSA-PSS']);
  const part = isPublic || args.has('pubout', 'RSAPublicKey_out') ? 'public' : 'private';
  const output = invocation.output({
    isSecret: !isPublic && (args.has('text') || (part === 'private' && !args.has('noout'))),
  });
  if (args.has('text')) await printKey(invocation, output, key, isPublic ? 'public' : 'private');
  if (args.has('modulus')) {
    const { n } = await key.exportAsync('public');
    await output.write(`Modulus=${(n as bigint).toString(16).toUpperCase()}\n`);
  }
  if (args.has('check')) {
    if (!(await key.validateAsync())) throw new ProvenderError('ERR_KEY_INVALID', 'RSA key not ok');
    await output.write('RSA key ok\n');
  }
  if (args.has('noout')) return;
  await invocation.stderr.write('writing RSA key\n');
  if (args.text('outform') === 'PVK') return writePvk(invocation, output, key, { part, password });
  const traditional =
    part === 'public' ? args.last('pubout', 'RSAPublicKey_out') === 'RSAPublicKey_out' : args.has('traditional');
  await writeKey(invocation, output, key, { part, traditional, cipher, password });
}
