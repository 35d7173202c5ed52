import { fail, userPath } from '../workspace/commands.js';
import { packAll } from './pack.js';

const args = process.argv.slice(2).filter((word) => word !== '--');
if (args.length !== 1 || args[0].startsWith('-')) fail('Usage: pnpm tarballs DIR');
console.log(packAll(userPath(args[0])).join('\n'));
