import { Kdf, Key, KeyExchange } from '@provender/core';
import { Fault } from '../outcome.js';
import { type Kind, knownParams } from '../trial.js';

/** `KDF = NAME`. */
export const kdfKind: Kind = {
  directives: ['Ctrl*', 'Ctrl.', 'CtrlInit*', 'Output'],
  passes: ['whole', 'through dup()'],
  async run(trial, stanza) {
    const expected = stanza.required('Output');
    const kdf = await trial.fetch(Kdf, stanza.head.value);
    const options = [...stanza.controls('CtrlInit'), ...stanza.controls()];
    const params = await trial.stage('KDF_CTRL_ERROR', () => knownParams(kdf.settableCtxParams(), options));
    const ctx = trial.fork(await trial.open('KDF_CTRL_ERROR', () => kdf.newCtx(params)));
    const got = await trial.stage('KDF_DERIVE_ERROR', () => ctx.deriveAsync(expected.length));
    await trial.readIndicator(ctx);
    trial.compare('KDF_MISMATCH', got, expected);
  },
};

/** A KDF that poses as a key exchange, with an empty key. */
export const pkeyKdfKind: Kind = {
  directives: kdfKind.directives,
  passes: ['whole'],
  async run(trial, stanza) {
    const expected = stanza.required('Output');
    const exchange = await trial.fetch(KeyExchange, stanza.head.value);
    const key = trial.own(await Key.importAsync(trial.libctx, stanza.head.value, {}, { query: trial.query }));
    const options = [...stanza.controls('CtrlInit'), ...stanza.controls()];
    const ctx = await trial.open(['PKEY_CTRL_ERROR', 'KDF_CTRL_ERROR'], () =>
      exchange.newCtxAsync(key, undefined, knownParams(exchange.settableCtxParams(), options)),
    );
    const got = await trial.stage('KDF_DERIVE_ERROR', () => ctx.deriveAsync(expected.length));
    await trial.readIndicator(ctx);
    trial.compare('KDF_MISMATCH', got, expected);
  },
};

/** Each scheme's KDF, and what `PKCS5_PBKDF2_HMAC`, `PKCS12_key_gen_uni` and `EVP_PBE_scrypt` set unasked. */
const schemes = new Map([
  ['pbkdf2', { name: 'PBKDF2', result: 'PBKDF2_ERROR', defaults: ['pkcs5:1'] }],
  ['pkcs12', { name: 'PKCS12KDF', result: 'PKCS12_ERROR', defaults: [] }],
  ['scrypt', { name: 'SCRYPT', result: 'SCRYPT_ERROR', defaults: [`maxmem_bytes:${32 * 2 ** 20}`] }],
]);

const pbeSettings = {
  Password: 'hexpass',
  Salt: 'hexsalt',
  iter: 'iter',
  MD: 'digest',
  id: 'id',
  N: 'n',
  r: 'r',
  p: 'p',
  maxmem: 'maxmem_bytes',
};

/** `PBE = NAME`. */
export const pbeKind: Kind = {
  directives: ['Key', ...Object.keys(pbeSettings)],
  ignoresApproval: true,
  passes: ['whole'],
  async run(trial, stanza) {
    const scheme = schemes.get(stanza.head.value);
    if (!scheme) throw new Fault(`PBE is not one of ${[...schemes.keys()].join(', ')}`);
    const expected = stanza.required('Key');
    const kdf = await trial.fetch(Kdf, scheme.name);
    const descriptors = kdf.settableCtxParams();
    const defaults = scheme.defaults.filter((option) => descriptors.some(({ key }) => option.startsWith(`${key}:`)));
    const params = knownParams(descriptors, [...defaults, ...stanza.options(pbeSettings)]);
    const got = await trial.stage(scheme.result, () => kdf.deriveAsync(expected.length, params));
    trial.compare('KEY_MISMATCH', got, expected);
  },
};
