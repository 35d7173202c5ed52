import { Key, Mac, type MacCtx } from '@provender/core';
import { noBytes } from '../../bytes.js';
import { isRefusal } from '../../failure.js';
import { type CaseKind, type CaseRun, everyPass, knownParams } from '../case-run.js';
import { StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';

const bySignature = ' by EVP_PKEY';

async function checkSizes(stanza: Stanza, ctx: MacCtx): Promise<void> {
  for (const [directive, key] of [
    ['OutputSize', 'size'],
    ['BlockSize', 'block-size'],
  ]) {
    const expected = stanza.number(directive);
    if (expected === undefined) continue;
    const got = Number((await ctx.getParamsAsync([key]))[key]);
    if (got !== expected) throw new StageError(['MAC_GETPARAMS_ERROR'], `"${key}" is ${got}, expected ${expected}`);
  }
}

async function runMac(caseRun: CaseRun, stanza: Stanza, key: Uint8Array, input: Uint8Array): Promise<void> {
  const expected = stanza.required('Output');
  const mac = await caseRun.fetch(Mac, stanza.head.value);
  const descriptors = mac.settableCtxParams();
  const underlying = descriptors.some((param) => param.key === 'cipher') ? 'cipher' : 'digest';
  const options = stanza.options({
    Algorithm: underlying,
    Custom: 'hexcustom',
    Salt: 'hexsalt',
    IV: 'hexiv',
    XOF: 'xof',
  });
  const params = knownParams(descriptors, [...options, ...stanza.controls()]);
  const opened = await caseRun.open('MAC_INIT_ERROR', () => mac.newCtx(key, params));
  await checkSizes(stanza, opened);
  const ctx = await caseRun.feed('MAC_UPDATE_ERROR', opened, [input]);
  caseRun.compare('TEST_MAC_ERR', await caseRun.stage('MAC_FINAL_ERROR', () => ctx.finalAsync()), expected);
  if (caseRun.pass !== 'whole') return;

  caseRun.compare('TEST_MAC_ERR', await mac.computeAsync(key, input, params), expected);
  const again = async (): Promise<Uint8Array> => {
    const iv = params.filter((param) => param.key === 'iv');
    return (await ctx.reset(undefined, iv).updateAsync(input)).finalAsync();
  };
  if (!stanza.number('NoReinit'))
    return caseRun.compare('TEST_MAC_ERR', await caseRun.stage('MAC_REINIT_ERROR', again), expected);
  const refused = await again().then(() => false, isRefusal);
  if (!refused) throw new StageError(['MAC_REINIT_ERROR'], 'it must refuse to start again with the same key');
}

/** Computes a MAC through OpenSSL's older interface: as a signature with a secret key. */
async function runSignature(caseRun: CaseRun, stanza: Stanza, priv: Uint8Array, input: Uint8Array): Promise<void> {
  const type = stanza.head.value.slice(0, -bySignature.length);
  const algorithm = stanza.text('Algorithm');
  const [cipher, digest] = type.toUpperCase() === 'CMAC' ? [algorithm] : [undefined, algorithm];
  const key = await caseRun.stage('MAC_KEY_CREATE_ERROR', () =>
    Key.importAsync(caseRun.libctx, type, { priv, cipher }, { query: caseRun.query }),
  );
  caseRun.own(key);
  const opened = await caseRun.open('DIGESTSIGNINIT_ERROR', () => key.newSignatureCtxAsync('sign', { digest }));
  for (const option of stanza.controls()) await caseRun.control('EVPPKEYCTXCTRL_ERROR', opened, [option]);
  const ctx = await caseRun.feed('DIGESTSIGNUPDATE_ERROR', opened, [input]);
  const got = await caseRun.stage('DIGESTSIGNFINAL_ERROR', () => ctx.signAsync());
  caseRun.compare('TEST_MAC_ERR', got, stanza.required('Output'));
}

/** The cases that begin with `MAC = NAME`. */
export const macKind: CaseKind = {
  directives: [
    ...['Key', 'Input', 'Output', 'Algorithm', 'Custom', 'Salt', 'IV', 'XOF'],
    ...['NoReinit', 'OutputSize', 'BlockSize', 'Ctrl*'],
  ],
  passes: everyPass,
  ignoresApproval: true,
  run(caseRun, stanza) {
    const run = stanza.head.value.endsWith(bySignature) ? runSignature : runMac;
    return run(caseRun, stanza, stanza.required('Key'), stanza.bytes('Input') ?? noBytes);
  },
};
