import {
  type AlgorithmDefinition,
  defineKeyExchange,
  ProvenderError,
  param,
  type Schema,
  wipe,
} from '@provender/core/provider';
import type { WebKey } from './web-key.js';

/** ECDH or X25519, with no KDF. */
export function agreement(names: readonly string[], sizeOf: (key: WebKey) => number): AlgorithmDefinition {
  const [name] = names;
  return defineKeyExchange<WebKey, Schema>({
    names,
    // WebCrypto's curves have the cofactor 1, so both modes give the same secret.
    params: name === 'ECDH' ? { 'ecdh-cofactor-mode': param.int({ min: -1, max: 1 }) } : {},
    checkPeer(key, peer) {
      if (key.namedCurve !== peer.namedCurve)
        throw new ProvenderError('ERR_KEY_MISMATCH', "the peer's key is on another curve.");
    },
    async derive({ key, peer, length }) {
      if (!peer) throw new ProvenderError('ERR_BAD_STATE', "a key exchange needs the peer's key.");
      const [privateKey, publicKey] = [
        await key.cryptoKey({ name }, 'private'),
        await peer.cryptoKey({ name }, 'public'),
      ];
      const bits = await crypto.subtle
        .deriveBits({ name, public: publicKey }, privateKey, 8 * sizeOf(key))
        .catch(() => {
          throw new ProvenderError('ERR_KEY_INVALID', "the peer's key gives no usable secret.");
        });
      const secret = new Uint8Array(bits);
      // As in OpenSSL, only ECDH gives a shorter secret to a caller who asks for one.
      const wanted = secret.slice(0, name === 'ECDH' ? length : undefined);
      wipe(secret);
      return wanted;
    },
  });
}
