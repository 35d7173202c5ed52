import { createHash, hkdfSync } from 'node:crypto';
import { createLibCtx, Digest, Kdf, Key, readKey } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, toHex } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
const hex = (text) => Buffer.from(text, 'hex');
const counting = (length, first = 0) => Buffer.from(Array.from({ length }, (_, at) => first + at));
const shake = (outputLength, ...parts) =>
  createHash('shake256', { outputLength }).update(Buffer.concat(parts)).digest();

describe.each(['', 'provider=default'])('with the query "%s"', (query) => {
  test.each([
    [256, 28],
    [384, 29],
    [512, 30],
  ])('HKDF-SHA%i has its digest and its OID', (bits, arc) => {
    const kdf = Kdf.fetch(libctx, `1.2.840.113549.1.9.16.3.${arc}`, query);
    const params = { key: counting(22), salt: counting(13), info: counting(10, 0xf0) };
    const expected = Buffer.from(hkdfSync(`sha${bits}`, params.key, params.salt, params.info, 82)).toString('hex');
    expect(kdf.name).toBe(`HKDF-SHA${bits}`);
    expect(kdf.newCtx().getParams(['digest'])).toEqual({ digest: `SHA2-${bits}` });
    expect(toHex(kdf.derive(82, params))).toBe(expected);
    expect(toHex(kdf.newCtx({ key: 'other' }).reset().derive(82, params))).toBe(expected);
    expect(kdf.newCtx({ mode: 'EXTRACT_ONLY' }).getParams(['size'])).toEqual({ size: bits / 8 });
    expect(codeOf(() => kdf.derive(32, { ...params, digest: 'SHA1' }))).toBe('ERR_PARAM_UNKNOWN');
  });

  const saving = libctx.list(Digest, 'provider=default').filter(({ name }) => /^(SHA[23]|SHAKE|KECCAK)-/.test(name));
  test.each(saving.map(({ name }) => name))('%s continues from a state saved at any point', (name) => {
    const digest = Digest.fetch(libctx, name, query);
    const { blockSize } = digest;
    const xoflen = digest.isXof ? 400 : undefined;
    for (const cut of [0, 1, blockSize - 17, blockSize - 9, blockSize - 1, blockSize, blockSize + 1, 3 * blockSize]) {
      for (const message of [counting(cut), counting(cut + 200)]) {
        const ctx = digest.newCtx({ serializable: true }).update(message.subarray(0, cut));
        const saved = ctx.dup().serialize();
        const resumed = digest.newCtx().deserialize(saved);
        expect(resumed.serialize()).toEqual(saved);
        const expected = toHex(digest.newCtx().update(message).final(xoflen));
        for (const each of [ctx, resumed])
          expect(toHex(each.update(message.subarray(cut)).final(xoflen))).toBe(expected);
      }
    }
  });

  test('a saved state is checked, and must be asked for in time', () => {
    const sha256 = Digest.fetch(libctx, 'SHA256', query);
    const saved = sha256.newCtx({ serializable: true }).update(hex('616263')).serialize();
    const body = `01${Buffer.from('SHA2-256').toString('hex')}000000000000000003${'6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19'}616263`;
    expect(toHex(saved)).toBe(body + createHash('sha256').update(hex(body)).digest('hex').slice(0, 16));
    for (let at = 0; at < saved.length; at++) {
      for (const damaged of [saved.subarray(0, at), saved.with(at, saved[at] ^ 1)]) {
        expect(codeOf(() => sha256.newCtx().deserialize(damaged))).toBe('ERR_FORMAT_INVALID');
      }
    }
    expect(codeOf(() => Digest.fetch(libctx, 'SHA224', query).newCtx().deserialize(saved))).toBe('ERR_FORMAT_INVALID');
    expect(codeOf(() => sha256.newCtx().deserialize('text' as never))).toBe('ERR_INVALID_ARGUMENT');
    const running = sha256.newCtx().update(hex('61'));
    for (const late of [
      () => running.serialize(),
      () => running.deserialize(saved),
      () => running.setParams({ serializable: 1 }),
    ]) {
      expect(codeOf(late)).toBe('ERR_BAD_STATE');
    }
    expect(toHex(running.final())).toBe(createHash('sha256').update('a').digest('hex'));
    expect(running.reset().deserialize(saved).serialize()).toEqual(saved);
    const squeezed = Digest.fetch(libctx, 'SHAKE128', query).newCtx({ serializable: true });
    squeezed.squeeze(1);
    expect(codeOf(() => squeezed.serialize())).toBe('ERR_BAD_STATE');
    expect(codeOf(() => Digest.fetch(libctx, 'MD5', query).newCtx().serialize())).toBe('ERR_UNSUPPORTED');
  });
});

