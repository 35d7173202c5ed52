import { Kdf, Key, KeyExchange } from '@provender/core';
import { type CaseKind, knownParams } from '../case-run.js';
import { CaseFailure } from '../outcome.js';

/** The cases that begin with `KDF = NAME`. */
export const kdfKind: CaseKind = {
  directives: ['Ctrl*', 'Ctrl.', 'CtrlInit*', 'Output'],
  passes: ['whole', 'through dup()'],
  async run(caseRun, stanza) {
    const expected = stanza.required('Output');
    const kdf = await caseRun.fetch(Kdf, stanza.head.value);
    const options = [...stanza.controls('CtrlInit'), ...stanza.controls()];
    const params = await caseRun.stage('KDF_CTRL_ERROR', () => knownParams(kdf.settableCtxParams(), options));
    const ctx = caseRun.fork(await caseRun.open('KDF_CTRL_ERROR', () => kdf.newCtx(params)));
    const got = await caseRun.stage('KDF_DERIVE_ERROR', () => ctx.deriveAsync(expected.length));
    await caseRun.readIndicator(ctx);
    caseRun.compare('KDF_MISMATCH', got, expected);
  },
};

/** `PKEYKDF = NAME`: a KDF that is offered as a key exchange, with an empty key. */
export const pkeyKdfKind: CaseKind = {
  directives: kdfKind.directives,
  passes: ['whole'],
  async run(caseRun, stanza) {
    const expected = stanza.required('Output');
    const exchange = await caseRun.fetch(KeyExchange, stanza.head.value);
    const key = caseRun.own(await Key.importAsync(caseRun.libctx, stanza.head.value, {}, { query: caseRun.query }));
    const options = [...stanza.controls('CtrlInit'), ...stanza.controls()];
    const ctx = await caseRun.open(['PKEY_CTRL_ERROR', 'KDF_CTRL_ERROR'], () =>
      exchange.newCtxAsync(key, undefined, knownParams(exchange.settableCtxParams(), options)),
    );
    const got = await caseRun.stage('KDF_DERIVE_ERROR', () => ctx.deriveAsync(expected.length));
    await caseRun.readIndicator(ctx);
    caseRun.compare('KDF_MISMATCH', got, expected);
  },
};

/** Each scheme's KDF, and the params that `PKCS5_PBKDF2_HMAC`, `PKCS12_key_gen_uni` and `EVP_PBE_scrypt` always set. */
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

/** The cases that begin with `PBE = NAME`. */
export const pbeKind: CaseKind = {
  directives: ['Key', ...Object.keys(pbeSettings)],
  ignoresApproval: true,
  passes: ['whole'],
  async run(caseRun, stanza) {
    const scheme = schemes.get(stanza.head.value);
    if (!scheme) throw new CaseFailure(`PBE is not one of ${[...schemes.keys()].join(', ')}`);
    const expected = stanza.required('Key');
    const kdf = await caseRun.fetch(Kdf, scheme.name);
    const descriptors = kdf.settableCtxParams();
    const defaults = scheme.defaults.filter((option) => descriptors.some(({ key }) => option.startsWith(`${key}:`)));
    const params = knownParams(descriptors, [...defaults, ...stanza.options(pbeSettings)]);
    const got = await caseRun.stage(scheme.result, () => kdf.deriveAsync(expected.length, params));
    caseRun.compare('KEY_MISMATCH', got, expected);
  },
};
