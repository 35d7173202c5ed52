import { Digest } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { type CaseKind, everyPass, knownParams } from '../case-run.js';
import { CaseFailure } from '../outcome.js';
import { bytesOf, numberOf, type Stanza } from '../stanza.js';

/** A message longer than this is only streamed, never hashed in one call. */
const wholeLimit = 1 << 24;

/**
 * Returns a message as a list of updates. `Ncopy` repeats the `Input` before it within an update, and `Count` repeats
 * the update.
 */
export function updatesOf(stanza: Stanza): Uint8Array[] {
  const inputs: { bytes: Uint8Array; count: number }[] = [];
  for (const directive of stanza.directives) {
    if (directive.name === 'Input') inputs.push({ bytes: bytesOf(directive), count: 1 });
    if (directive.name !== 'Count' && directive.name !== 'Ncopy') continue;
    const last = inputs.at(-1);
    if (!last) throw new CaseFailure(`${directive.name} comes before any Input`);
    if (directive.name === 'Count') last.count = numberOf(directive);
    else last.bytes = concatBytes(Array(numberOf(directive)).fill(last.bytes));
  }
  return inputs.flatMap(({ bytes, count }) => Array<Uint8Array>(count).fill(bytes));
}

/** The cases that begin with `Digest = NAME`. */
export const digestKind: CaseKind = {
  directives: ['Input*', 'Count*', 'Ncopy*', 'Output', 'OutputSize', 'Padding', 'XOF'],
  passes: everyPass,
  async run(caseRun, stanza) {
    const updates = updatesOf(stanza);
    const expected = stanza.required('Output');
    const digest = await caseRun.fetch(Digest, stanza.head.value);
    const options = stanza.options({ Padding: 'pad-type', OutputSize: digest.isXof ? 'xoflen' : 'size' });
    if (digest.isXof && stanza.text('OutputSize') === undefined) options.push(`xoflen:${expected.length}`);
    const params = options.length > 0 ? knownParams(digest.settableCtxParams(), options) : undefined;
    const opened = await caseRun.open('DIGESTINIT_ERROR', () => digest.newCtx(params));

    const isWhole = caseRun.pass === 'whole' && updates.reduce((sum, { length }) => sum + length, 0) <= wholeLimit;
    const ctx = isWhole ? undefined : await caseRun.feed('DIGESTUPDATE_ERROR', opened, updates);
    const got = await caseRun.stage(['DIGESTFINAL_ERROR', 'DIGESTFINALXOF_ERROR'], () =>
      ctx ? ctx.finalAsync() : digest.digestAsync(concatBytes(updates), params),
    );
    caseRun.compare('DIGEST_MISMATCH', got, expected);
  },
};
