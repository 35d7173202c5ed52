export { pqAlgorithms } from './all.js';
export { hybridKemAlgorithms } from './hybrids.js';
export { mlDsaAlgorithms } from './ml-dsa.js';
export { mlKemAlgorithms } from './ml-kem.js';
export { slhDsaAlgorithms } from './slh-dsa.js';
