// Publishes each package whose version a registry does not have yet. There is no default registry.
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packAll, tarballName } from '../tarballs/pack.js';
import { attempt, execute, fail, userPath } from '../workspace/commands.js';
import { checkout, type Manifest, publishablePackages } from '../workspace/packages.js';

const { values } = parseArgs({
  options: {
    registry: { type: 'string', default: '' },
    tarballs: { type: 'string' },
    tag: { type: 'string', default: 'latest' },
    'dry-run': { type: 'boolean' },
  },
});
if (!/^https?:\/\/./.test(values.registry))
  fail('Name the registry: pnpm release --registry URL [--tarballs DIR] [--tag TAG] [--dry-run]');
if (readdirSync(join(checkout, '.changeset')).some((name) => name.endsWith('.md') && name !== 'README.md'))
  fail('There are changesets that no version includes yet: run pnpm release:version first.');

// A registry that an .npmrc sets for the scope would override --registry alone.
const registry = [`--registry=${values.registry}`, `--@provender:registry=${values.registry}`];

function isPublished({ name, version }: Manifest): boolean {
  const { ok, stdout, output } = attempt('npm', ['view', name, 'versions', '--json', ...registry], checkout);
  if (!ok && !output.includes('E404')) fail(`The registry did not say which versions of ${name} it has:\n${output}`);
  return ok && [JSON.parse(stdout)].flat().includes(version);
}

function publish(manifests: readonly Manifest[], folder: string): void {
  const missing = manifests.map(tarballName).filter((name) => !existsSync(join(folder, name)));
  if (missing.length > 0) fail(`Nothing was published, because ${folder} lacks ${missing.join(', ')}.`);
  for (const manifest of manifests) {
    const tarball = join(folder, tarballName(manifest));
    execute('npm', ['publish', tarball, '--access=public', `--tag=${values.tag}`, ...registry], folder);
    console.log(`published ${manifest.name}@${manifest.version}`);
  }
}

const pending = publishablePackages()
  .map(({ manifest }) => manifest)
  .filter((manifest) => !isPublished(manifest));
if (pending.length === 0) console.log('The registry has every version already.');
else if (values['dry-run']) for (const { name, version } of pending) console.log(`would publish ${name}@${version}`);
else if (values.tarballs) publish(pending, userPath(values.tarballs));
else {
  const folder = mkdtempSync(join(tmpdir(), 'provender-release-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  packAll(folder);
  publish(pending, folder);
}
