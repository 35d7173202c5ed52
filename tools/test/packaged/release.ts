import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { outsideCommand } from '../../src/testing/outside-tools.js';
import { publishablePackages } from '../../src/workspace/packages.js';
import {
  env,
  firstAnswer,
  freePort,
  freshClone,
  inFolder,
  lazily,
  manifests,
  newFolder,
  newProject,
  runModule,
  tarballs,
  tryInFolder,
  writeFiles,
} from './sandbox.js';

const LEGACY = '@provender/provider-legacy';

const versionsIn = (root) =>
  new Map(publishablePackages(root).map(({ manifest }) => [manifest.name, manifest.version]));

/** Runs `release:version` with one changeset, and returns the versions that changed. */
function bump(name, kind) {
  const before = versionsIn(freshClone());
  writeFiles(freshClone(), { '.changeset/rehearsal.md': `---\n"${name}": ${kind}\n---\n\nA rehearsal.\n` });
  inFolder(freshClone(), 'pnpm', ['release:version']);
  return Object.fromEntries([...versionsIn(freshClone())].filter(([other, version]) => before.get(other) !== version));
}

/** Declares the tests of a release. They depend on each other's order, and change the clone. */
export function testRelease() {
  let registry = '';
  let server: ChildProcess | undefined;
  let login = {};
  const release = (...args) => inFolder(freshClone(), 'pnpm', ['release', '--registry', registry, ...args], login);
  const published = (output) => output.match(/(?<=^published ).*/gm) ?? [];
  const application = lazily(() => writeFiles(newProject(), { '.npmrc': `@provender:registry=${registry}\n` }));
  const legacyVersion = () =>
    runModule(
      application(),
      `import { LibCtx } from '@provender/core';
       console.log((await new LibCtx().load('legacy')).getParams().version);`,
    );

  beforeAll(async () => {
    const address = `127.0.0.1:${await freePort()}`;
    registry = `http://${address}/`;
    // With no uplink, this registry contacts no other.
    const packages = { '**': { access: '$all', publish: '$all' } };
    const folder = newFolder({
      'config.yaml': { storage: './storage', uplinks: {}, packages, web: { enable: false }, log: { level: 'fatal' } },
      // npm does not publish without a token, though this registry asks for none.
      npmrc: `//${address}/:_authToken=rehearsal\n`,
    });
    login = { npm_config_userconfig: join(folder, 'npmrc'), NPM_CONFIG_USERCONFIG: join(folder, 'npmrc') };
    server = spawn(outsideCommand('verdaccio'), ['--config', 'config.yaml', '--listen', address], {
      cwd: folder,
      env,
      stdio: 'ignore',
    });
    await firstAnswer(`${registry}-/ping`, server);
    inFolder(freshClone(), 'git', ['rm', '-q', '--ignore-unmatch', '.changeset/*.md']);
  });
  afterAll(() => server?.kill());

  test('there is no default registry', () => {
    const { status, stdout, stderr } = tryInFolder(freshClone(), 'pnpm', ['release']);
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('Name the registry')]);
  });

  test('the first release publishes every package', () => {
    expect(published(release('--tarballs', tarballs()))).toEqual(
      manifests.map(({ name, version }) => `${name}@${version}`),
    );
  });

  test('a fresh project installs a subset, and its peer comes with it', () => {
    inFolder(application(), 'npm', ['install', LEGACY]);
    expect(legacyVersion()).toBe(versionsIn().get(LEGACY));
  });

  test('one provider is bumped and published alone, and the project upgrades to it', () => {
    const changed = bump(LEGACY, 'patch');
    expect(Object.keys(changed)).toEqual([LEGACY]);
    expect(published(release())).toEqual([`${LEGACY}@${changed[LEGACY]}`]);
    inFolder(application(), 'npm', ['update', '--prefer-online', LEGACY]);
    expect(legacyVersion()).toBe(changed[LEGACY]);
  });

  test('a minor release of core leaves the providers as they are, and takes nobody to 1.0.0', () => {
    const changed = bump('@provender/core', 'minor');
    expect(Object.keys(changed)).toContain('provender');
    expect(Object.keys(changed)).not.toContain('@provender/provider-default');
    expect(Object.values(changed).filter((version) => !version.startsWith('0.'))).toEqual([]);
  });
}
