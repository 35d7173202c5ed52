export { findCurve, type NamedCurve, namedCurves } from './curves.js';
