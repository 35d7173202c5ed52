import { type AlgorithmDefinition, copyBytes, decryptFailed, wipe } from '@provender/core/provider';
import {
  type CipherPrimitives,
  type CipherStream,
  chachaRules,
  defineCiphers,
  streamedAead,
} from '@provender/rules/ciphers';
import type { HashState } from '@provender/rules/digests';
import { inPieces, LARGEST_MESSAGE, type Sodium } from './sodium.js';

const TAG_LENGTH = 16;
const BLOCK_SIZE = 64;

/** libsodium starts only at the edge of a block, so the bytes are placed as far into one as the position is. */
function xor(sodium: Sodium, key: Uint8Array, iv: Uint8Array, bytes: Uint8Array, position: number): Uint8Array {
  const output = new Uint8Array(bytes.length);
  inPieces(bytes, (piece, offset) => {
    const skipped = (position + offset) % BLOCK_SIZE;
    const counter = Math.floor((position + offset) / BLOCK_SIZE);
    const length = skipped + piece.length;
    sodium.lend([key, iv, length], ([keyAt, nonce, text]) => {
      sodium.write(text + skipped, piece);
      sodium.c._crypto_stream_chacha20_ietf_xor_ic(text, text, length, 0, nonce, counter, keyAt);
      output.set(sodium.view(text + skipped, piece.length), offset);
    });
  });
  return output;
}

function chacha20(sodium: Sodium, key: Uint8Array): CipherStream {
  return {
    update: (bytes, { iv, length }) => xor(sodium, key, iv, bytes, BLOCK_SIZE + length),
    clone: () => chacha20(sodium, copyBytes(key)),
    destroy: () => wipe(key),
  };
}

function poly1305(sodium: Sodium, state: Uint8Array): HashState {
  return {
    update: (bytes) => sodium.absorb(state, sodium.c._crypto_onetimeauth_update, bytes),
    final: () =>
      sodium.lend([state, TAG_LENGTH], ([stateAt, tag]) => {
        sodium.c._crypto_onetimeauth_final(stateAt, tag);
        return sodium.read(tag, TAG_LENGTH);
      }),
    clone: () => poly1305(sodium, copyBytes(state)),
    destroy: () => wipe(state),
  };
}

/** ChaCha20-Poly1305. libsodium's AEAD takes only whole messages, so a stream is built from its two halves. */
export function chacha20Poly1305(sodium: Sodium): AlgorithmDefinition {
  const { _crypto_aead_chacha20poly1305_ietf_encrypt: seal, _crypto_aead_chacha20poly1305_ietf_decrypt: open } =
    sodium.c;
  const none = new Uint8Array(0);
  const primitives: CipherPrimitives = {
    start(key, { iv }) {
      const state = new Uint8Array(sodium.c._crypto_onetimeauth_statebytes());
      const macKey = xor(sodium, key, iv, new Uint8Array(32), 0);
      sodium.resume(state, macKey, sodium.c._crypto_onetimeauth_init);
      wipe(macKey);
      return streamedAead('chacha20-poly1305', chacha20(sodium, copyBytes(key)), poly1305(sodium, state));
    },
    encrypt(key, iv, input, aad = none) {
      if (input.length + aad.length > LARGEST_MESSAGE) return undefined;
      return sodium.lend([key, iv, aad, input.length + TAG_LENGTH], ([keyAt, nonce, aadAt, text]) => {
        sodium.write(text, input);
        seal(text, 0, text, input.length, 0, aadAt, aad.length, 0, 0, nonce, keyAt);
        return sodium.read(text, input.length + TAG_LENGTH);
      });
    },
    decrypt(key, iv, input, aad = none) {
      if (input.length + aad.length > LARGEST_MESSAGE) return undefined;
      return sodium.lend([key, iv, aad, input], ([keyAt, nonce, aadAt, text]) => {
        if (open(text, 0, 0, text, input.length, 0, aadAt, aad.length, 0, nonce, keyAt) !== 0) throw decryptFailed();
        return sodium.read(text, input.length - TAG_LENGTH);
      });
    },
  };
  return defineCiphers(chachaRules(), ({ kind }) => (kind === 'chacha20-poly1305' ? primitives : undefined))[0];
}
