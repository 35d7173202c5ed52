export type { CheckOptions } from './check/options.js';
export {
  type CheckName,
  type CheckReport,
  type Finding,
  formatReport,
  type Topic,
  type Unexercised,
} from './check/report.js';
export { checkProvider } from './check/run.js';
export { type EvpNote, type EvpOptions, type EvpReport, runEvp } from './evp/run.js';
