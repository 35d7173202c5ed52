import { version as coreVersion } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';
import { lines, printable } from '../io/text.js';
import { version as cliVersion } from '../version.js';
import type { Command } from './command.js';

export const version: Command = {
  summary: 'Print the version',
  flags: {
    v: 'The version',
    p: 'The platform',
    m: 'Where providers are looked for',
    r: 'The source of entropy',
    a: 'All of these',
  },
  unsupported: Object.fromEntries([...'bcdefow'].map((flag) => [flag, 'it describes a build of the C library'])),
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args, io } = invocation;
  await invocation.checkProviders();
  await invocation.stdout.write(
    lines([
      (args.has('a', 'v') || !args.has('p', 'm', 'r')) && `Provender ${cliVersion} (Library: Provender ${coreVersion})`,
      args.has('a', 'p') && `platform: ${process.platform}-${process.arch}, Node.js ${process.versions.node}`,
      args.has('a', 'm') && `MODULESDIR: "${printable(io.env.OPENSSL_MODULES ?? '')}"`,
      args.has('a', 'r') && 'Seeding source: os-specific',
    ]),
  );
}
