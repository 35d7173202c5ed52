import { diffieHellman } from 'node:crypto';
import { type AlgorithmDefinition, defineKeyExchange, ProvenderError, type Schema } from '@provender/core/provider';
import { plain, unsupported } from '../platform.js';
import type { PlatformKey } from './platform-key.js';

/** ECDH, X25519 or X448, with no KDF. */
export function agreement(names: readonly string[], params: Schema = {}): AlgorithmDefinition {
  return defineKeyExchange<PlatformKey, Schema>({
    names,
    params,
    checkPeer(key, peer) {
      if (key.facts.group !== peer.facts.group)
        throw new ProvenderError('ERR_KEY_MISMATCH', "the peer's key is on another curve.");
    },
    derive({ key, peer, length }) {
      if (!peer) throw new ProvenderError('ERR_BAD_STATE', "a key exchange needs the peer's key.");
      if (length !== undefined && length < Math.ceil((key.facts.bits ?? 0) / 8))
        throw unsupported('a shortened secret');
      const keys = { privateKey: key.object, publicKey: peer.object };
      try {
        return plain(diffieHellman(keys));
      } catch (cause) {
        throw new ProvenderError('ERR_KEY_INVALID', "the peer's key gives no usable secret.", { cause });
      }
    },
  });
}
