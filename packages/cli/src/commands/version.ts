import { version as coreVersion } from '@provender/core';
import { lines, printable } from '../io/text.js';
import type { Session } from '../session/session.js';
import { version } from '../version.js';

export async function printVersion(session: Session): Promise<void> {
  const { args, surroundings } = session;
  await session.checkProviders();
  await session.stdout.write(
    lines([
      (args.has('a', 'v') || !args.has('p', 'm', 'r')) && `Provender ${version} (Library: Provender ${coreVersion})`,
      args.has('a', 'p') && `platform: ${process.platform}-${process.arch}, Node.js ${process.versions.node}`,
      args.has('a', 'm') && `MODULESDIR: "${printable(surroundings.env.OPENSSL_MODULES ?? '')}"`,
      args.has('a', 'r') && 'Seeding source: os-specific',
    ]),
  );
}
