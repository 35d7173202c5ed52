export { type EvpNote, type EvpOptions, type EvpReport, runEvp } from './evp/run.js';
