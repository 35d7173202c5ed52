import { type Key, makeParam, type Param, Signature, type SignatureCtx, type SignaturePurpose } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { methodFor } from '../../algorithms.js';
import { Fault, StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';
import { everyPass, type Kind, knownParams, type Trial } from '../trial.js';
import { updatesOf } from './digest.js';

function keyFor({ keys }: Trial, purpose: SignaturePurpose, name: string | undefined): Key {
  return keys.get(purpose.startsWith('sign') ? 'private' : 'public', name);
}

async function initParams(trial: Trial, stanza: Stanza, key: Key, signature?: Signature): Promise<Param[]> {
  const options = stanza.controls('CtrlInit');
  if (options.length === 0) return [];
  return knownParams((signature ?? (await methodFor(Signature, key, trial.query))).settableCtxParams(), options);
}

async function verify(trial: Trial, stanza: Stanza, ctx: SignatureCtx, data: Uint8Array | undefined): Promise<void> {
  const isValid = await trial.stage('VERIFY_ERROR', () => ctx.verifyAsync(stanza.required('Output'), data));
  if (!isValid) throw new StageError(['VERIFY_ERROR'], 'the signature is refused');
  await trial.readIndicator(ctx);
}

/** `Sign = KEY` or `Sign = ALGORITHM:KEY`, and their kin. */
export function signatureKind(purpose: SignaturePurpose): Kind {
  const takesMessage = purpose === 'sign' || purpose === 'verify';
  return {
    directives: ['Input', 'Output', 'Ctrl*', 'CtrlInit*'],
    passes: takesMessage ? everyPass : ['whole', 'through dup()'],
    async run(trial, stanza) {
      const [keyName, algorithm] = stanza.head.value.split(':').reverse();
      const key = keyFor(trial, purpose, keyName);
      const signature = algorithm === undefined ? undefined : await trial.fetch(Signature, algorithm);
      const opened = await trial.open('KEYOP_INIT_ERROR', async () => {
        const params = await initParams(trial, stanza, key, signature);
        return signature?.newCtxAsync(purpose, key, params) ?? key.newSignatureCtxAsync(purpose, params, trial.query);
      });
      for (const option of stanza.controls()) await trial.control('PKEY_CTRL_ERROR', opened, [option]);

      const input = stanza.required('Input');
      const streams = takesMessage && trial.pass !== 'whole';
      const ctx = streams ? await trial.feed('KEYOP_ERROR', opened, [input]) : trial.fork(opened);
      const rest = streams ? undefined : input;
      if (purpose === 'verify' || purpose === 'verify-digest') return verify(trial, stanza, ctx, rest);
      const got = await trial.stage('KEYOP_ERROR', () =>
        purpose === 'verify-recover' ? ctx.recoverAsync(input) : ctx.signAsync(rest),
      );
      await trial.readIndicator(ctx);
      trial.compare('KEYOP_MISMATCH', got, stanza.required('Output'));
    },
  };
}

function nonceOptions(stanza: Stanza): string[] {
  const type = stanza.text('NonceType');
  if (type !== undefined && type !== 'deterministic') throw new Fault('NonceType is not "deterministic"');
  return type === undefined ? [] : ['nonce-type:1'];
}

/** Core keeps the pieces for a provider that takes a message only whole, so its table shows what OpenSSL's call would. */
async function requireStreaming(trial: Trial, key: Key, purpose: 'sign' | 'verify'): Promise<void> {
  const { functions } = (await methodFor(Signature, key, trial.query)).implementation;
  if (purpose === 'sign' ? functions.digestSignUpdate : functions.digestVerifyUpdate) return;
  throw new StageError(['DIGESTUPDATE_ERROR'], 'the provider takes a message only whole');
}

/** `DigestSign = DIGEST` and its kin. */
export function digestSignatureKind(purpose: 'sign' | 'verify', isStreamed: boolean): Kind {
  return {
    directives: ['Key', 'Input*', 'Count*', 'Ncopy*', 'Output', 'NonceType', 'Ctrl*', 'CtrlInit*'],
    passes: everyPass,
    async run(trial, stanza) {
      const key = keyFor(trial, purpose, stanza.text('Key'));
      const digest = stanza.head.value === 'NULL' ? [] : [makeParam('digest', stanza.head.value)];
      const opened = await trial.open(`DIGEST${purpose.toUpperCase()}INIT_ERROR`, async () =>
        key.newSignatureCtxAsync(purpose, [...(await initParams(trial, stanza, key)), ...digest], trial.query),
      );
      for (const option of [...stanza.controls(), ...nonceOptions(stanza)]) {
        await trial.control('PKEY_CTRL_ERROR', opened, [option]);
      }

      if (isStreamed && stanza.text('Result') === 'DIGESTUPDATE_ERROR') await requireStreaming(trial, key, purpose);
      const updates = updatesOf(stanza);
      const isWhole = trial.pass === 'whole';
      const ctx = isWhole ? opened : await trial.feed('DIGESTUPDATE_ERROR', opened, updates);
      const rest = isWhole ? concatBytes(updates) : undefined;
      if (purpose === 'verify') return verify(trial, stanza, ctx, rest);
      const results = [
        'DIGESTSIGNFINAL_ERROR',
        'DIGESTSIGNFINAL_LENGTH_ERROR',
        'DIGESTSIGN_ERROR',
        'DIGESTSIGN_LENGTH_ERROR',
      ];
      const got = await trial.stage(results, () => ctx.signAsync(rest));
      await trial.readIndicator(ctx);
      trial.compare('SIGNATURE_MISMATCH', got, stanza.required('Output'));
    },
  };
}
