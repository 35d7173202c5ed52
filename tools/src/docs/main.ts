import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../workspace/packages.js';
import { algorithmsPage } from './algorithm-tables.js';

writeFileSync(join(checkout, 'docs/algorithms.md'), await algorithmsPage());
