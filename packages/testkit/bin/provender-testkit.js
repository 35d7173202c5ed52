#!/usr/bin/env node
import { main } from '../dist/cli/main.js';

const status = await main(process.argv.slice(2));
// A provider may have left a timer running, so the process ends as soon as its output is written.
process.stderr.write('', () => process.stdout.write('', () => process.exit(status)));
