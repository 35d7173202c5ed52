export { macs } from './all.js';
export { blake2Macs } from './blake2.js';
export { cmac } from './cmac.js';
export { gmac } from './gmac.js';
export { hmac } from './hmac.js';
export { kmacs } from './kmac.js';
export { poly1305 } from './poly1305.js';
export { siphash } from './siphash.js';
