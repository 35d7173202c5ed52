export { carmichael, gcd, mod, modInverse, modPow, product, squareRoot } from './modular.js';
export { isProbablePrime, jacobi, modSqrt, smallFactor, smallPrimes } from './primes.js';
export { randomBits, randomScalar } from './random.js';
export { byteLength, checkKeySize, integersEqual, leftmostBits } from './sizes.js';
