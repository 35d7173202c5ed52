import { type Key, type KeyManager, type ParamValues, Select } from '@provender/core';
import { caller } from '../caller.js';
import { checkAnswers, checkList } from '../descriptors.js';
import { demand, unlessRefused } from '../examination.js';
import { isPosingKdf, isSecretKeyType } from '../sample-keys.js';
import type { Subject } from '../subject.js';

const privateParts = /^(priv|d|rsa-(factor|exponent|coefficient)\d+)$/;

/** A form of exported values that can be compared. It never reaches a report. */
function fingerprint(values: ParamValues): string {
  return Object.entries(values)
    .map(([key, data]) => `${key}=${data}`)
    .sort()
    .join(' ');
}

async function checkPublicHalf(
  { method: manager, call }: Subject<KeyManager>,
  key: Key,
  secret: ParamValues | undefined,
): Promise<void> {
  const exported = await call(key, 'export', 'public');
  const leaked = Object.keys(exported).find((part) => privateParts.test(part));
  demand(!leaked, `exporting the public key gives "${leaked}" too`);
  demand(
    !secret || !key.has('private') || fingerprint(secret) !== fingerprint(exported),
    'the public and the private export are the same',
  );
  if (!manager.implementation.functions.import) return;
  const half = await call(manager, 'import', exported, 'public');
  demand(half.has('public') && !half.has('private'), 'has() is wrong for an imported public key');
  demand(await call(key, 'matches', half), 'an exported and imported public key does not match its pair');
  half.dispose();
}

async function checkExport(
  { method: manager, exam, call }: Subject<KeyManager>,
  key: Key,
  exported: ParamValues,
): Promise<void> {
  const { exportTypes, import: canImport } = manager.implementation.functions;
  const expected = fingerprint(exported);
  if (exportTypes)
    await exam.check('descriptors', () => checkAnswers('exportTypes', exportTypes(Select.all), exported));
  for (const [check, handling] of [
    ['keys', 'copies'],
    ['inputs-unchanged', 'watched'],
    ['views', 'views'],
    ['ownership', 'reused'],
  ] as const) {
    const isSound = await exam.check(check, async () => {
      const using = caller(manager.isAsync, handling);
      const copy = canImport ? await using(manager, 'import', exported) : key;
      demand(copy.has('private') === key.has('private'), 'an exported and imported key has lost its private part');
      for (const time of ['first', 'second']) {
        demand(
          fingerprint(await using(copy, 'export')) === expected,
          `an imported key is another at its ${time} export`,
        );
      }
      demand(await call(key, 'matches', copy, 'keypair'), 'an exported and imported key does not match the original');
      if (copy !== key) copy.dispose();
      demand(fingerprint(await call(key, 'export')) === expected, 'freeing a copy of a key changes the key');
      return true;
    });
    if (!isSound && check === 'keys') return;
  }
}

/** Keys must survive export and import, and a public export must hold no secret. */
export async function checkKeyManager(subject: Subject<KeyManager>): Promise<void> {
  const { method: manager, exam, call, keys } = subject;
  await exam.check('descriptors', () => {
    checkList('genSettableParams', manager.generationParams());
    checkList('importTypes', manager.importParams());
  });
  const pair = await exam.check('keys', () => keys.of(manager));
  if (!pair) return;
  const [key, other] = pair;
  const { export: canExport, match, import: canImport, gen } = manager.implementation.functions;
  await exam.check('descriptors', () => checkAnswers('gettableParams', key.gettableParams(), key.getParams()));
  if (isPosingKdf(manager)) return;
  await exam.check('keys', async () => {
    demand(!gen || key.has('private'), 'has() denies that a new key has a private part');
    demand(await call(key, 'validate', { quick: true }), 'validate() refuses a new key');
  });
  if (!canExport) exam.note('export, which it does not offer');
  const exported = canExport && (await unlessRefused(() => call(key, 'export')));
  if (canExport && !exported) exam.note('export of the private key, which it refuses');
  if (canExport || match) {
    await exam.check('keys', async () => {
      const selection = exported || !key.has('public') ? 'keypair' : 'public';
      demand(await call(key, 'matches', key, selection), 'a key does not match itself');
      demand(!(await call(key, 'matches', other, selection)), 'two new keys match, or are the same');
    });
  }
  if (exported) await checkExport(subject, key, exported);
  if (!canExport || !key.has('public') || isSecretKeyType(manager)) return;
  await exam.check('keys', () => checkPublicHalf(subject, key, exported || undefined));
  if (!canImport) exam.note('import, which it does not offer');

  if (!(await keys.referenceManager(key.type))) return;
  await exam.check('agreement', async () => {
    const theirs = await keys.inReference(key, exported && key.has('private') ? 'private' : 'public');
    demand(theirs?.validate({ quick: true }), "Provender's own provider refuses a key that it exports");
    demand(
      !key.bits || key.bits === theirs?.bits,
      `"bits" is ${key.bits}, and ${theirs?.bits} in Provender's own provider`,
    );
  });
}
