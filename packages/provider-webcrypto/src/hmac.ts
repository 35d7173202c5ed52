import {
  type AlgorithmDefinition,
  copyBytes,
  defineMac,
  type MacState,
  ProvenderError,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { type Hash, hashNamed } from './hashes.js';
import { attemptBytes, importSecret, Pieces } from './platform.js';

const hmacParams = { digest: param.text(), properties: param.text() };

function authenticating(hash: Hash, key: Uint8Array, message: Pieces): MacState<typeof hmacParams> {
  return {
    size: hash.size,
    blockSize: hash.blockSize,
    update: (bytes) => message.add(bytes),
    final: () =>
      message.use(async (whole) => {
        const secret = await importSecret(key, { name: 'HMAC', hash: hash.id }, 'sign');
        return attemptBytes('this HMAC', (subtle) => subtle.sign('HMAC', secret, whole));
      }),
    setParams({ digest }) {
      if (digest !== undefined)
        throw new ProvenderError('ERR_BAD_STATE', "HMAC's digest cannot change once it has a key.");
    },
    clone: () => authenticating(hash, copyBytes(key), message.clone()),
    destroy() {
      wipe(key);
      message.destroy();
    },
  };
}

/** RFC 2104. A stream is kept in memory until its end. */
export const hmac: AlgorithmDefinition = defineMac({
  names: ['HMAC'],
  params: hmacParams,
  create(key, params, provider) {
    const hash = hashNamed(provider, required(params, 'digest'), params.properties);
    // WebCrypto refuses an empty key. HMAC pads keys with zeros, so one zero byte is the same key.
    return authenticating(hash, key.length > 0 ? copyBytes(key) : new Uint8Array(1), new Pieces());
  },
});
