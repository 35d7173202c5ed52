import { Key, Mac, type MacCtx } from '@provender/core';
import { noBytes } from '../../bytes.js';
import { isRefusal } from '../../failure.js';
import { StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';
import { everyPass, type Kind, knownParams, type Trial } from '../trial.js';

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

async function runMac(trial: Trial, stanza: Stanza, key: Uint8Array, input: Uint8Array): Promise<void> {
  const expected = stanza.required('Output');
  const mac = await trial.fetch(Mac, stanza.head.value);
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
  const opened = await trial.open('MAC_INIT_ERROR', () => mac.newCtx(key, params));
  await checkSizes(stanza, opened);
  const ctx = await trial.feed('MAC_UPDATE_ERROR', opened, [input]);
  trial.compare('TEST_MAC_ERR', await trial.stage('MAC_FINAL_ERROR', () => ctx.finalAsync()), expected);
  if (trial.pass !== 'whole') return;

  trial.compare('TEST_MAC_ERR', await mac.computeAsync(key, input, params), expected);
  const again = async (): Promise<Uint8Array> => {
    const iv = params.filter((param) => param.key === 'iv');
    return (await ctx.reset(undefined, iv).updateAsync(input)).finalAsync();
  };
  if (!stanza.number('NoReinit'))
    return trial.compare('TEST_MAC_ERR', await trial.stage('MAC_REINIT_ERROR', again), expected);
  const refused = await again().then(() => false, isRefusal);
  if (!refused) throw new StageError(['MAC_REINIT_ERROR'], 'it must refuse to start again with the same key');
}

/** The older way to a MAC, as a signature with a secret key. */
async function runSignature(trial: Trial, stanza: Stanza, priv: Uint8Array, input: Uint8Array): Promise<void> {
  const type = stanza.head.value.slice(0, -bySignature.length);
  const algorithm = stanza.text('Algorithm');
  const [cipher, digest] = type.toUpperCase() === 'CMAC' ? [algorithm] : [undefined, algorithm];
  const key = await trial.stage('MAC_KEY_CREATE_ERROR', () =>
    Key.importAsync(trial.libctx, type, { priv, cipher }, { query: trial.query }),
  );
  trial.own(key);
  const opened = await trial.open('DIGESTSIGNINIT_ERROR', () => key.newSignatureCtxAsync('sign', { digest }));
  for (const option of stanza.controls()) await trial.control('EVPPKEYCTXCTRL_ERROR', opened, [option]);
  const ctx = await trial.feed('DIGESTSIGNUPDATE_ERROR', opened, [input]);
  const got = await trial.stage('DIGESTSIGNFINAL_ERROR', () => ctx.signAsync());
  trial.compare('TEST_MAC_ERR', got, stanza.required('Output'));
}

/** `MAC = NAME`. */
export const macKind: Kind = {
  directives: [
    ...['Key', 'Input', 'Output', 'Algorithm', 'Custom', 'Salt', 'IV', 'XOF'],
    ...['NoReinit', 'OutputSize', 'BlockSize', 'Ctrl*'],
  ],
  passes: everyPass,
  ignoresApproval: true,
  run(trial, stanza) {
    const run = stanza.head.value.endsWith(bySignature) ? runSignature : runMac;
    return run(trial, stanza, stanza.required('Key'), stanza.bytes('Input') ?? noBytes);
  },
};
