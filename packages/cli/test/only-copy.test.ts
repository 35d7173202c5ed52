import { generateKeyPairSync } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { hasTool, scratchFolder } from '../../../tools/src/testing/outside.js';
import { provender, shell } from './harness.js';

const root = scratchFolder();
let cwd = '';
const here = (line) => provender(line, { cwd });
const read = (name) => fs.readFileSync(join(cwd, name), 'latin1');
const contents = () => Object.fromEntries(fs.readdirSync(cwd).map((name) => [name, read(name)]));
const pemOf = (...args) => generateKeyPairSync(...args).privateKey.export({ type: 'pkcs8', format: 'pem' });
const [ec, rsa] = [pemOf('ec', { namedCurve: 'P-256' }), pemOf('rsa', { modulusLength: 1024 })];
const request = '-----BEGIN CERTIFICATE REQUEST-----\nMAA=\n-----END CERTIFICATE REQUEST-----\n';
const files = { ec, rsa, two: ec + rsa, mixed: ec + request, data: 'some data\n', password: 'secret\n' };

beforeEach(() => {
  cwd = fs.mkdtempSync(join(root, 'case-'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(cwd, name), text);
});

test.each([
  ['genpkey -algorithm ED25519 -out new -outpubkey ./new', 'name the same file'],
  ['genpkey -algorithm ED25519 -out ec -outpubkey ec', 'name the same file'],
  ['pkeyutl -encap -kemop RSASVE -inkey rsa -out new -secret new', 'name the same file'],
  ['rsa -in rsa -out rsa -noout', '-noout'],
  ['pkey -in ec -out ./ec -noout -text', '-noout'],
  ['ec -in ec -out ec -noout -check', '-noout'],
  ['storeutl -noout -out ec ec', '-noout'],
  ['dgst -sign ec -out ec data', 'overwrite the private key'],
  ['pkeyutl -sign -inkey rsa -in data -out rsa', 'overwrite the private key'],
  ['req -x509 -subj /CN=a -key ec -out ec', 'overwrite the private key'],
  ['rsautl -encrypt -inkey rsa -in data -out rsa', 'overwrite the private key'],
  ['aes-128-cbc -iter 1 -pass file:password -in data -out password', 'overwrite the password'],
  ['aes-128-cbc -iter 1 -kfile password -in password -out password', 'overwrite the password'],
])('%s is refused, and changes nothing', async (line, message) => {
  expect(await here(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(contents()).toEqual(files);
});

test.each([
  ['pkey -pubout -in ec -out ec', 'ec'],
  ['pkey -pubout -in file:CWD/ec -out ec', 'ec'],
  ['pkey -pubin -in ec -out ec', 'ec'],
  ['ec -param_out -in ec -out ec', 'ec'],
  ['pkey -in two -out two', 'two'],
  ['pkey -in mixed -out mixed', 'mixed'],
  ['pkcs12 -export -nocerts -iter 1 -passout pass:a -inkey two -out two', 'two'],
  ['asn1parse -noout -length 3 -in ec -out ec', 'ec'],
  ['dgst -out data ec data', 'data'],
  ['mac -digest sha256 -macopt key:a -in data -out data HMAC', 'data'],
  ['pkeyutl -sign -inkey rsa -in data -out data', 'data'],
  ['pkeyutl -encrypt -hexdump -inkey rsa -in data -out data', 'data'],
  ['rsautl -encrypt -hexdump -inkey rsa -in data -out data', 'data'],
  ['base64 -d -in two -out two', 'two'],
])('%s keeps the original, and says where', async (line, name) => {
  const { status, stderr } = await here(line.replace('CWD', cwd));
  expect([status, stderr]).toEqual([0, expect.stringContaining(`kept as "${name}.bak"`)]);
  expect(read(`${name}.bak`)).toBe(files[name]);
  expect(read(name)).not.toBe(files[name]);
});

test.each([
  'aes-128-ctr -iter 1 -k a -in data -out data',
  'pkeyutl -encrypt -inkey rsa -in data -out data',
  'rsautl -encrypt -inkey rsa -in data -out data',
  'rsa -traditional -aes128 -passout pass:secret -in rsa -out rsa',
  'pkcs8 -topk8 -iter 1 -passout pass:secret -in ec -out ec',
  'pkcs8 -nocrypt -traditional -in ec -out ec',
  'pkey -outform JWK -in ec -out ec',
])('%s loses nothing, so it leaves no copy in the clear', async (line) => {
  expect(await here(line)).toMatchObject({ status: 0, stderr: expect.not.stringContaining('warning') });
  expect(Object.keys(contents()).sort()).toEqual(Object.keys(files).sort());
  expect(contents()).not.toEqual(files);
});

test('-keyout and -out may share a file, which then holds both and is private', async () => {
  expect((await here('req -x509 -subj /CN=a -newkey ed25519 -nodes -keyout both -out ./both')).status).toBe(0);
  expect(read('both').match(/BEGIN [A-Z ]+/g)).toEqual(['BEGIN PRIVATE KEY', 'BEGIN CERTIFICATE']);
  if (process.platform !== 'win32') expect(fs.statSync(join(cwd, 'both')).mode & 0o777).toBe(0o600);
  expect((await here('x509 -in both -out both')).stderr).toContain('"both.bak"');
});

test("no output replaces a CA's key or its serial file", async () => {
  await here('req -x509 -subj /CN=ca -key ec -out ca.crt');
  const before = contents();
  for (const [line, message] of [
    ['req -newkey ed25519 -noenc -keyout ec', 'overwrite the private key'],
    ['req -key rsa -noenc -keyout ec', 'overwrite the private key'],
    ['x509 -new -force_pubkey rsa -CAcreateserial -out ./ca.srl', 'overwrite the serial file'],
  ]) {
    const result = await here(`${line} -subj /CN=a -CA ca.crt -CAkey ec`);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  }
  expect(contents()).toEqual(before);
  expect((await here('req -new -subj /CN=a -key ec -noenc -keyout ec')).status).toBe(0);
});

test('changing the pass phrase of a key in place leaves no copy under the old one', async () => {
  await here('ecparam -name P-256 -genkey -out ec');
  await here('ec -aes128 -passout pass:first -in ec -out ec');
  expect((await here('ec -aes128 -passin pass:first -passout pass:second -in ec -out ec')).status).toBe(0);
  expect(Object.keys(contents()).sort()).toEqual(Object.keys(files).sort());
});

test('a wrong password that enc cannot notice loses nothing, and no backup replaces another', async () => {
  const line = 'aes-128-ctr -iter 1 -nosalt -in data -out data';
  await here(`${line} -k right`);
  expect(await here(`${line} -d -k wrong`)).toMatchObject({ status: 0, stderr: expect.stringContaining('"data.bak"') });
  expect((await here(`${line} -d -k wrong`)).stderr).toContain('"data.bak.1"');
  expect((await here('aes-128-ctr -iter 1 -nosalt -d -k right -in data.bak')).text).toBe(files.data);
});

describe.skipIf(process.platform !== 'linux' || !hasTool('bash'))('on Linux', () => {
  test('a file is known under any name', async () => {
    fs.symlinkSync('ec', join(cwd, 'link'));
    expect((await here('pkey -noout -in ec -out link')).status).toBe(1);
    expect(shell('provender pkey -noout -out ec <ec', { cwd }).status).toBe(1);
    expect(read('ec')).toBe(ec);
    expect((await here('genpkey -algorithm ED25519 -out /dev/null -outpubkey /dev/null')).status).toBe(0);
  });

  test('a name with no room for a suffix still gets a backup', async () => {
    const name = 'n'.repeat(255);
    fs.writeFileSync(join(cwd, name), ec);
    expect((await here(`pkey -pubout -in ${name} -out ${name}`)).stderr).toContain('provender.bak"');
    expect(read('provender.bak')).toBe(ec);
  });
});
