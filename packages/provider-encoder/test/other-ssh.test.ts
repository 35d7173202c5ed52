import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writePem } from '@provender/asn1';
import { Key } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../tools/src/testing/data.js';
import { sshComBlob, sshComFields, sshComFile } from '../../../tools/src/testing/key-formats.js';
import { hasTool, run, scratchFolder } from '../../../tools/src/testing/outside.js';
import { failure, libctx, listing, publicHalf, read, readRepaired, whole } from './outcomes.js';
import { sshStrings, written } from './samples.js';

const folder = scratchFolder();
const passphrase = 'größe';
const ed = Key.generate(libctx, 'ED25519');
const rsa = Key.generate(libctx, 'RSA', { bits: 1024 });
const dsa = Key.generate(libctx, 'DSA', { pbits: 1024, qbits: 160, type: 'fips186_2' });

let files = 0;
function saved(contents) {
  const path = join(folder, `${files++}`);
  writeFileSync(path, contents, { mode: 0o600 });
  return path;
}

function puttygen(key, pass, ...args) {
  const output = saved('');
  run('puttygen', [
    saved(key.encode({ output: 'OpenSSH' })),
    '-P',
    '--new-passphrase',
    saved(pass),
    '-o',
    output,
    ...args,
  ]);
  return readFileSync(output);
}

/** An unencrypted OpenSSH file with the given fields. */
function opensshFile(publicFields, privateFields) {
  const fields = Buffer.concat([Buffer.alloc(8), privateFields, sshStrings('')]);
  const section = Buffer.concat([fields, Uint8Array.from({ length: -fields.length & 7 }, (_, at) => at + 1)]);
  const header = [Buffer.from('openssh-key-v1\0'), sshStrings('none', 'none', ''), Uint8Array.of(0, 0, 0, 1)];
  return writePem('OPENSSH PRIVATE KEY', Buffer.concat([...header, sshStrings(publicFields, section)]));
}

describe.skipIf(!hasTool('puttygen'))('with puttygen', () => {
  test.each([
    ['RSA', rsa],
    ['DSA', dsa],
  ])("reads ssh.com's %s keys", (_, key) => {
    expect(whole(read(puttygen(key, '', '-O', 'private-sshcom'), { strict: true }))).toBe(whole(key));
    const file = puttygen(key, passphrase, '-O', 'private-sshcom', '-C', 'a: long comment, '.repeat(9));
    expect(whole(read(file, { passphrase, strict: true, input: 'SSHCOM' }))).toBe(whole(key));
    expect([failure(file), failure(file, { passphrase: 'wrong' })]).toEqual([
      'ERR_PASSPHRASE_REQUIRED',
      'ERR_PASSPHRASE_WRONG',
    ]);
  });

  test.each(['version=2', 'memory=64,passes=1'])(
    'reads the public half, and a Windows passphrase, with %s',
    (params) => {
      const file = puttygen(ed, Buffer.from(passphrase, 'latin1'), '--ppk-param', params);
      expect(whole(read(file, { selection: 'public' }))).toBe(publicHalf(ed));
      expect(whole(readRepaired('passphrase-encoding', file, { passphrase }))).toBe(whole(ed));
    },
  );
});

describe.skipIf(!hasTool('dropbearkey'))('with Dropbear', () => {
  test.each(['rsa -s 1024', 'ecdsa -s 256', 'ecdsa -s 521', 'ed25519'])(
    'reads what dropbearkey -t %s writes',
    (type) => {
      const path = join(folder, `${files++}`);
      const line = /^(ssh|ecdsa)-.*/m.exec(`${run('dropbearkey', ['-f', path, '-t', ...type.split(' ')])}`)[0];
      const file = readFileSync(path);
      const key = read(file, { strict: true, selection: 'private' });
      expect([key.validate(), publicHalf(key)]).toEqual([true, whole(read(line))]);
      expect(whole(read(file.toString('base64')))).toBe(whole(key));
      expect(failure(file.subarray(0, -1))).toBe('ERR_FORMAT_TRUNCATED');
      expect(failure(Buffer.concat([file, file]))).toBe('ERR_FORMAT_INVALID');
    },
  );
});

