import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { namedCurves } from '@provender/asn1';
import { BinaryEquation } from '@provender/rules/binary-ec';
import { encodePoint } from '@provender/rules/ec';
import { createLibCtx, Key } from 'provender';
import { describe, expect, test } from 'vitest';
import { toHex, utf8 } from '../../../tools/src/testing/data.js';
import { hasOpenssl, run, scratchFolder } from '../../../tools/src/testing/outside.js';

const libctx = createLibCtx();
const folder = scratchFolder();
const DEFAULT = 'provider=default';
const message = utf8('message');
const text = (bytes) => Buffer.from(bytes).toString();
const openssl = (command, input) => run('openssl', command.split(' '), { cwd: folder, input });
const save = (name, data) => writeFileSync(join(folder, name), data);

/** Sends keys, signatures and secrets both ways. `theirPem` is a private key from openssl on the same curve. */
function exchange(ours, theirPem) {
  save('theirs', theirPem);
  save('ours', ours.encode());
  save('ours.pub', ours.publicKey().encode());
  const isSm2 = ours.is('SM2');
  const digest = isSm2 ? 'sm3' : 'sha256';
  const params = isSm2 ? { digest, distid: utf8('me') } : { digest };
  const dgst = `dgst -${digest}${isSm2 ? ' -sigopt distid:me' : ''}`;
  expect(text(openssl('pkey -in ours -check -text'))).toBe(
    `Key is valid\n${text(ours.encode())}${text(ours.encode({ output: 'TEXT' }))}`,
  );
  const signature = openssl(`${dgst} -sign theirs`, message);
  const derive = (mode) =>
    openssl(`pkeyutl -derive -inkey theirs -peerkey ours.pub -pkeyopt ecdh_cofactor_mode:${mode}`);
  const secrets = isSm2 ? [] : [0, 1].map(derive);
  // Without a query, a key goes to the platform if that has its curve.
  for (const query of [DEFAULT, undefined]) {
    const theirs = Key.decode(libctx, theirPem, { query });
    const mine = Key.decode(libctx, ours.encode(), { query });
    expect(text(theirs.encode())).toBe(text(theirPem));
    expect(theirs.validate()).toBe(true);
    expect(theirs.publicKey().verify(message, signature, params)).toBe(true);
    save('signature', mine.sign(message, params));
    expect(text(openssl(`${dgst} -verify ours.pub -signature signature`, message))).toBe('Verified OK\n');
    for (const [mode, secret] of secrets.entries()) {
      expect(toHex(mine.derive(theirs.publicKey(), { 'ecdh-cofactor-mode': mode }))).toBe(toHex(secret));
    }
  }
}

describe.skipIf(!hasOpenssl())('with openssl', () => {
  test.each(namedCurves.map(({ name }) => name))('keys on %s go both ways', (group) => {
    const ours = Key.generate(libctx, group === 'SM2' ? 'SM2' : 'EC', { group }, DEFAULT);
    exchange(ours, openssl(`genpkey -algorithm EC -pkeyopt group:${group}`));
  });

  const binary = namedCurves.filter(({ field }) => field === 'binary').map(({ name }) => name);
  test.each(binary)('%s is written alike with explicit parameters and short points', (group) => {
    const key = Key.generate(libctx, 'EC', { group }, DEFAULT);
    const plain = key.publicKey().encode();
    for (const form of ['compressed', 'hybrid']) {
      const pem = openssl(`pkey -pubin -ec_conv_form ${form}`, plain);
      expect(text(key.publicKey().setParams({ 'point-format': form }).encode())).toBe(text(pem));
      expect(Key.decode(libctx, pem, { query: DEFAULT }).getParams(['qy'])).toEqual(key.getParams(['qy']));
    }
    const explicit = key.publicKey().setParams({ encoding: 'explicit' });
    expect(text(openssl('pkey -pubin -ec_param_enc explicit -text', plain))).toBe(
      text(explicit.encode()) + text(explicit.encode({ output: 'TEXT' })),
    );
    expect(Key.decode(libctx, explicit.encode()).getParams(['qy'])).toEqual(key.getParams(['qy']));
  });

  test('keys on a binary curve without a name go both ways', () => {
    // K-163 has a = b = 1, and so the same order under any other reduction polynomial.
    const { order } = Key.generateParameters(libctx, 'EC', { group: 'K-163' }).getParams(['order']);
    const p = [163n, 160n, 157n, 156n, 0n].reduce((sum, exponent) => sum | (1n << exponent), 0n);
    const equation = new BinaryEquation(p, 1n, 1n);
    const point = Array.from({ length: 20 }, (_, x) => equation.findPoint(BigInt(x + 2), undefined, 0n)).find(Boolean);
    const generator = encodePoint(equation, equation.add(point, point));
    const curve = { 'field-type': 'characteristic-two-field', p, a: 1n, b: 1n, generator, order };
    const ours = Key.generate(libctx, 'EC', curve);
    save('curve', Key.generateParameters(libctx, 'EC', curve).encode());
    exchange(ours, openssl('genpkey -paramfile curve'));
  });
});
