import { defineProvider } from '@provender/core/provider';
import { aesRules, defineCiphers, wholeMessages } from '@provender/rules/ciphers';
import { Cipher, createLibCtx } from 'provender';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../tools/src/testing/data.js';

const { bytes } = seeded('whole messages');
const join = (...parts) => new Uint8Array(Buffer.concat(parts));
const reference = createLibCtx();
const usual = (name) => Cipher.fetch(reference, name, 'provider=default');
const isPadded = ({ kind }) => kind === 'ecb' || kind === 'cbc';

/** A device that takes only whole messages and knows no padding. The default provider does its arithmetic. */
function device(isAsync) {
  function crypt(rules, { key, aad, input, tag }, { encrypting, iv, settings, tagLength }) {
    const params = {
      ...settings,
      ...(isPadded(rules) && { padding: 0 }),
      ...(rules.tagLength && { taglen: tagLength }),
    };
    const ctx = usual(rules.names[0]).newCtx(encrypting ? 'encrypt' : 'decrypt', key, iv, params);
    if (tag) ctx.setTag(tag);
    for (const piece of aad) ctx.updateAad(piece);
    const output = join(ctx.update(input), ctx.final());
    return { output, tag: encrypting && rules.tagLength ? ctx.getTag() : tag };
  }
  const algorithms = defineCiphers(aesRules(), (rules) => ({
    async: isAsync,
    start: wholeMessages(isAsync ? async (...call) => crypt(rules, ...call) : (...call) => crypt(rules, ...call)),
  }));
  const libctx = createLibCtx().addBuiltin('device', defineProvider({ name: 'device', algorithms }));
  libctx.loadSync('device');
  return libctx;
}

const outcome = (promise) => promise.catch((error) => error.code ?? Promise.reject(error));

describe.each([false, true])('over wholeMessages, with async %s', (isAsync) => {
  const libctx = device(isAsync);

  test.each(aesRules().map((rules) => [rules.names[0], rules]))(
    '%s equals the default provider',
    async (name, rules) => {
      const [ours, theirs] = [await Cipher.fetchAsync(libctx, name, 'provider=device'), usual(name)];
      const [key, iv] = [bytes(ours.keyLength), bytes(ours.ivLength)];
      let roundTrips = 0;
      for (const params of isPadded(rules) ? [{}, { padding: 0 }] : [rules.tagLength ? { aad: bytes(5) } : {}]) {
        for (const length of [0, 1, 16, 20, 48]) {
          const input = bytes(length);
          const both = async (verb, data) => {
            const expected = await outcome(theirs[verb](key, iv, data, params));
            expect(await outcome(ours[verb](key, iv, data, params))).toEqual(expected);
            return expected;
          };
          await both('decryptAsync', input);
          const sealed = await both('encryptAsync', input);
          if (typeof sealed === 'string') continue;
          expect(await both('decryptAsync', sealed)).toEqual(input);
          roundTrips++;
        }
      }
      expect(roundTrips).toBeGreaterThan(1);
    },
  );

  test('CBC takes a message in pieces', async () => {
    const cbc = await Cipher.fetchAsync(libctx, 'AES-128-CBC', 'provider=device');
    const [key, iv, message] = [bytes(16), bytes(16), bytes(50)];
    const sealed = usual('AES-128-CBC').encrypt(key, iv, message);
    for (const [purpose, input, output] of [
      ['encrypt', message, sealed],
      ['decrypt', sealed, message],
    ]) {
      const ctx = cbc.newCtx(purpose, key, iv);
      const parts = [await ctx.updateAsync(input.subarray(0, 21)), await ctx.updateAsync(input.subarray(21))];
      expect(join(...parts, await ctx.finalAsync())).toEqual(output);
    }
  });
});