test('SNMPKDF returns the keys of RFC 3414, A.3', () => {
  const kdf = Kdf.fetch(libctx, 'SNMPKDF');
  const params = { digest: 'SHA1', pass: 'maplesyrup', eid: hex('000000000000000000000002') };
  expect(toHex(kdf.derive(20, params))).toBe('6695febc9288e36282235fc7151f128497b38f3f');
  expect(toHex(kdf.derive(16, { ...params, digest: 'MD5' }))).toBe('526f5eed9fcce26f8964c2930787d82b');
  expect(codeOf(() => kdf.derive(21, params))).toBe('ERR_KEY_LENGTH');
  expect(codeOf(() => kdf.derive(20, { ...params, pass: 'short' }))).toBe('ERR_PARAM_INVALID');
  expect(codeOf(() => kdf.derive(20, { ...params, eid: undefined }))).toBe('ERR_PARAM_MISSING');
});

test('SRTPKDF returns the keys of RFC 3711, B.3', () => {
  const kdf = Kdf.fetch(libctx, 'SRTPKDF');
  const salt = hex('0ec675ad498afeebb6960b3aabe6');
  const params = { cipher: 'AES-128-CTR', key: hex('e1f97a0d3e018be0d64fa32c06de4139'), salt };
  const keys = [
    'c61e7a93744f39ee10734afe3ff7a087',
    'cebe321f6ff7716b6fd4ab49af256a156d38baa4',
    '30cbbc08863d8c85d49db34a9ae1',
  ];
  for (const [label, key] of keys.entries()) {
    const ctx = kdf.newCtx({ ...params, label });
    expect(toHex(ctx.derive(Number(ctx.getParams(['size']).size)))).toBe(key);
  }
  // The label and the index over the rate are added to the end of the salt.
  const added = (id) => hex((BigInt(`0x${toHex(salt)}`) ^ id).toString(16).padStart(28, '0'));
  const derive = (more) => kdf.derive(16, { ...params, ...more });
  expect(derive({ label: 1, kdr: 16, index: hex('123456789abc') })).toEqual(
    derive({ salt: added(0x01_0123456789abn) }),
  );
  expect(derive({ label: 3, kdr: 1, index: hex('12345678') })).toEqual(derive({ salt: added(0x03_12345678n) }));
  expect(toHex(derive({ index: hex('123456789abc') }))).toBe(keys[0]);
  for (const wrong of [
    { kdr: 6 },
    { label: 8 },
    { index: hex('12345678') },
    { cipher: 'AES-128-CBC' },
    { salt: hex('00') },
  ]) {
    expect(codeOf(() => derive(wrong))).toBe('ERR_PARAM_INVALID');
  }
  expect(codeOf(() => derive({ key: counting(32) }))).toBe('ERR_KEY_LENGTH');
});

test('ML-DSA-MU computes what ML-DSA signs', () => {
  const [key, mu] = [Key.generate(libctx, 'ML-DSA-44'), Digest.fetch(libctx, 'ML-DSA-MU')];
  const [{ pub }, message, context] = [key.export('public'), counting(300), counting(5)];
  const ctx = mu.newCtx({ pub, 'context-string': context }).update(message.subarray(0, 7));
  expect(codeOf(() => ctx.setParams({ 'context-string': 'late' }))).toBe('ERR_BAD_STATE');
  const signature = key.sign(ctx.dup().update(message.subarray(7)).final(64), { mu: 1 });
  expect(key.verify(message, signature, { 'context-string': context })).toBe(true);
  for (const [digest, arc, length] of [
    ['SHA512', '03', 64],
    ['SHAKE128', '0b', 32],
    ['SHAKE256', '0c', 64],
  ] as const) {
    const expected = shake(64, shake(64, pub), hex(`010006096086480165030402${arc}`), counting(length));
    expect(toHex(mu.digest(counting(length), { pub, digest }))).toBe(toHex(expected));
    expect(codeOf(() => mu.digest(message, { pub, digest }))).toBe('ERR_DATA_LENGTH');
  }
  expect(codeOf(() => mu.digest(message))).toBe('ERR_PARAM_MISSING');
  expect(codeOf(() => mu.digest(message, { pub: context }))).toBe('ERR_PARAM_INVALID');
  expect(codeOf(() => mu.digest(message, { pub, digest: 'SHA1' }))).toBe('ERR_PARAM_INVALID');
});