test("reads Dropbear's DSA keys, and refuses halves that differ", () => {
  const mpint = (value) => Buffer.from(value.toString(16).padStart(260, '0'), 'hex');
  const params = dsa.export();
  expect(whole(read(sshStrings('ssh-dss', ...['p', 'q', 'g', 'pub', 'priv'].map((name) => mpint(params[name])))))).toBe(
    whole(dsa),
  );
  expect(failure(sshStrings('ssh-ed25519', Buffer.concat([Buffer.alloc(32), ed.export().pub])))).toBe(
    'ERR_KEY_INVALID',
  );
});

test("names each failure of ssh.com's keys", () => {
  const { type, numbers } = sshComFields(rsa.export());
  const [file, second] = [sshComFile(sshComBlob(type, numbers)), sshComFields(dsa.export())];
  expect(listing(file)).toEqual(['private a key']);
  expect(failure(file + sshComFile(sshComBlob(second.type, second.numbers)))).toBe('ERR_KEY_AMBIGUOUS');
  expect(failure(file.slice(0, 400))).toBe('ERR_FORMAT_TRUNCATED');
  expect(failure(sshComFile(sshComBlob('ec-modp', numbers)))).toBe('ERR_KEY_TYPE_UNKNOWN');
});

describe('the public half', () => {
  const locked = written(ed, { output: 'OpenSSH', passphrase, params: { rounds: 1 } });
  const selection = 'public';

  test('of an encrypted file needs no passphrase, and one that is given is checked', () => {
    expect(whole(read(locked, { selection, strict: true }))).toBe(publicHalf(ed));
    expect(whole(read(locked, { selection, passphrase: () => undefined }))).toBe(publicHalf(ed));
    expect([failure(locked), failure(locked, { selection, passphrase: 'wrong' })]).toEqual([
      'ERR_PASSPHRASE_REQUIRED',
      'ERR_PASSPHRASE_WRONG',
    ]);
  });

  test('does not lose to another private key', () => {
    expect(failure(locked + written(rsa), { selection })).toBe('ERR_KEY_AMBIGUOUS');
    expect(failure(written(rsa) + locked, { selection })).toBe('ERR_KEY_AMBIGUOUS');
    expect(whole(read(locked + written(ed), { selection }))).toBe(publicHalf(ed));
  });

  test('of a FIDO key is all that its file holds', () => {
    const fields = sshStrings('sk-ssh-ed25519@openssh.com', ed.export().pub, 'ssh:');
    const file = opensshFile(fields, Buffer.concat([fields, Uint8Array.of(1), sshStrings('handle', '')]));
    expect([whole(read(file, { selection })), failure(file)]).toEqual([publicHalf(ed), 'ERR_KEY_NOT_EXPORTABLE']);
  });
});

test('restores the zero that ssh2 drops from an Ed25519 public key', () => {
  const random = seeded('leading zero');
  let key = ed;
  do key = Key.import(libctx, 'ED25519', { priv: random.bytes(32) });
  while (key.export().pub[0] !== 0);
  const { priv, pub } = key.export();
  const fileOf = (short) =>
    opensshFile(sshStrings('ssh-ed25519', short), sshStrings('ssh-ed25519', short, Buffer.concat([priv, short])));
  expect(whole(readRepaired('field-width', fileOf(pub.subarray(1))))).toBe(whole(key));
  expect(
    whole(
      readRepaired('field-width', `ssh-ed25519 ${sshStrings('ssh-ed25519', pub.subarray(1)).toString('base64')}\n`),
    ),
  ).toBe(publicHalf(key));
  expect(failure(fileOf(pub.subarray(0, 31)))).toBe('ERR_KEY_INVALID');
});

test('reads a modulus that has no sign byte', () => {
  const blob = sshStrings('ssh-rsa', Uint8Array.of(1, 0, 1), Buffer.from(rsa.export().n.toString(16), 'hex'));
  expect(whole(readRepaired('integer-encoding', `ssh-rsa ${blob.toString('base64')}\n`))).toBe(publicHalf(rsa));
});
