import { FULL, measure, QUICK } from './measure.js';
import { rows } from './rows.js';

// A child process that measures the rows whose indexes are its arguments, and prints the results as JSON.

const [mode, ...indexes] = process.argv.slice(2);
const results = [];
for (const index of indexes) results.push(await measure(rows[Number(index)], mode === 'quick' ? QUICK : FULL));
console.log(JSON.stringify(results));
