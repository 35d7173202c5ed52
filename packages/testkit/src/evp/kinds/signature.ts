import { type Key, makeParam, type Param, Signature, type SignatureCtx, type SignaturePurpose } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { methodFor } from '../../algorithms.js';
import { type CaseKind, type CaseRun, everyPass, knownParams } from '../case-run.js';
import { CaseFailure, StageError } from '../outcome.js';
import type { Stanza } from '../stanza.js';
import { updatesOf } from './digest.js';

function keyFor({ keys }: CaseRun, purpose: SignaturePurpose, name: string | undefined): Key {
  return keys.get(purpose.startsWith('sign') ? 'private' : 'public', name);
}

async function initParams(caseRun: CaseRun, stanza: Stanza, key: Key, signature?: Signature): Promise<Param[]> {
  const options = stanza.controls('CtrlInit');
  if (options.length === 0) return [];
  return knownParams((signature ?? (await methodFor(Signature, key, caseRun.query))).settableCtxParams(), options);
}

async function verify(
  caseRun: CaseRun,
  stanza: Stanza,
  ctx: SignatureCtx,
  data: Uint8Array | undefined,
): Promise<void> {
  const isValid = await caseRun.stage('VERIFY_ERROR', () => ctx.verifyAsync(stanza.required('Output'), data));
  if (!isValid) throw new StageError(['VERIFY_ERROR'], 'the signature is refused');
  await caseRun.readIndicator(ctx);
}

/** `Sign = KEY` or `Sign = ALGORITHM:KEY`, and likewise `Verify` and the other signature directives. */
export function signatureKind(purpose: SignaturePurpose): CaseKind {
  const takesMessage = purpose === 'sign' || purpose === 'verify';
  return {
    directives: ['Input', 'Output', 'Ctrl*', 'CtrlInit*'],
    passes: takesMessage ? everyPass : ['whole', 'through dup()'],
    async run(caseRun, stanza) {
      const [keyName, algorithm] = stanza.head.value.split(':').reverse();
      const key = keyFor(caseRun, purpose, keyName);
      const signature = algorithm === undefined ? undefined : await caseRun.fetch(Signature, algorithm);
      const opened = await caseRun.open('KEYOP_INIT_ERROR', async () => {
        const params = await initParams(caseRun, stanza, key, signature);
        return signature?.newCtxAsync(purpose, key, params) ?? key.newSignatureCtxAsync(purpose, params, caseRun.query);
      });
      for (const option of stanza.controls()) await caseRun.control('PKEY_CTRL_ERROR', opened, [option]);

      const input = stanza.required('Input');
      const streams = takesMessage && caseRun.pass !== 'whole';
      const ctx = streams ? await caseRun.feed('KEYOP_ERROR', opened, [input]) : caseRun.fork(opened);
      const rest = streams ? undefined : input;
      if (purpose === 'verify' || purpose === 'verify-digest') return verify(caseRun, stanza, ctx, rest);
      const got = await caseRun.stage('KEYOP_ERROR', () =>
        purpose === 'verify-recover' ? ctx.recoverAsync(input) : ctx.signAsync(rest),
      );
      await caseRun.readIndicator(ctx);
      caseRun.compare('KEYOP_MISMATCH', got, stanza.required('Output'));
    },
  };
}

function nonceOptions(stanza: Stanza): string[] {
  const type = stanza.text('NonceType');
  if (type !== undefined && type !== 'deterministic') throw new CaseFailure('NonceType is not "deterministic"');
  return type === undefined ? [] : ['nonce-type:1'];
}

/**
 * Throws where OpenSSL's streaming call would fail. This reads the provider's dispatch table, because core buffers the
 * input for a provider that takes only whole messages.
 */
async function requireStreaming(caseRun: CaseRun, key: Key, purpose: 'sign' | 'verify'): Promise<void> {
  const { functions } = (await methodFor(Signature, key, caseRun.query)).implementation;
  if (purpose === 'sign' ? functions.digestSignUpdate : functions.digestVerifyUpdate) return;
  throw new StageError(['DIGESTUPDATE_ERROR'], 'the provider takes a message only whole');
}

/** `DigestSign = DIGEST`, `DigestVerify = DIGEST` and their one-shot forms. */
export function digestSignatureKind(purpose: 'sign' | 'verify', isStreamed: boolean): CaseKind {
  return {
    directives: ['Key', 'Input*', 'Count*', 'Ncopy*', 'Output', 'NonceType', 'Ctrl*', 'CtrlInit*'],
    passes: everyPass,
    async run(caseRun, stanza) {
      const key = keyFor(caseRun, purpose, stanza.text('Key'));
      const digest = stanza.head.value === 'NULL' ? [] : [makeParam('digest', stanza.head.value)];
      const opened = await caseRun.open(`DIGEST${purpose.toUpperCase()}INIT_ERROR`, async () =>
        key.newSignatureCtxAsync(purpose, [...(await initParams(caseRun, stanza, key)), ...digest], caseRun.query),
      );
      for (const option of [...stanza.controls(), ...nonceOptions(stanza)]) {
        await caseRun.control('PKEY_CTRL_ERROR', opened, [option]);
      }

      if (isStreamed && stanza.text('Result') === 'DIGESTUPDATE_ERROR') await requireStreaming(caseRun, key, purpose);
      const updates = updatesOf(stanza);
      const isWhole = caseRun.pass === 'whole';
      const ctx = isWhole ? opened : await caseRun.feed('DIGESTUPDATE_ERROR', opened, updates);
      const rest = isWhole ? concatBytes(updates) : undefined;
      if (purpose === 'verify') return verify(caseRun, stanza, ctx, rest);
      const results = [
        'DIGESTSIGNFINAL_ERROR',
        'DIGESTSIGNFINAL_LENGTH_ERROR',
        'DIGESTSIGN_ERROR',
        'DIGESTSIGN_LENGTH_ERROR',
      ];
      const got = await caseRun.stage(results, () => ctx.signAsync(rest));
      await caseRun.readIndicator(ctx);
      caseRun.compare('SIGNATURE_MISMATCH', got, stanza.required('Output'));
    },
  };
}
