import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { withCleanBuild } from '../workspace/clean-build.js';
import { pnpm } from '../workspace/commands.js';
import { type Manifest, publishablePackages } from '../workspace/packages.js';

/** The name that npm and pnpm give a package's tarball. */
export function tarballName({ name, version }: Manifest): string {
  return `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;
}

/** Builds afresh, writes a tarball of each publishable package to a folder, and returns their paths. */
export function packAll(destination: string): string[] {
  mkdirSync(destination, { recursive: true });
  return withCleanBuild((root) =>
    publishablePackages(root).map(({ folder, manifest }) => {
      pnpm(['pack', '--pack-destination', destination], folder);
      return join(destination, tarballName(manifest));
    }),
  );
}
