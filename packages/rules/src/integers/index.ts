export { carmichael, gcd, mod, modInverse, modPow, product, squareRoot } from './modular.js';
export { isProbablePrime, smallFactor } from './primes.js';
export { randomBits, randomScalar } from './random.js';
export { byteLength } from './sizes.js';
