import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasOpenssl } from '../../src/testing/outside.js';
import { inFolder, newFolder, runModule, tryInFolder, writeFiles } from './sandbox.js';

const ONE_FILE_PROVIDER = `export function OSSL_provider_init() {
  const xor8 = [
    [1, () => ({ state: 0 })],
    [2, (ctx) => { ctx.state = 0; }],
    [3, (ctx, bytes) => { for (const byte of bytes) ctx.state ^= byte; }],
    [4, (ctx) => Uint8Array.of(ctx.state)],
    [6, () => {}],
    [8, (request) => { for (const p of request) if (p.key === 'size' || p.key === 'blocksize') p.data = 1; }],
  ];
  const algorithms = [{ names: 'XOR8:xor', properties: 'provider=demo', dispatch: xor8 }];
  return { provctx: {}, dispatch: [[1027, (_, id) => (id === 1 ? { algorithms, noCache: false } : undefined)]] };
}`;

// RFC 1320, appendix A.5, and FIPS 180-2, appendix B.1.
const MD4_OF_ABC = 'a448017aaf21d8525fc10ae87aa6729d';
const SHA256_OF_ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';

/** Declares the tests for any installation of the command and the `provender` package. */
export function testInstallation(installed) {
  const withOpenssl = test.skipIf(!hasOpenssl());
  const project = () => writeFiles(installed(), { abc: 'abc' });
  const command = () => join(installed(), 'node_modules/.bin/provender');
  const provender = (line, variables) => inFolder(project(), command(), line.split(' '), variables);
  const openssl = (line) => inFolder(project(), 'openssl', line.split(' '));

  withOpenssl('dgst prints what OpenSSL prints', () => {
    expect(provender('dgst -sha256 abc')).toBe(openssl('dgst -sha256 abc'));
  });

  test('MD4 is refused with the name of its package, and works with -provider legacy', () => {
    const refused = tryInFolder(project(), command(), ['dgst', '-md4', 'abc']);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('@provender/provider-legacy')]);
    expect(provender('dgst -provider legacy -md4 abc')).toBe(`MD4(abc)= ${MD4_OF_ABC}\n`);
  });

  test('-provider fips passes its integrity check and serves', () => {
    expect(provender('dgst -provider fips -propquery fips=yes -sha256 abc')).toContain(SHA256_OF_ABC);
  });

  withOpenssl.each([
    ['RSA -pkeyopt rsa_keygen_bits:2048', 'SHA256'],
    ['EC -pkeyopt ec_paramgen_curve:P-256', 'SHA256'],
    ['ED25519', undefined],
  ])('keys and signatures of %s go both ways', (algorithm, digest) => {
    provender(`genpkey -algorithm ${algorithm} -out ours.pem`);
    expect(openssl('pkey -check -noout -in ours.pem')).toContain('Key is valid');
    openssl(`genpkey -algorithm ${algorithm} -out theirs.pem`);
    expect(provender('pkey -pubout -in theirs.pem')).toBe(openssl('pkey -pubout -in theirs.pem'));

    const message = `-rawin -in abc${digest ? ` -digest ${digest}` : ''}`;
    openssl(`pkeyutl -sign -inkey theirs.pem ${message} -out theirs.sig`);
    const verdict = runModule(
      project(),
      `import { readFileSync as read, writeFileSync } from 'node:fs';
       import { readKey } from 'provender';
       const params = ${JSON.stringify({ digest })};
       writeFileSync('ours.sig', readKey(read('ours.pem')).sign(read('abc'), params));
       console.log(readKey(read('theirs.pem')).publicKey().verify(read('abc'), read('theirs.sig'), params));`,
    );
    expect(verdict).toBe('true');
    expect(openssl(`pkeyutl -verify -inkey ours.pem ${message} -sigfile ours.sig`)).toContain('Verified Successfully');
  });

  test('a one-file provider on OPENSSL_MODULES is used', () => {
    const OPENSSL_MODULES = newFolder({ 'demo.mjs': ONE_FILE_PROVIDER });
    expect(provender('dgst -provider demo -xor8 abc', { OPENSSL_MODULES })).toBe('XOR8(abc)= 60\n');
  });

  test('the library finds the providers by name, and as fallbacks', () => {
    const found = runModule(
      project(),
      `import { Digest, LibCtx } from 'provender';
       import 'provender/auto';
       const libctx = new LibCtx();
       for (const name of ['default', 'encoder', 'legacy', 'fips']) await libctx.load(name);
       console.log(Buffer.from(Digest.fetch(libctx, 'MD4').digest(Buffer.from('abc'))).toString('hex'));
       console.log((await LibCtx.create()).providers().map(({ name }) => name).join());`,
    );
    expect(found).toBe(`${MD4_OF_ABC}\ndefault,encoder`);
  });
}
