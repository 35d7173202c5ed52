import { ProvenderError } from '@provender/core';
import { readForConversion } from '../keys/filter.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Session } from '../session/session.js';

const PVK_LEVELS = ['pvk-none', 'pvk-weak', 'pvk-strong'];

export async function rsa(session: Session): Promise<void> {
  const { args } = session;
  const isPublic = args.has('pubin', 'RSAPublicKey_in');
  if (isPublic) args.forbid(['check'], 'needs a private key');
  const { key, cipher, password } = await readForConversion(session, isPublic, ['RSA', 'RSA-PSS']);
  const part = isPublic || args.has('pubout', 'RSAPublicKey_out') ? 'public' : 'private';
  const output = session.output({
    isSecret: !isPublic && (args.has('text') || (part === 'private' && !args.has('noout'))),
  });
  if (args.has('text')) await printKey(session, output, key, isPublic ? 'public' : 'private');
  if (args.has('modulus')) {
    const { n } = await key.exportAsync('public');
    await output.write(`Modulus=${(n as bigint).toString(16).toUpperCase()}\n`);
  }
  if (args.has('check')) {
    if (!(await key.validateAsync())) throw new ProvenderError('ERR_KEY_INVALID', 'RSA key not ok');
    await output.write('RSA key ok\n');
  }
  if (args.has('noout')) return;
  await session.stderr.write('writing RSA key\n');
  if (args.text('outform') === 'PVK') {
    const level = PVK_LEVELS.indexOf(args.last(...PVK_LEVELS) ?? 'pvk-strong');
    return writeKey(session, output, key, {
      part,
      cipher: level > 0 ? 'RC4' : undefined,
      password,
      params: { 'encrypt-level': level },
    });
  }
  const traditional =
    part === 'public' ? args.last('pubout', 'RSAPublicKey_out') === 'RSAPublicKey_out' : args.has('traditional');
  await writeKey(session, output, key, { part, traditional, cipher, password });
}
