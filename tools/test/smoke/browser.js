import { loadsFromSearchPath, smoke } from './suite.js';

globalThis.outcome = smoke({ 'a provider by URL': () => loadsFromSearchPath(`${location.origin}/modules/`) });
