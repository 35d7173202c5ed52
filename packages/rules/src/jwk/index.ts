export { jwkCurveOf, jwkCurves, jwkMembers, jwkPart, jwkToParams, paramsToJwk } from './key-types.js';
export { type Jwk, JwkReader } from './members.js';
export { readWebAlgorithm, type WebAlgorithm, webHashName } from './web-algorithm.js';
