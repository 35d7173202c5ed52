import { cipherFlag } from '../keys/write.js';
import { exportPkcs12 } from '../pkcs12/export.js';
import { importPkcs12 } from '../pkcs12/import.js';
import type { Session } from '../session/session.js';
import { exportFlags, importFlags } from '../table/pkcs12.js';

export async function pkcs12(session: Session): Promise<void> {
  const { args } = session;
  const isExport = args.has('export');
  if (args.has('twopass')) args.forbid(['password', isExport ? 'passout' : 'passin'], 'cannot be used with -twopass');
  // OpenSSL only warns of these, and scripts do pass them.
  for (const [name] of Object.keys(isExport ? importFlags : exportFlags).map((key) => key.split(' '))) {
    if (args.has(name)) await session.warn(`-${name} has no effect ${isExport ? 'with' : 'without'} -export.`);
  }
  if (isExport && (await cipherFlag(session))) await session.warn('a cipher has no effect with -export: use -keypbe.');
  await (isExport ? exportPkcs12(session) : importPkcs12(session));
}