describe('LMS', () => {
  const word = (value, size = 4) => hex(value.toString(16).padStart(2 * size, '0'));
  /** The numbers of chains and the shifts of the checksum, by hash length and width: SP 800-208, tables 2 to 9. */
  const CHAINS = { 32: [265, 133, 67, 34], 24: [200, 101, 51, 26] };
  const SHIFTS = { 32: [7, 6, 4, 0], 24: [8, 6, 4, 0] };

  /** Signs with the keys of RFC 8554, appendix A, and returns the public key to which the path leads. */
  function sign({ family, widthIndex = 3, id, seed, leaf, randomizer, path, message }) {
    const [size, width] = [seed.length, 2 ** widthIndex];
    const types = [word(5 * family + 4 + path.length / size / 5), word(4 * family + 1 + widthIndex)];
    const hash = (...parts) =>
      family < 2
        ? createHash('sha256')
            .update(Buffer.concat([id, ...parts]))
            .digest()
            .subarray(0, size)
        : shake(size, id, ...parts);
    const digitsOf = (bytes) =>
      [...bytes]
        .map((byte) => byte.toString(2).padStart(8, '0'))
        .join('')
        .match(new RegExp(`.{${width}}`, 'g'))
        .map((bits) => Number.parseInt(bits, 2));
    const digits = digitsOf(hash(word(leaf), hex('8181'), randomizer, message));
    digits.push(
      ...digitsOf(word(digits.reduce((sum, digit) => sum + 2 ** width - 1 - digit, 0) << SHIFTS[size][widthIndex], 2)),
    );
    const chains = Array.from({ length: CHAINS[size][widthIndex] }, (_, i) => {
      const chain = [hash(word(leaf), word(i, 2), hex('ff'), seed)];
      for (let j = 0; j < 2 ** width - 1; j++) chain.push(hash(word(leaf), word(i, 2), word(j, 1), chain[j]));
      return chain;
    });
    let node = 2 ** (path.length / size) + leaf;
    let root = hash(word(node), hex('8282'), hash(word(leaf), hex('8080'), ...chains.map((chain) => chain.at(-1))));
    for (let at = 0; node > 1; at += size, node >>= 1) {
      const sibling = path.subarray(at, at + size);
      root = hash(word(node >> 1), hex('8383'), ...(node % 2 ? [sibling, root] : [root, sibling]));
    }
    const signature = Buffer.concat([
      word(leaf),
      types[1],
      randomizer,
      ...chains.map((chain, i) => chain[digits[i]]),
      types[0],
      path,
    ]);
    return { pub: Buffer.concat([...types, id, root]), signature };
  }

  // RFC 9858, A.1 to A.3. `ending` is the end of the published one-time signature.
  const vectors = [
    {
      family: 1,
      id: counting(16, 0x20),
      seed: counting(24),
      leaf: 5,
      message: Buffer.from('Test message for SHA256-192\n'),
      randomizer: hex('0b5040a18c1b5cabcbc85b047402ec6294a30dd8da8fc3da'),
      path: hex(
        'e9ca10eaa811b22ae07fb195e3590a334ea64209942fbae338d19f152182c807d3c40b189d3fcbea942f44682439b191' +
          '332d33ae0b761a2a8f984b56b2ac2fd4ab08223a69ed1f7719c7aa7e9eee96504b0e60c6bb5c942d695f0493eb25f80a' +
          '5871cffd131d0e04ffe5065bc7875e82d34b40b69dd9f3c1',
      ),
      root: '2c571450aed99cfb4f4ac285da14882796618314508b12d2',
      ending: 'ef3a54c4155fe3ad817749629c30adbe897c4f4454c86c49',
    },
    {
      family: 3,
      id: counting(16, 0x50),
      seed: counting(24, 0x30),
      leaf: 6,
      message: Buffer.from('Test message for SHAKE256-192\n'),
      randomizer: hex('84219da9ce9fffb16edb94527c6d10565587db28062deac4'),
      path: hex(
        'dd4bdc8f928fb526f6fb7cdb944a7ebaa7fb05d995b5721a27096a5007d82f79d063acd434a04e97f61552f7f81a9317' +
          'b4ec7c87a5ed10c881928fc6ebce6dfce9daae9cc9dba6907ca9a9dd5f9f573704d5e6cf22a43b04e64c1ffc7e1c442e' +
          'cb495ba265f465c56291a902e62a461f6dfda232457fad14',
      ),
      root: 'db54a4509901051c01e26d9990e550347986da87924ff0b1',
      ending: 'eac9062608c7d87708f1723f38b23237a4edf4b49a5cd3d7',
    },
    {
      family: 2,
      id: counting(16, 0x80),
      seed: counting(32, 0x60),
      leaf: 7,
      message: Buffer.from('Test mesage for SHAKE256-256\n'),
      randomizer: hex('b82709f0f00e83759190996233d1ee4f4ec50534473c02ffa145e8ca2874e32b'),
      path: hex(
        '71d585a35c3a908379f4072d070311db5d65b242b714bc5a756ba5e228abfa0d1329978a05d5e815cf4d74c1e547ec4a' +
          'a3ca956ae927df8b29fb9fab3917a7a4ae61ba57e5342e9db12caf6f6dbc5253de5268d4b0c4ce4ebe6852f012b162fc' +
          '1c12b9ffc3bcb1d3ac8589777655e22cd9b99ff1e4346fd0efeaa1da044692e7ad6bfc337db69849e54411df8920c228' +
          'a2b7762c11e4b1c49efb74486d3931ea',
      ),
      root: '9bb7faee411cae806c16a466c3191a8b65d0ac31932bbf0c2d07c7a4a36379fe',
      ending: '6c644198ce80d2433ac8ee738f9d825e',
    },
  ];

  test.each(vectors)('verifies the published signature with the root $root, and no changed one', (vector) => {
    const [{ pub, signature }, { message }] = [sign(vector), vector];
    expect([toHex(pub.subarray(24)), toHex(signature)]).toEqual([vector.root, expect.stringContaining(vector.ending)]);
    const key = Key.import(libctx, 'LMS', { pub });
    expect([key.verify(message, signature), key.verify(message.subarray(1), signature)]).toEqual([true, false]);
    const changed = [0, 3, 7, 8, 100, signature.length - vector.path.length - 1, signature.length - 1].map((at) =>
      signature.with(at, signature[at] ^ 1),
    );
    for (const wrong of [...changed, signature.subarray(0, -1), Buffer.concat([signature, hex('00')]), hex('')]) {
      expect(key.verify(message, wrong)).toBe(false);
    }
  });

  test.each([0, 1, 2, 3])('verifies with every width and height in family %i of hashes', (family) => {
    const [size, message] = [family % 2 ? 24 : 32, counting(70)];
    for (const height of [5, 10, 15, 20, 25]) {
      const inputs = {
        id: counting(16),
        seed: counting(size),
        randomizer: counting(size, 9),
        path: counting(size * height),
      };
      const { pub, signature } = sign({
        ...inputs,
        family,
        widthIndex: (height / 5) % 4,
        leaf: 2 ** height - 3,
        message,
      });
      const key = Key.import(libctx, 'LMS', { 'encoded-pub-key': pub });
      expect([key.verify(message, signature), key.maxSize]).toEqual([true, signature.length]);
    }
  });

  test('keys are read as XDR and SubjectPublicKeyInfo, and are only public', () => {
    const pub = `0000000a00000008${toHex(vectors[0].id)}${vectors[0].root}`;
    const info = (levels) => hex(`3046300d060b2a864886f70d01091003110335000000000${levels}${pub}`);
    const key = readKey(hex(pub));
    expect([key.type, key.has('private'), key.validate(), key.securityCategory]).toEqual(['LMS', false, true, 3]);
    expect(toHex(key.encode({ output: 'DER' }))).toBe(toHex(info(1)));
    for (const input of [info(1), key.encode()]) expect(readKey(input).matches(key)).toBe(true);
    expect(Buffer.from(key.encode({ output: 'TEXT' })).toString()).toMatch(
      /^lms-type: SHA256-N24-H5 \(0xa\)\nlm-ots-type: SHA256-N24-W8/,
    );
    const wrapped = hex(`3048300d060b2a864886f70d0109100311033700043400000001${pub}`);
    expect(readKey(wrapped).matches(key)).toBe(true);
    expect(codeOf(() => readKey(wrapped, { strict: true }))).toBe('ERR_FORMAT_INVALID');
    expect(codeOf(() => readKey(info(2)))).toBe('ERR_UNSUPPORTED');
    for (const wrong of ['', `${pub}00`, pub.replace('0a', '05'), pub.replace('08', '10'), pub.replace('0a', '19')]) {
      expect(codeOf(() => Key.import(libctx, 'LMS', { pub: hex(wrong) }))).toBe('ERR_KEY_INVALID');
    }
    expect(codeOf(() => Key.generate(libctx, 'LMS'))).toBe('ERR_UNSUPPORTED');
    expect(codeOf(() => key.sign(hex('00')))).toBe('ERR_KEY_INCOMPLETE');
  });
});
