import { defineRawKeys, type RawKey } from '@provender/algorithms/raw-keys';
import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, defineSignature, ProvenderError, param, Select } from '@provender/core/provider';
import { LARGEST_MESSAGE, type Sodium } from './sodium.js';
import { unsupported } from './unsupported.js';

const SIZE = 32;

function isNeutral(point: Uint8Array): boolean {
  return point.every((byte, index) => byte === (index === 0 ? 1 : 0));
}

function requireShort(message: Uint8Array): void {
  if (message.length > LARGEST_MESSAGE) throw unsupported(`Ed25519 on more than ${LARGEST_MESSAGE} bytes`);
}

/** RFC 8032, 5.1: the keys and the pure signatures of EVP_SIGNATURE-ED25519(7). */
export function ed25519Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  const { c } = sodium;
  const names = ['ED25519', '1.3.101.112'];
  const params = {
    instance: param.choice(['Ed25519', 'Ed25519ph', 'Ed25519ctx']),
    'context-string': param.bytes({ max: 255 }),
  };

  const publicOf = (priv: Uint8Array): Uint8Array =>
    sodium.lend([priv, SIZE, 2 * SIZE], ([seed, pub, pair]) => {
      c._crypto_sign_seed_keypair(pub, pair, seed);
      return sodium.read(pub, SIZE);
    });
  const halvesAgree = (key: RawKey): boolean => key.confirmPublic(publicOf(key.priv));

  /** Whether the bytes are the canonical encoding of a point of prime order, as every honest key is. */
  const isOrdinary = (point: Uint8Array): boolean =>
    sodium.lend([point], ([address]) => c._crypto_core_ed25519_is_valid_point(address) === 1);
  const hasOrdinaryPoint = (key: RawKey): boolean => isOrdinary(key.pub);

  /** libsodium and OpenSSL judge other keys differently, so those are left to a provider that follows OpenSSL. */
  function requireOrdinary(key: RawKey): true {
    if (key.memo(hasOrdinaryPoint)) return true;
    throw unsupported('Ed25519 with a public key that is not a point of prime order');
  }

  function sign(key: RawKey, message: Uint8Array): Uint8Array {
    requireShort(message);
    // Two signatures of one message under different public keys would reveal the private key.
    if (!key.memo(halvesAgree))
      throw new ProvenderError('ERR_KEY_INVALID', "cannot sign: the key's two halves do not belong together.");
    // libsodium's secret key is the seed followed by the public key.
    return sodium.lend([key.priv, key.pub, message, 2 * SIZE], ([pair, , messageAt, signature]) => {
      c._crypto_sign_detached(signature, 0, messageAt, message.length, 0, pair);
      return sodium.read(signature, 2 * SIZE);
    });
  }

  function verify(key: RawKey, message: Uint8Array, signature: Uint8Array): boolean {
    if (signature.length !== 2 * SIZE) return false;
    requireShort(message);
    requireOrdinary(key);
    // With such a key sB - kA has prime order or is neutral. OpenSSL accepts the latter, and libsodium does not.
    const commitment = signature.subarray(0, SIZE);
    if (isNeutral(commitment)) throw unsupported('Ed25519 with the neutral point as R');
    return sodium.lend(
      [signature, message, key.pub],
      ([signatureAt, messageAt, pub]) =>
        c._crypto_sign_verify_detached(signatureAt, messageAt, message.length, 0, pub) === 0,
    );
  }

  return [
    defineRawKeys({
      names,
      facts: { bits: 256, 'security-bits': 128, 'max-size': 2 * SIZE, 'mandatory-digest': '' },
      lengths: { priv: SIZE, pub: SIZE },
      generate: ({ libctx }) => ({ priv: randomBytes(libctx, SIZE) }),
      publicOf,
      validate: (key, selection) => !(selection & Select.publicKey) || requireOrdinary(key),
    }),
    defineSignature<RawKey, typeof params>({
      names,
      params,
      getParams: () => ({ instance: 'Ed25519' }),
      check(_, { instance = 'Ed25519', 'context-string': context }) {
        if (instance !== 'Ed25519' || context?.length) throw unsupported('Ed25519 with a context or a prehash');
      },
      sign,
      verify,
    }),
  ];
}
