import { createHash, hkdfSync } from 'node:crypto';
import { LibCtx } from '@provender/core';
import { defineDigest, defineProvider, ProvenderError } from '@provender/core/provider';
import { runEvp } from '@provender/testkit';
import { describe, expect, test } from 'vitest';
import { toHex } from '../../../tools/src/testing/data.js';
import { cases, keys, stanza } from './evp-cases.js';

const libctx = await LibCtx.create();
const run = (text, context = libctx) => runEvp(context, text);
const [sha256] = cases[0];

async function expectFailure(text, reason, context = libctx) {
  const report = await run(text, context);
  expect(report).toMatchObject({ passed: 0, failed: 1, skipped: 0 });
  expect(report.failures[0].reason).toMatch(reason);
}

function spoil(value) {
  const text = typeof value === 'object' ? toHex(value) : String(value);
  return text.slice(0, -1) + (text.endsWith('0') ? '1' : '0');
}

describe.each(cases.map(([directives, expected]) => [stanza(directives).split('\n')[0], directives, expected]))(
  '%s',
  (_, directives, expected) => {
    test('passes', async () => {
      expect(await run(keys + stanza(directives))).toMatchObject({ failures: [], skips: [], passed: 1 });
    });

    test('fails with a spoiled value, an unknown directive, or a Result that does not come', async () => {
      for (const name of expected)
        await expectFailure(keys + stanza({ ...directives, [name]: spoil(directives[name]) }), /MISMATCH|_ERR|NEXT_IV/);
      await expectFailure(keys + stanza({ ...directives, Colour: 'red' }), /unknown directive "Colour"/);
      await expectFailure(keys + stanza({ ...directives, Result: 'KEYOP_ERROR' }), /it succeeded/);
    });
  },
);

describe('expected failures', () => {
  const shortKey = { Cipher: 'AES-256-ECB', Key: '00', Plaintext: '00' };
  const badTag = { ...cases[4][0], Tag: spoil(cases[4][0].Tag) };

  test('pass at the stage that Result names', async () => {
    const text = [
      { ...shortKey, Result: 'INVALID_KEY_LENGTH' },
      { ...badTag, Result: 'CIPHERFINAL_ERROR' },
      { KDF: 'HKDF', Output: '00', Result: 'KDF_DERIVE_ERROR' },
      { PrivPubKeyPair: 'alice:bob-public', Result: 'KEYPAIR_MISMATCH' },
      { PrivPubKeyPair: 'alice:rsa-public', Result: 'KEYPAIR_TYPE_MISMATCH' },
      { Sign: 'alice', Result: 'KEYOP_INIT_ERROR' },
      { DigestSign: 'NULL', Key: 'edwards', Input: '00', Result: 'DIGESTUPDATE_ERROR' },
    ].map(stanza);
    expect(await run(keys + text.join(''))).toMatchObject({ failures: [], passed: text.length });
  });

  test('fail at any other', async () => {
    await expectFailure(
      stanza({ ...shortKey, Result: 'CIPHERFINAL_ERROR' }),
      /INVALID_KEY_LENGTH, not CIPHERFINAL_ERROR/,
    );
    await expectFailure(stanza({ ...badTag, Result: 'CIPHERINIT_ERROR' }), /CIPHERFINAL_ERROR, not/);
    await expectFailure(keys + stanza({ PrivPubKeyPair: 'alice:bob-public' }), /KEYPAIR_MISMATCH/);
    await expectFailure(stanza({ KDF: 'HKDF', Ctrl: 'colour:red', Result: 'KDF_CTRL_ERROR' }), /ERR_PARAM_UNKNOWN/);
  });
});

describe('skips', () => {
  test('are for what is not offered, and say why', async () => {
    const text = `${stanza({ ...sha256, Digest: 'MD4' })}${stanza({ Availablein: 'legacy fips', ...sha256 })}PublicKeyRaw = k:NONESUCH:00\n\nVerify = k\n`;
    const { skips, failed } = await run(text);
    expect(failed).toBe(0);
    expect(skips.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/no digest "MD4"/),
      'Availablein = legacy fips',
      expect.stringMatching(/NONESUCH/),
    ]);
  });

  test.each([
    ['>=3.5.0', 1],
    ['>= 3.5.2', 1],
    ['3.5.2', 1],
    ['!3.0.0 <4.0.0', 1],
    ['<3.5.2', 0],
    ['>3.5.2', 0],
    ['!3.5.2', 0],
    ['>=3.0.0 <=3.4.9', 0],
    ['>=3.10.0', 0],
  ])('FIPSversion = %s binds only a fips provider', async (FIPSversion, passed) => {
    const text = stanza({ FIPSversion, ...sha256 });
    expect(await run(text, withSha256({}, 'fips'))).toMatchObject({ passed, skipped: 1 - passed });
    expect(await run(text)).toMatchObject({ passed: 1 });
  });
});

