import { execFileSync } from 'node:child_process';
import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasOpenssl, hasTool, scratchFolder } from '../../../tools/src/testing/outside.js';
import { cleanEnv, executable, openssl, provender, shell } from './harness.js';

const cwd = scratchFolder();
const LIMIT_KIB = 150 * 1024;

writeFileSync(join(cwd, 'large'), '');
truncateSync(join(cwd, 'large'), 2 ** 31);
writeFileSync(
  join(cwd, 'peak.cjs'),
  "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));",
);

describe.skipIf(!hasOpenssl() || !hasTool('bash'))('2 GiB in under 150 MiB', () => {
  const CIPHER = 'enc -aes-256-ctr -pbkdf2 -k secret';
  test.each([
    ['provender dgst -r large', 1],
    [`provender ${CIPHER} -in large | provender ${CIPHER} -d | openssl dgst -r`, 2],
  ])('%s', (script, processes) => {
    const { text, stderr } = shell(script, { cwd, env: { NODE_OPTIONS: '--require ./peak.cjs' } });
    expect(text.slice(0, 65)).toBe(openssl('dgst -r large', { cwd }).text.slice(0, 65));
    const peaks = [...stderr.matchAll(/peak (\d+)/g)].map(([, peak]) => Number(peak));
    expect(peaks).toHaveLength(processes);
    expect(Math.max(...peaks)).toBeLessThan(LIMIT_KIB);
  });
});

test('speed prints a figure for each benchmark', async () => {
  const { text } = await provender('speed -seconds 1 -bytes 64 -decrypt -evp aes-128-gcm -hmac sha1 sha256 ecdhx25519');
  expect(text).toMatch(
    /64 bytes\nsha256 +[\d.]+k\naes-128-gcm +[\d.]+k\nhmac\(sha1\) +[\d.]+k\n.*\necdhx25519 +[\d.]+s +[\d.]+\n$/,
  );
});

describe.skipIf(!hasTool('python3'))('in a terminal', () => {
  /** A script that types each answer once its prompt has appeared, and prints all that the terminal showed. */
  const DRIVER = `
import os, pty, sys
pid, fd = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
answers, shown = sys.argv[1].split(','), b''
while True:
    try: chunk = os.read(fd, 4096)
    except OSError: break
    if not chunk: break
    shown += chunk
    if shown.endswith(b':') and answers: os.write(fd, answers.pop(0).encode() + b'\\r')
sys.stdout.buffer.write(shown)`;
  const typed = (answers, line) =>
    execFileSync('python3', ['-c', DRIVER, answers, process.execPath, executable, ...line.split(' ')], {
      cwd,
      env: cleanEnv,
      encoding: 'utf8',
      timeout: 100_000,
    });

  test('a new password is asked for twice, and not echoed', async () => {
    const line = 'enc -aes-128-cbc -iter 1 -in peak.cjs -out sealed';
    expect(typed('hunter2,other', line)).toContain('not the same');
    expect(existsSync(join(cwd, 'sealed'))).toBe(false);
    expect(typed('hunter2,hunter2', line)).toMatch(
      /^Enter pass phrase for AES-128-CBC encryption:\s+Verifying - [^:]*:\s+$/,
    );
    expect((await provender('enc -d -aes-128-cbc -iter 1 -k hunter2 -in sealed', { cwd })).text).toContain('maxRSS');
  });
});
