import { Digest } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { Fault } from '../outcome.js';
import { bytesOf, numberOf, type Stanza } from '../stanza.js';
import { everyPass, type Kind, knownParams } from '../trial.js';

/** A longer message is only ever streamed. */
const wholeLimit = 1 << 24;

/** A message, as its updates. `Ncopy` repeats the `Input` before it within an update, and `Count` repeats the update. */
export function updatesOf(stanza: Stanza): Uint8Array[] {
  const inputs: { bytes: Uint8Array; count: number }[] = [];
  for (const directive of stanza.directives) {
    if (directive.name === 'Input') inputs.push({ bytes: bytesOf(directive), count: 1 });
    if (directive.name !== 'Count' && directive.name !== 'Ncopy') continue;
    const last = inputs.at(-1);
    if (!last) throw new Fault(`${directive.name} comes before any Input`);
    if (directive.name === 'Count') last.count = numberOf(directive);
    else last.bytes = concatBytes(Array(numberOf(directive)).fill(last.bytes));
  }
  return inputs.flatMap(({ bytes, count }) => Array<Uint8Array>(count).fill(bytes));
}

/** `Digest = NAME`. */
export const digestKind: Kind = {
  directives: ['Input*', 'Count*', 'Ncopy*', 'Output', 'OutputSize', 'Padding', 'XOF'],
  passes: everyPass,
  async run(trial, stanza) {
    const updates = updatesOf(stanza);
    const expected = stanza.required('Output');
    const digest = await trial.fetch(Digest, stanza.head.value);
    const options = stanza.options({ Padding: 'pad-type', OutputSize: digest.isXof ? 'xoflen' : 'size' });
    if (digest.isXof && stanza.text('OutputSize') === undefined) options.push(`xoflen:${expected.length}`);
    const params = options.length > 0 ? knownParams(digest.settableCtxParams(), options) : undefined;
    const opened = await trial.open('DIGESTINIT_ERROR', () => digest.newCtx(params));

    const isWhole = trial.pass === 'whole' && updates.reduce((sum, { length }) => sum + length, 0) <= wholeLimit;
    const ctx = isWhole ? undefined : await trial.feed('DIGESTUPDATE_ERROR', opened, updates);
    const got = await trial.stage(['DIGESTFINAL_ERROR', 'DIGESTFINALXOF_ERROR'], () =>
      ctx ? ctx.finalAsync() : digest.digestAsync(concatBytes(updates), params),
    );
    trial.compare('DIGEST_MISMATCH', got, expected);
  },
};
