import { isOurs, type Manifest } from '../workspace/packages.js';
import type { Sources } from './sources.js';

const FOR_PROVIDERS = ['core', 'asn1', 'rules', 'algorithms'];

/** Which of our packages each may use: docs/architecture.md. A provider that is not listed may use `FOR_PROVIDERS`. */
const MAY_USE: Readonly<Record<string, readonly string[]>> = {
  core: [],
  asn1: [],
  rules: ['core', 'asn1'],
  algorithms: ['core', 'asn1', 'rules'],
  'provider-encoder': ['core', 'asn1', 'rules'],
  'provider-pkcs11': ['core', 'asn1', 'rules'],
  'provider-webcrypto': ['core', 'asn1', 'rules'],
  provender: ['core', 'asn1', 'rules', 'provider-default', 'provider-encoder', 'provider-node'],
  cli: ['provender', 'core', 'asn1', 'rules', 'provider-*'],
  'node-crypto': ['provender', 'core', 'asn1', 'rules', 'provider-default', 'provider-legacy'],
  testkit: ['core'],
  'create-provider': [],
};

/** These run on Node.js and its kin only. Elsewhere, `node:*` is for the files below, which export conditions pick. */
const NODE_PACKAGES = ['cli', 'node-crypto', 'create-provider', 'provider-node', 'provider-pkcs11', 'testkit'];
const NODE_FILES = /^core\/(host\/node|terminal\/)|^provider-encoder\/file-store\/node|^provider-fips\/install/;

function shortName(specifier: string): string {
  return specifier.replace('@provender/', '');
}

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** A path that leads back to where it began, if the graph has one. */
function findCycle(graph: ReadonlyMap<string, readonly string[]>): string[] | undefined {
  const cleared = new Set<string>();
  function visit(node: string, path: readonly string[]): string[] | undefined {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const next of graph.get(node) ?? []) {
      const cycle = visit(next, [...path, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
    return undefined;
  }
  for (const node of graph.keys()) {
    const cycle = visit(node, []);
    if (cycle) return cycle;
  }
  return undefined;
}

/** Cycles among files and among top folders. */
function cycles(sources: Sources): string[] {
  const files = new Map<string, string[]>();
  const folders = new Map<string, string[]>();
  const folderOf = (file: string): string => file.replace(/\/.*/, '/');
  for (const [file, imports] of sources) {
    const targets = imports.filter(({ isRelative, isEager }) => isRelative && isEager).map(({ target }) => target);
    const folder = folderOf(file);
    files.set(file, targets);
    folders.set(folder, [...(folders.get(folder) ?? []), ...targets.map(folderOf).filter((other) => other !== folder)]);
  }
  const cycle = findCycle(files) ?? findCycle(folders);
  return cycle ? [`imports run in a circle: ${cycle.join(' -> ')}`] : [];
}

/** How a package breaks the project's rules on who imports what. */
export function violations(manifest: Manifest, sources: Sources): string[] {
  const name = shortName(manifest.name);
  const { dependencies = {}, peerDependencies = {}, optionalDependencies, devDependencies } = manifest;
  const shipped = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
  const declared = [...shipped, ...Object.keys(devDependencies ?? {}), manifest.name];
  const used = new Set(shipped);
  const found = cycles(sources);

  for (const [file, imports] of sources) {
    for (const { target } of imports.filter(({ isRelative, target }) => !isRelative && !target.startsWith('#'))) {
      if (target.startsWith('node:')) {
        if (!NODE_PACKAGES.includes(name) && !NODE_FILES.test(`${name}/${file}`))
          found.push(`${file} imports ${target}`);
      } else if (declared.includes(packageOf(target))) used.add(packageOf(target));
      else found.push(`${file} imports ${target}, which the manifest does not name`);
    }
  }

  const allowed = [name, ...(MAY_USE[name] ?? FOR_PROVIDERS)];
  for (const other of [...used].filter(isOurs).map(shortName)) {
    if (!allowed.includes(other) && !allowed.includes(other.replace(/-.*/, '-*')))
      found.push(`it may not use ${other}`);
  }
  if (['core', 'create-provider'].includes(name) && shipped.length > 0) found.push('it may have no dependencies');
  if (name.startsWith('provider-') && !('@provender/core' in peerDependencies))
    found.push('it must have core as a peer');
  return found;
}
