import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Key, Store } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded, toHex } from '../../../tools/src/testing/data.js';
import { hasTool, run, scratchFolder } from '../../../tools/src/testing/outside.js';
import { fullContext, puttyFile, sshStrings, written } from './samples.js';

const libctx = await fullContext();
const folder = scratchFolder();
const random = seeded('ssh');
const passphrase = 'pässword';
const ed = Key.import(libctx, 'ED25519', { priv: random.bytes(32) });
const lineOf = (key, params?) => written(key, { output: 'OpenSSH', selection: 'public', params });
const keygen = (...args) => run('ssh-keygen', args).toString();

let files = 0;
const newPath = () => join(folder, `${files++}`);
function saved(text) {
  const path = newPath();
  writeFileSync(path, text, { mode: 0o600 });
  return path;
}

async function limited(limits) {
  const context = await fullContext();
  context.setLimits(limits);
  return context;
}

describe.skipIf(!hasTool('ssh-keygen'))('with ssh-keygen', () => {
  test.each(['rsa 1024', 'ecdsa 256', 'ecdsa 384', 'ecdsa 521', 'ed25519 256'])('each reads the other: %s', (kind) => {
    const [type, bits] = kind.split(' ');
    const path = newPath();
    const params = { comment: `Zoë: ---- END of ${'a: long comment '.repeat(9)}ends` };
    keygen('-q', '-t', type, '-b', bits, '-N', '', '-C', params.comment, '-f', path);
    const line = readFileSync(`${path}.pub`, 'utf8');
    const key = Key.decode(libctx, readFileSync(path), { strict: true, input: 'OpenSSH' });
    expect([key.validate(), lineOf(key, params)]).toEqual([true, line]);
    const ours = saved(written(key, { output: 'OpenSSH', params }));
    expect(keygen('-y', '-f', ours)).toBe(line);
    const rfc4716 = written(key, { output: 'RFC4716', selection: 'public', params });
    expect(Math.max(...rfc4716.split('\n').map((each) => Buffer.byteLength(each)))).toBeLessThanOrEqual(72);
    expect(keygen('-i', '-f', saved(rfc4716))).toBe(lineOf(key));
    expect([...Store.attach(libctx, rfc4716)][0].description).toBe(params.comment);
    keygen('-q', '-s', ours, '-I', 'id', '-n', 'ann', `${path}.pub`);
    for (const input of [line, rfc4716, keygen('-e', '-f', path), readFileSync(`${path}-cert.pub`)]) {
      expect(lineOf(Key.decode(libctx, input, { strict: true }), params)).toBe(line);
    }
  });

  test.each([
    ...[128, 192, 256].flatMap((bits) => [`aes${bits}-ctr`, `aes${bits}-cbc`]),
    '3des-cbc',
    ...['aes128-gcm', 'aes256-gcm', 'chacha20-poly1305'].map((name) => `${name}@openssh.com`),
  ])('each decrypts the other: %s', (cipher) => {
    const path = saved(written(ed, { output: 'OpenSSH', cipher, passphrase, params: { rounds: 1 } }));
    keygen('-p', '-P', passphrase, '-N', 'another', '-Z', cipher, '-a', '1', '-f', path);
    expect(written(Key.decode(libctx, readFileSync(path), { passphrase: 'another' }))).toBe(written(ed));
    expect(codeOf(() => Key.decode(libctx, readFileSync(path), { passphrase }))).toBe('ERR_PASSPHRASE_WRONG');
  });

  test('writes numbers that begin with a zero byte or a high bit', () => {
    for (const size of [30, 31, 31, 32, 32, 32]) {
      const key = Key.import(libctx, 'EC', { group: 'P-256', priv: BigInt(`0x${toHex(random.bytes(size))}`) });
      const text = written(key, { output: 'OpenSSH' });
      expect(keygen('-y', '-f', saved(text))).toBe(lineOf(key));
      expect(written(Key.decode(libctx, text))).toBe(written(key));
    }
  });
});

test('reads back DSA, and an Ed25519 seed that begins with zeros', () => {
  const dsa = Key.generateParameters(libctx, 'DSA', { pbits: 1024, qbits: 160 }).generate();
  const zeros = Key.import(libctx, 'ED25519', { priv: random.bytes(32).fill(0, 0, 2) });
  for (const key of [dsa, zeros])
    expect(written(Key.decode(libctx, key.encode({ output: 'OpenSSH' })))).toBe(written(key));
});

test('charges bcrypt rounds before it asks for the passphrase', async () => {
  const text = written(ed, { output: 'OpenSSH', passphrase, params: { rounds: 2 } });
  const [below, at] = [await limited({ bcryptRounds: 1 }), await limited({ bcryptRounds: 2 })];
  expect(codeOf(() => Key.decode(below, text))).toBe('ERR_LIMIT_EXCEEDED');
  expect(codeOf(() => Key.decode(at, text))).toBe('ERR_PASSPHRASE_REQUIRED');
  expect(Key.decode(at, text, { passphrase }).matches(ed)).toBe(true);
  expect(codeOf(() => Key.decode(at, text + text, { passphrase }))).toBe('ERR_LIMIT_EXCEEDED');
});

test('needs no passphrase to look for certificates', () => {
  const encrypted = written(ed, { output: 'OpenSSH', passphrase, params: { rounds: 1 } });
  for (const text of [encrypted, puttyFile(ed, 2, 'mine').replace('none', 'aes256-cbc')]) {
    expect([...Store.attach(libctx, text, { expect: 'certificate' })]).toEqual([]);
  }
});

