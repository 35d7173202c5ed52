// ../second has a core of its own, and providers that import that one.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import * as first from '@provender/core';
import * as second from '../second/index.js';

assert.notEqual(first.LibCtx, second.LibCtx);

const libctx = new first.LibCtx({ resolveFrom: [fileURLToPath(new URL('../second/index.js', import.meta.url))] });
for (const name of ['default', 'encoder']) assert.match((await libctx.load(name)).modulePath, /second/);

const message = Uint8Array.of(1, 2, 3);
assert.deepEqual(
  second.Digest.fetch(libctx, 'SHA256').digest(message),
  first.Digest.fetch(libctx, 'SHA256').digest(message),
);

const ours = first.Key.generate(libctx, 'EC', { group: 'P-256' });
const theirs = second.Key.decode(libctx, ours.encode({ passphrase: 'secret' }), { passphrase: 'secret' });
assert.ok(ours.matches(theirs) && theirs.matches(ours));
assert.ok(theirs.verify(message, ours.sign(message, { digest: 'SHA256' }), { digest: 'SHA256' }));

const elsewhere = second.Key.generate(await second.LibCtx.create(), 'EC', { group: 'P-256' });
assert.deepEqual(ours.derive(elsewhere), elsewhere.derive(ours));

for (const core of [first, second]) {
  const isRecognised = (error) => core.isProvenderError(error, 'ERR_PASSPHRASE_WRONG');
  assert.throws(
    () => first.Key.decode(libctx, ours.encode({ passphrase: 'secret' }), { passphrase: 'x' }),
    isRecognised,
  );
}
console.log('ok');
