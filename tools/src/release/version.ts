// Applies the pending changesets: it updates the versions and changelogs, and the versions in the source.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pnpm } from '../workspace/commands.js';
import { checkout, publishablePackages } from '../workspace/packages.js';

const before = new Map(publishablePackages().map(({ manifest }) => [manifest.name, manifest.version]));
pnpm(['exec', 'changeset', 'version'], checkout);
for (const { folder, manifest } of publishablePackages()) {
  const { name, version } = manifest;
  const source = join(folder, 'src/version.ts');
  if (existsSync(source)) writeFileSync(source, readFileSync(source, 'utf8').replace(/= '[^']*'/, `= '${version}'`));
  if (before.get(name) !== version) console.log(`${name} ${before.get(name)} -> ${version}`);
}
pnpm(['install', '--no-frozen-lockfile', '--prefer-offline'], checkout);
pnpm(['format'], checkout);
