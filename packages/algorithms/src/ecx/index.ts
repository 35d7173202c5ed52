export { ecxAlgorithms } from './all.js';
export { eddsaAlgorithms } from './eddsa.js';
export { ecxKems, xdhAlgorithms } from './exchange.js';