test('says that RFC 4716 holds only the public half', () => {
  const expected = { code: 'ERR_FETCH_UNSUPPORTED', message: expect.stringContaining('selection "public"') };
  expect(() => ed.encode({ output: 'RFC4716' })).toThrow(expect.objectContaining(expected));
});

test('reads authorized_keys and known_hosts', () => {
  const [first, second] = [1, 2].map(() => Key.import(libctx, 'ED25519', { priv: random.bytes(32) }));
  const decoy = `command="echo \\"${lineOf(ed).trim()} \\"",no-pty`;
  const text = `# staff\n\n${decoy} ${lineOf(first, { comment: 'ann b' })}[host]:22,|1|a ${lineOf(second)}`;
  const entries = [...Store.attach(libctx, text, { strict: true })];
  expect(entries.map(({ key }) => lineOf(key))).toEqual([lineOf(first), lineOf(second)]);
  expect(entries[0].description).toBe('ann b');
  expect(codeOf(() => Key.decode(libctx, text))).toBe('ERR_KEY_AMBIGUOUS');
});

test('refuses a comment that would add a line', () => {
  for (const output of ['OpenSSH', 'RFC4716']) {
    for (const comment of [`a\n${lineOf(ed)}`, 'a\rb', '\x1b[2J']) {
      expect(codeOf(() => ed.encode({ output, selection: 'public', params: { comment } }))).toBe('ERR_PARAM_INVALID');
    }
  }
});

test('names what is wrong with a key', () => {
  const { pub } = ed.export();
  const line = (name, ...fields) => `${name} ${sshStrings(...fields).toString('base64')}\n`;
  expect(codeOf(() => Key.decode(libctx, line('ssh-future', 'ssh-future', pub)))).toBe('ERR_KEY_TYPE_UNKNOWN');
  expect(codeOf(() => Key.decode(libctx, line('ssh-rsa', 'ssh-ed25519', pub)))).toBe('ERR_FORMAT_INVALID');
  expect(codeOf(() => Key.decode(libctx, line('ssh-ed25519', 'ssh-ed25519', pub, 'more')))).toBe('ERR_FORMAT_INVALID');
  const fido = 'sk-ssh-ed25519@openssh.com';
  expect(Key.decode(libctx, line(fido, fido, pub, 'ssh:')).matches(ed)).toBe(true);
  expect(codeOf(() => ed.encode({ output: 'OpenSSH', cipher: 'RC4', passphrase }))).toBe('ERR_UNSUPPORTED');
  expect(codeOf(() => ed.encode({ output: 'OpenSSH', passphrase: '' }))).toBe('ERR_PASSPHRASE_REQUIRED');
});

test('gives an error for any changed byte of a private key', () => {
  const bytes = Buffer.from(written(ed, { output: 'OpenSSH' }).replace(/^-.*$/gm, ''), 'base64');
  expect(Key.decode(libctx, bytes).matches(ed)).toBe(true);
  for (let at = 0; at < bytes.length; at++) {
    expect(
      codeOf(() => Key.decode(libctx, bytes.with(at, bytes[at] ^ 0x10))),
      `${at}`,
    ).toMatch(/^ERR_(FORMAT|KEY|UNSUPPORTED)/);
  }
});

test.each([2, 3])('checks the MAC of a plain PuTTY file of version %i', (version) => {
  const text = puttyFile(ed, version, 'mine');
  expect(written(Key.decode(libctx, text))).toBe(written(ed));
  expect(codeOf(() => Key.decode(libctx, text.replace('mine', 'ours')))).toBe('ERR_FORMAT_INVALID');
});

describe.skipIf(!hasTool('puttygen'))('with puttygen', () => {
  function generate(type, settings) {
    const path = newPath();
    const secret = saved(passphrase);
    run('puttygen', ['-q', '-t', ...type.split(' '), '--ppk-param', settings, '--new-passphrase', secret, '-o', path]);
    return { text: readFileSync(path, 'utf8'), line: run('puttygen', [path, '-L']).toString() };
  }

  test.each([
    ['rsa -b 1024', 'version=2'],
    ['ed25519', 'kdf=argon2i,memory=64,passes=2'],
    ['ecdsa -b 384', 'kdf=argon2d,memory=64,passes=1,parallelism=2'],
    ['ed448', 'memory=64,passes=1'],
  ])('reads %s with %s', (type, settings) => {
    const { text, line } = generate(type, settings);
    for (const input of [text, text.replaceAll('\n', '')]) {
      const key = Key.decode(libctx, input, { passphrase });
      expect([key.has('private'), key.validate(), key.matches(Key.decode(libctx, line))]).toEqual([true, true, true]);
    }
    expect(codeOf(() => Key.decode(libctx, text))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(codeOf(() => Key.decode(libctx, text, { passphrase: 'no' }))).toBe('ERR_PASSPHRASE_WRONG');
  });

  test("charges Argon2's memory and passes first", async () => {
    const { text } = generate('ed25519', 'memory=64,passes=2');
    expect(
      Key.decode(await limited({ kdfMemory: 65_536, kdfIterations: 128 }), text, { passphrase }).is('ED25519'),
    ).toBe(true);
    for (const context of [await limited({ kdfMemory: 65_535 }), await limited({ kdfIterations: 127 })]) {
      expect(codeOf(() => Key.decode(context, text))).toBe('ERR_LIMIT_EXCEEDED');
    }
  });
});
