import { FULL, measure, QUICK } from './measure.js';
import { rows } from './rows.js';

// Measures the rows whose indexes it is given, and prints their results as JSON.

const [effort, ...indexes] = process.argv.slice(2);
const results = [];
for (const index of indexes) results.push(await measure(rows[Number(index)], effort === 'quick' ? QUICK : FULL));
console.log(JSON.stringify(results));
