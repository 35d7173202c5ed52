export { secretKeyAlgorithms } from './all.js';
export { approvedSecretKeyAlgorithms } from './approved.js';
