import { AsymCipher, Kem, type KemCtx, type Key, KeyExchange, KeyManager } from '@provender/core';
import { methodFor } from '../../algorithms.js';
import { type CaseKind, type CaseRun, knownParams } from '../case-run.js';
import { rawKey } from '../keys.js';
import { StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';

/** The cases that begin with `Decrypt = KEY`. */
export const decryptKind: CaseKind = {
  directives: ['Input', 'Output', 'Ctrl*', 'CtrlInit*'],
  passes: ['whole'],
  async run(caseRun, stanza) {
    const key = caseRun.keys.get('private', stanza.head.value);
    const ctx = await caseRun.open('KEYOP_INIT_ERROR', async () => {
      const cipher = await methodFor(AsymCipher, key, caseRun.query);
      return cipher.newCtxAsync('decrypt', key, knownParams(cipher.settableCtxParams(), stanza.controls('CtrlInit')));
    });
    for (const option of stanza.controls()) await caseRun.control('PKEY_CTRL_ERROR', ctx, [option]);
    const got = await caseRun.stage('KEYOP_ERROR', () => ctx.decryptAsync(stanza.required('Input')));
    await caseRun.readIndicator(ctx);
    caseRun.compare('KEYOP_MISMATCH', got, stanza.required('Output'));
  },
};

/** The cases that begin with `Derive = KEY`. */
export const deriveKind: CaseKind = {
  directives: ['PeerKey', 'PeerKeyValidate', 'SharedSecret', 'Ctrl*', 'CtrlInit*'],
  passes: ['whole'],
  async run(caseRun, stanza) {
    const key = caseRun.keys.get('private', stanza.head.value);
    const peerName = stanza.text('PeerKey') ?? stanza.text('PeerKeyValidate');
    const peer = peerName === undefined ? undefined : caseRun.keys.get('public', peerName);
    const exchange = await caseRun.stage('KEYOP_INIT_ERROR', () => methodFor(KeyExchange, key, caseRun.query));
    const params = knownParams(exchange.settableCtxParams(), stanza.controls('CtrlInit'));
    if (stanza.text('PeerKeyValidate') !== undefined && !(await peer?.validateAsync({ selection: 'public' }))) {
      throw new StageError(['DERIVE_SET_PEER_ERROR'], "the peer's key is not valid");
    }
    const ctx = await caseRun.open(['KEYOP_INIT_ERROR', 'DERIVE_SET_PEER_ERROR'], () =>
      exchange.newCtxAsync(key, peer, params, { validatePeer: stanza.text('PeerKey') === undefined }),
    );
    for (const option of stanza.controls()) await caseRun.control('PKEY_CTRL_ERROR', ctx, [option]);
    const got = await caseRun.stage('DERIVE_ERROR', () => ctx.deriveAsync());
    await caseRun.readIndicator(ctx);
    caseRun.compare('SHARED_SECRET_MISMATCH', got, stanza.required('SharedSecret'));
  },
};

async function kemKey(caseRun: CaseRun, stanza: Stanza): Promise<Key> {
  const [publicBytes, privateBytes] = [stanza.bytes('EncodedPublicKey'), stanza.bytes('EncodedPrivateKey')];
  const bytes = privateBytes ?? publicBytes;
  if (!bytes) return caseRun.keys.get('private', stanza.text('KeyName'));
  const { name } = await caseRun.fetch(KeyManager, stanza.head.value);
  const part = privateBytes ? 'private' : 'public';
  const key = await caseRun.stage(`TEST_PARSE_${part.toUpperCase()}_KEY_ERROR`, () =>
    rawKey(caseRun.libctx, name, part, bytes, caseRun.query),
  );
  return caseRun.own(key);
}

/** The cases that begin with `Kem = KEY`. */
export const kemKind: CaseKind = {
  directives: [
    ...['KeyName', 'EncodedPublicKey', 'EncodedPrivateKey', 'Op', 'Entropy'],
    ...['Input', 'Ciphertext', 'Output', 'CtrlInit*'],
  ],
  passes: ['whole'],
  async run(caseRun, stanza) {
    const key = await kemKey(caseRun, stanza);
    const kem = await methodFor(Kem, key, caseRun.query);
    const options = [...stanza.controls('CtrlInit'), ...stanza.options({ Op: 'operation' })];
    const open = (purpose: 'encapsulate' | 'decapsulate', more: string[]): Promise<KemCtx> =>
      caseRun.open(`TEST_${purpose.toUpperCase()}_INIT_ERROR`, () =>
        kem.newCtxAsync(purpose, key, knownParams(kem.settableCtxParams(), [...options, ...more])),
      );
    async function decapsulate(ciphertext: Uint8Array, expected: Uint8Array): Promise<void> {
      const ctx = await open('decapsulate', []);
      const got = await caseRun.stage('TEST_DECAPSULATE_ERROR', () => ctx.decapsulateAsync(ciphertext));
      await caseRun.readIndicator(ctx);
      caseRun.compare('TEST_SECRET_MISMATCH', got, expected);
    }

    const input = stanza.bytes('Input');
    if (input) return decapsulate(input, stanza.required('Output'));
    const ctx = await open('encapsulate', stanza.options({ Entropy: 'hexikme' }));
    const { ciphertext, secret } = await caseRun.stage('TEST_ENCAPSULATE_ERROR', () => ctx.encapsulateAsync());
    await caseRun.readIndicator(ctx);
    caseRun.compare('TEST_CIPHERTEXT_MISMATCH', ciphertext, stanza.bytes('Ciphertext') ?? ciphertext);
    if (!key.has('private')) return caseRun.compare('TEST_SECRET_MISMATCH', secret, stanza.required('Output'));
    caseRun.compare('TEST_SECRET_MISMATCH', secret, stanza.bytes('Output') ?? secret);
    await decapsulate(ciphertext, secret);
  },
};
