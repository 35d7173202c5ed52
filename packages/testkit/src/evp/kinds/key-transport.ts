import { AsymCipher, Kem, type KemCtx, type Key, KeyExchange, KeyManager } from '@provender/core';
import { methodFor } from '../../algorithms.js';
import { rawKey } from '../keys.js';
import { StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';
import { type Kind, knownParams, type Trial } from '../trial.js';

/** `Decrypt = KEY`. */
export const decryptKind: Kind = {
  directives: ['Input', 'Output', 'Ctrl*', 'CtrlInit*'],
  passes: ['whole'],
  async run(trial, stanza) {
    const key = trial.keys.get('private', stanza.head.value);
    const ctx = await trial.open('KEYOP_INIT_ERROR', async () => {
      const cipher = await methodFor(AsymCipher, key, trial.query);
      return cipher.newCtxAsync('decrypt', key, knownParams(cipher.settableCtxParams(), stanza.controls('CtrlInit')));
    });
    for (const option of stanza.controls()) await trial.control('PKEY_CTRL_ERROR', ctx, [option]);
    const got = await trial.stage('KEYOP_ERROR', () => ctx.decryptAsync(stanza.required('Input')));
    await trial.readIndicator(ctx);
    trial.compare('KEYOP_MISMATCH', got, stanza.required('Output'));
  },
};

/** `Derive = KEY`. */
export const deriveKind: Kind = {
  directives: ['PeerKey', 'PeerKeyValidate', 'SharedSecret', 'Ctrl*', 'CtrlInit*'],
  passes: ['whole'],
  async run(trial, stanza) {
    const key = trial.keys.get('private', stanza.head.value);
    const peerName = stanza.text('PeerKey') ?? stanza.text('PeerKeyValidate');
    const peer = peerName === undefined ? undefined : trial.keys.get('public', peerName);
    const exchange = await trial.stage('KEYOP_INIT_ERROR', () => methodFor(KeyExchange, key, trial.query));
    const params = knownParams(exchange.settableCtxParams(), stanza.controls('CtrlInit'));
    if (stanza.text('PeerKeyValidate') !== undefined && !(await peer?.validateAsync({ selection: 'public' }))) {
      throw new StageError(['DERIVE_SET_PEER_ERROR'], "the peer's key is not valid");
    }
    const ctx = await trial.open(['KEYOP_INIT_ERROR', 'DERIVE_SET_PEER_ERROR'], () =>
      exchange.newCtxAsync(key, peer, params, { validatePeer: stanza.text('PeerKey') === undefined }),
    );
    for (const option of stanza.controls()) await trial.control('PKEY_CTRL_ERROR', ctx, [option]);
    const got = await trial.stage('DERIVE_ERROR', () => ctx.deriveAsync());
    await trial.readIndicator(ctx);
    trial.compare('SHARED_SECRET_MISMATCH', got, stanza.required('SharedSecret'));
  },
};

async function kemKey(trial: Trial, stanza: Stanza): Promise<Key> {
  const [publicBytes, privateBytes] = [stanza.bytes('EncodedPublicKey'), stanza.bytes('EncodedPrivateKey')];
  const bytes = privateBytes ?? publicBytes;
  if (!bytes) return trial.keys.get('private', stanza.text('KeyName'));
  const { name } = await trial.fetch(KeyManager, stanza.head.value);
  const shelf = privateBytes ? 'private' : 'public';
  const key = await trial.stage(`TEST_PARSE_${shelf.toUpperCase()}_KEY_ERROR`, () =>
    rawKey(trial.libctx, name, shelf, bytes, trial.query),
  );
  return trial.own(key);
}

/** `Kem = KEY`. */
export const kemKind: Kind = {
  directives: [
    ...['KeyName', 'EncodedPublicKey', 'EncodedPrivateKey', 'Op', 'Entropy'],
    ...['Input', 'Ciphertext', 'Output', 'CtrlInit*'],
  ],
  passes: ['whole'],
  async run(trial, stanza) {
    const key = await kemKey(trial, stanza);
    const kem = await methodFor(Kem, key, trial.query);
    const options = [...stanza.controls('CtrlInit'), ...stanza.options({ Op: 'operation' })];
    const open = (purpose: 'encapsulate' | 'decapsulate', more: string[]): Promise<KemCtx> =>
      trial.open(`TEST_${purpose.toUpperCase()}_INIT_ERROR`, () =>
        kem.newCtxAsync(purpose, key, knownParams(kem.settableCtxParams(), [...options, ...more])),
      );
    async function decapsulate(ciphertext: Uint8Array, expected: Uint8Array): Promise<void> {
      const ctx = await open('decapsulate', []);
      const got = await trial.stage('TEST_DECAPSULATE_ERROR', () => ctx.decapsulateAsync(ciphertext));
      await trial.readIndicator(ctx);
      trial.compare('TEST_SECRET_MISMATCH', got, expected);
    }

    const input = stanza.bytes('Input');
    if (input) return decapsulate(input, stanza.required('Output'));
    const ctx = await open('encapsulate', stanza.options({ Entropy: 'hexikme' }));
    const { ciphertext, secret } = await trial.stage('TEST_ENCAPSULATE_ERROR', () => ctx.encapsulateAsync());
    await trial.readIndicator(ctx);
    trial.compare('TEST_CIPHERTEXT_MISMATCH', ciphertext, stanza.bytes('Ciphertext') ?? ciphertext);
    if (!key.has('private')) return trial.compare('TEST_SECRET_MISMATCH', secret, stanza.required('Output'));
    trial.compare('TEST_SECRET_MISMATCH', secret, stanza.bytes('Output') ?? secret);
    await decapsulate(ciphertext, secret);
  },
};
