// The root's `prepare` script, which runs after every install. Plain JavaScript, so that it starts at once.
// It is the root's only install script: the others would run again for whoever installs from git, who has no tools/.
import { existsSync } from 'node:fs';

if (existsSync(new URL('../../node_modules/.pnpm', import.meta.url))) await import('./build-pkcs11js.mjs');
else {
  const { tsImport } = await import('tsx/esm/api');
  await tsImport('./bundle/main.ts', import.meta.url);
}
