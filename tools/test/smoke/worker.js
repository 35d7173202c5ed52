import { smoke } from './suite.js';

export default { fetch: async () => Response.json(await smoke()) };
