export { type Argon2Input, defineArgon2 } from './argon2.js';
export { defineHkdf, extractedSize, hkdfExpand, hkdfExtract, hkdfParams } from './hkdf.js';
export { definePbkdf2, passwordParams } from './pbkdf2.js';
export { defineScrypt, type ScryptInput, scryptNames, scryptParams } from './scrypt.js';
export { wrongLength } from './wrong-length.js';
