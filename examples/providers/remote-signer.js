import {
  defineKeyManager,
  defineProvider,
  defineSignature,
  defineStoreLoader,
  ProvenderError,
  param,
  Select,
} from '@provender/core/provider';
import { startMockService } from './mock-service.js';

const names = ['ED25519', '1.3.101.112'];
const unreachable = { id: 1, code: 'ERR_IO', text: 'the signing service did not answer' };
const refused = { id: 2, text: 'the signing service refused the request' };

const fromBase64 = (text) => new Uint8Array(Buffer.from(text, 'base64'));

async function ask(provider, path, body) {
  const request = { method: 'POST', body: JSON.stringify(body), signal: AbortSignal.timeout(30_000) };
  const response = await fetch(provider.state.url + path, request).catch(() => undefined);
  if (!response) throw provider.error(unreachable.id, 'check the setting "url".');
  if (!response.ok) throw provider.error(refused.id, `HTTP status ${response.status}.`);
  return response.json();
}

// All that this process holds of a key: its name in the service, and its public half.
class RemoteKey {
  constructor({ id, pub }) {
    this.id = id;
    this.pub = fromBase64(pub);
  }
}

const keys = defineKeyManager({
  names,
  async: true,
  keyParams: { pub: param.bytes() },
  has: () => true,
  describe: () => ({ bits: 256, 'security-bits': 128, 'max-size': 64, 'mandatory-digest': '' }),
  generate: async (_params, _request, provider) => new RemoteKey(await ask(provider, '/generate', {})),
  reference: (key) => `remote:${key.id}`,
  load(reference) {
    if (reference instanceof RemoteKey) return reference;
    throw new ProvenderError('ERR_INVALID_ARGUMENT', 'open a remote key with Store.openAsync and its URI.');
  },
  export(key, selection) {
    if (!(selection & Select.privateKey)) return selection & Select.publicKey ? { pub: key.pub } : {};
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'a private key never leaves the signing service.');
  },
});

// With no `verify` here, core takes the public half to a provider that has one.
const signature = defineSignature({
  names,
  async: true,
  async sign({ id }, message, _params, provider) {
    const answer = await ask(provider, '/sign', { id, message: Buffer.from(message).toString('base64') });
    return fromBase64(answer.signature);
  },
});

const store = defineStoreLoader({
  names: ['remote'],
  async: true,
  async open(uri, { provider }) {
    const reference = new RemoteKey(await ask(provider, '/describe', { id: uri.slice('remote:'.length) }));
    return { objects: [{ kind: 'key', dataType: 'ED25519', part: 'private', reference }] };
  },
});

export const OSSL_provider_init = defineProvider({
  name: 'remote',
  priority: -1,
  algorithms: [keys, signature, store],
  reasons: [unreachable, refused],
  setup: ({ config }) => (config.url ? { url: config.url } : startMockService()),
  teardown: ({ state }) => state.close?.(),
});
