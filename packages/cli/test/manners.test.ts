import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { der, Tag } from '@provender/asn1';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { hasTool, scratchFolder } from '../../../tools/src/testing/outside.js';
import { cleanEnv, executable, provender, shell } from './harness.js';

const root = scratchFolder();
let cwd = '';
const at = (name) => join(cwd, name);
const here = (line, options = {}) => provender(line, { cwd, ...options });
const modeOf = (name) => fs.statSync(at(name)).mode & 0o777;
const ENC = 'enc -aes-128-cbc -iter 1 -S 0102030405060708';

beforeEach(() => {
  cwd = fs.mkdtempSync(join(root, 'case-'));
  fs.writeFileSync(at('old'), 'what was there');
});

function expectUntouched() {
  expect(fs.readdirSync(cwd)).toEqual(['old']);
  expect(fs.readFileSync(at('old'), 'utf8')).toBe('what was there');
}

test('a wrong password leaves the old file, and makes no new one', async () => {
  const { stdout: stdin } = await here(`${ENC} -k right`, { stdin: 'x'.repeat(100) });
  for (const out of ['old', 'new']) {
    expect(await here(`${ENC} -d -k wrong -out ${out}`, { stdin })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('bad decrypt'),
    });
  }
  expectUntouched();
});

test('the output may be the input', async () => {
  const data = Buffer.alloc(700_000, 'data');
  fs.writeFileSync(at('file'), data);
  await here(`${ENC} -k a -in file -out file`);
  expect(fs.statSync(at('file')).size).toBe(700_016);
  expect((await here(`${ENC} -d -k b -in file -out file`)).status).toBe(1);
  await here(`${ENC} -d -k a -in file -out file`);
  expect(fs.readFileSync(at('file')).equals(data)).toBe(true);
});

test('text from files has its control characters escaped', async () => {
  const hostile = 'a\u001b[2J\u009b\u202e';
  const { stdout: key } = await here('genpkey -algorithm ED25519');
  const { stdout: bundle } = await here(`pkcs12 -export -nocerts -iter 1 -passout pass: -name ${hostile}`, {
    stdin: key,
  });
  const { text: line } = await here('pkey -pubout -outform OpenSSH', { stdin: key });
  const results = [
    await here('pkcs12 -nodes', { stdin: bundle }),
    await here('inspect', { stdin: bundle }),
    await here('inspect -json', { stdin: bundle }),
    await here('inspect', { stdin: `${line.trim()} ${hostile}\n` }),
    await here('asn1parse -inform DER', { stdin: der.element(Tag.UTF8_STRING, Buffer.from(hostile)) }),
    await here(`dgst ${hostile}`),
  ];
  for (const { text, stderr } of results) {
    expect(text + stderr).toContain('[2J');
    expect((text + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  }
});

test('a slow input shows a bar on a terminal, and only there', async () => {
  async function* slowly() {
    for (let piece = 0; piece < 3; piece++) {
      vi.setSystemTime(Date.now() + 1000);
      yield Buffer.alloc(2 ** 20);
    }
  }
  try {
    const { stderr } = await here('dgst', { stdin: slowly(), isTTY: true });
    expect(stderr).toContain('\r3 MiB');
    expect(stderr.endsWith('\r\u001b[K')).toBe(true);
    expect((await here('dgst', { stdin: slowly() })).stderr).toBe('');
  } finally {
    vi.useRealTimers();
  }
});

describe.skipIf(process.platform !== 'linux' || !hasTool('bash'))('on Linux', () => {
  test('private keys get mode 0600, and other files keep theirs', async () => {
    fs.chmodSync(at('old'), 0o664);
    await here('rand -out old 4');
    expect(modeOf('old')).toBe(0o664);
    await here('genpkey -algorithm ED25519 -out old -outpubkey public');
    expect([modeOf('old'), modeOf('public')]).toEqual([0o600, 0o666 & ~process.umask()]);
    const others = [
      'pkey -in old -noout -text',
      'pkcs8 -topk8 -nocrypt -in old',
      'ecparam -name P-256 -genkey',
      'genrsa',
      'asn1parse -in old',
      'pkcs12 -export -nocerts -in old -iter 1 -passout pass:',
    ];
    for (const [index, line] of others.entries()) {
      await here(`${line} -out key${index}`);
      expect(modeOf(`key${index}`), line).toBe(0o600);
    }
  });

  test('a symbolic link stays one, and devices and descriptors are written in place', async () => {
    fs.symlinkSync('old', at('link'));
    fs.symlinkSync('new', at('dangling'));
    for (const out of ['link', 'dangling', '/dev/null'])
      expect((await here(`base64 -out ${out}`, { stdin: 'abc' })).status).toBe(0);
    expect(['link', 'dangling'].map((name) => fs.readlinkSync(at(name)))).toEqual(['old', 'new']);
    expect(['old', 'new'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual(['YWJj\n', 'YWJj\n']);
    expect(fs.statSync('/dev/null').isCharacterDevice()).toBe(true);
    const { ino } = fs.statSync(at('old'));
    expect(
      shell('provender aes-128-ecb -a -nosalt -pass fd:4 -out /dev/fd/3 3>old 4<<<a; cat old', { cwd }).text,
    ).toMatch(/^\S{22}==\n$/);
    expect(fs.statSync(at('old')).ino).toBe(ino);
  });

  test('a full disk is an error, and leaves the old file', async () => {
    expect(await here('rand -out /dev/full 9')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no space'),
    });
    expect(shell('provender dgst old >/dev/full', { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no space'),
    });
    expect(shell('ulimit -f 8; provender rand -out old 100000', { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('too large'),
    });
    expectUntouched();
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGQUIT'])('%s leaves the old file and no other', async (signal) => {
    // SIGQUIT would leave a core file.
    const args = ['-c', 'ulimit -c 0; exec "$@"', 'bash', process.execPath, executable, 'enc', '-out', 'old'];
    const child = spawn('bash', args, { cwd, env: cleanEnv });
    child.stdin.write('the start');
    await vi.waitUntil(() => fs.readdirSync(cwd).length === 2, { timeout: 60_000 });
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expectUntouched();
  });

  test("a file in a read-only folder, and another user's file, are written and keep their owner and mode", () => {
    // The superuser may do anything, so it runs the command as another user, once the program is loaded.
    const program = `const { run } = await import('${import.meta.resolve('@provender/cli')}');
      await run(['base64'], { stdin: '' });
      if (process.getuid() === 0) { process.setgid(65534); process.setuid(65534); }
      for (const [out, stdin] of [['old', 'abc'], ['open/file', 'abcdef']]) await run(['base64', '-out', out], { stdin });`;
    fs.mkdirSync(at('open'));
    fs.writeFileSync(at('open/file'), 'x');
    const modes = { '..': 0o755, old: 0o666, open: 0o777, 'open/file': 0o666, '.': 0o555 };
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { cwd, env: cleanEnv });
    fs.chmodSync(cwd, 0o755);
    const facts = (name) => [fs.readFileSync(at(name), 'utf8'), modeOf(name), fs.statSync(at(name)).uid];
    expect([`${stderr}`, facts('old'), facts('open/file'), fs.readdirSync(at('open'))]).toEqual([
      '',
      ['YWJj\n', 0o666, process.getuid()],
      ['YWJjZGVm\n', 0o666, process.getuid()],
      ['file'],
    ]);
  });

  test('a closed pipe ends it quietly', () => {
    expect(shell('provender rand -hex 100M | head -c 4')).toMatchObject({
      text: expect.stringMatching(/^\w{4}$/),
      stderr: '',
    });
  });
});
