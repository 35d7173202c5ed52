export { ecxAlgorithms } from './all.js';
export { xdhAlgorithms } from './exchange.js';
export { ecxKems } from './kem.js';
export { eddsaAlgorithms } from './signatures.js';