describe('files', () => {
  const whole = `Title = All\n# A comment\n${keys}${cases.map(([directives]) => stanza(directives)).join('')}`;

  test('read the same with a byte order mark and CRLF', async () => {
    expect(await run(`\uFEFF${whole.replaceAll('\n', '\r\n')}`)).toMatchObject({ passed: cases.length, failed: 0 });
  });

  test.each([
    ['an unknown kind of test', 'Colour = red', /unknown directive "Colour"/],
    [
      'a line that is no directive',
      `${stanza(sha256).trim()}\nstray words`,
      /unknown directive "stray words" on line 4/,
    ],
    ['an unknown directive in a skipped case', stanza({ Digest: 'MD4', Colour: 'red' }), /unknown directive/],
    ['a second expected value', `${stanza(sha256).trim()}\nOutput = 00`, /a second Output/],
    ['no expected value', 'Digest = SHA256\nInput = 00', /Output is missing/],
    [
      'an expected value cut short',
      stanza({ ...sha256, Output: toHex(sha256.Output as Uint8Array).slice(0, -2) }),
      /DIGEST_MISMATCH/,
    ],
    ['bad hex', stanza({ ...sha256, Input: '0g' }), /neither hex nor/],
    ['a key that is not there', 'Sign = nobody\nInput = 00\nOutput = 00', /no private key nobody/],
    [
      'a broken key',
      'PrivateKey = k\n-----BEGIN PRIVATE KEY-----\nMAA=\n-----END PRIVATE KEY-----',
      /cannot read the key k/,
    ],
  ])('fail on %s', (_, text, reason) => expectFailure(text, reason));
});

/** A context whose only algorithm is a SHA-256 with some of its methods replaced. */
function withSha256(changes, name = 'test', properties?: string) {
  const state = (hash) => ({
    hash,
    update: (bytes) => hash.update(bytes),
    final: () => hash.digest(),
    clone: () => state(hash.copy()),
    ...changes,
  });
  const algorithms = [
    defineDigest({ names: ['SHA256'], size: 32, properties, create: () => state(createHash('sha256')) }),
  ];
  const context = new LibCtx().addBuiltin(name, defineProvider({ name, algorithms }));
  context.loadSync(name);
  return context;
}

describe("anyone's provider", () => {
  test('may be async', async () => {
    const context = withSha256(
      {
        async final() {
          return this.hash.digest();
        },
      },
      'test',
      'async=yes',
    );
    expect(await run(stanza(sha256), context)).toMatchObject({ passed: 1 });
  });

  test('is fed byte by byte', () => {
    const context = withSha256({
      update(bytes) {
        if (bytes.length > 1) this.hash.update(bytes);
      },
    });
    return expectFailure(stanza(sha256), /^byte by byte: DIGEST_MISMATCH/, context);
  });

  test('is run through dup()', () => {
    const context = withSha256({
      clone() {
        return { ...this, final: () => new Uint8Array(32) };
      },
    });
    return expectFailure(stanza(sha256), /^through dup\(\): DIGEST_MISMATCH/, context);
  });

  test('must fail with a coded error where a failure is expected', async () => {
    const text = stanza({ ...sha256, Result: 'DIGESTFINAL_ERROR' });
    const throwing = (error) =>
      withSha256({
        final() {
          throw error;
        },
      });
    expect(await run(text, throwing(new ProvenderError('ERR_BAD_STATE', 'no.')))).toMatchObject({ passed: 1 });
    await expectFailure(text, /ERR_PROVIDER_FAILED.*TypeError: oops/, throwing(new TypeError('oops')));
  });

  test('must report as unapproved what the file says is', () =>
    expectFailure(stanza({ ...sha256, Unapproved: 1 }), /not reported as unapproved/, withSha256({}, 'fips')));
});

describe('a check that the config of the fips provider has turned off', async () => {
  async function fips(params) {
    const context = new LibCtx();
    await context.load('fips', { params });
    return context;
  }
  const [strict, relaxed] = [await fips({}), await fips({ 'hkdf-key-check': 0 })];
  const hkdf = (key, rest) => {
    const output = Buffer.from(hkdfSync('sha256', key, '', '', 16)).toString('hex');
    return `KDF = HKDF\nCtrl = digest:SHA256\nCtrl = key:${key}\nOutput = ${output}\n${rest}`;
  };
  const refused = 'Availablein = fips\nResult = KDF_CTRL_ERROR\n';

  test('stands in for the refusal, if the provider names it', async () => {
    for (const context of [strict, relaxed]) {
      expect(await run(hkdf('short', refused), context)).toMatchObject({ passed: 1, failed: 0 });
      await expectFailure(hkdf('quite long enough', refused), /it succeeded/, context);
    }
    await expectFailure(hkdf('short', 'Result = KDF_CTRL_ERROR\n'), /it succeeded/, relaxed);
  });

  test('counts only against a case that tests the policy', async () => {
    expect(await run(hkdf('short', ''), relaxed)).toMatchObject({ passed: 1, failed: 0 });
    await expectFailure(hkdf('short', 'Availablein = fips\n'), /reported as unapproved/, relaxed);
    await expectFailure(hkdf('short', 'Ctrl = key-check:0\n'), /reported as unapproved/, strict);
  });
});
