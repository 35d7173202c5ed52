import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { type AlgorithmDefinition, wipe } from '@provender/core/provider';
import { type CipherPrimitives, chachaRules, defineCiphers, streamedChaChaPoly } from '@provender/rules/ciphers';
import { readWordLE } from '../bytes/words.js';
import { ChaChaStream } from './chacha20.js';
import { mapDecryptError } from './noble-decrypt.js';
import { Poly1305 } from './poly1305.js';

const chacha20: CipherPrimitives = {
  start: (key, { iv }) => new ChaChaStream(key, iv.subarray(4), readWordLE(iv, 0) >>> 0),
};

const aead: CipherPrimitives = {
  start(key, { iv }) {
    const stream = new ChaChaStream(key, iv, 0);
    const firstBlock = stream.update(new Uint8Array(64));
    const mac = new Poly1305(firstBlock);
    wipe(firstBlock);
    return streamedChaChaPoly(stream, mac);
  },
  encrypt: (key, iv, input, aad) => chacha20poly1305(key, iv, aad).encrypt(input),
  decrypt: (key, iv, input, aad) => mapDecryptError(() => chacha20poly1305(key, iv, aad).decrypt(input)),
};

/** ChaCha20 and ChaCha20-Poly1305 (RFC 8439): EVP_CIPHER-CHACHA(7). */
export const chachaCiphers: readonly AlgorithmDefinition[] = defineCiphers(chachaRules(), ({ kind }) =>
  kind === 'chacha20' ? chacha20 : aead,
);
