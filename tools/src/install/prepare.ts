// The root's `prepare` script, which runs after every install. It is the root's only install script: the others would
// run again for whoever installs from git, who has no tools/.
import { existsSync } from 'node:fs';

const isWorkspace = existsSync(new URL('../../../node_modules/.pnpm', import.meta.url));
await (isWorkspace ? import('./build-pkcs11js.js') : import('../bundle/main.js'));
