import { der, writePem } from '@provender/asn1';
import { defineDecoder, defineProvider } from '@provender/core/provider';
import { createLibCtx, Key } from 'provender';
import { expect, test } from 'vitest';
import { word } from '../../../tools/src/fuzz/mutations/bytes.js';
import { wire } from '../../../tools/src/fuzz/mutations/wire.js';
import { codeOf, fromHex } from '../../../tools/src/testing/data.js';
import { scalingJobs } from '../../../tools/src/testing/scale.js';

const libctx = createLibCtx();
const zeros = (length) => new Uint8Array(length);
const integers = (...values) => der.sequence(...values.map(der.integer));
const algorithm = (oid, parameters?) => der.sequence(der.oid(oid), parameters);
const publicInfo = (oid, parameters, key) => der.sequence(algorithm(oid, parameters), der.bitString(key));
const ofBits = (bits) => 2n ** BigInt(bits - 1) + 1n;

const rsa = (bits) => publicInfo('1.2.840.113549.1.1.1', der.nullValue(), integers(ofBits(bits), 3));
const dsa = (bits) => publicInfo('1.2.840.10040.4.1', integers(ofBits(bits), ofBits(256), 2), der.integer(4));
const dh = (bits) => publicInfo('1.2.840.113549.1.3.1', integers(ofBits(bits), 2), der.integer(4));
const padded = (size) => Buffer.concat([rsa(512)], size);

/** An Ed25519 key whose OCTET STRING is in pieces within pieces. */
function nested(depth) {
  let secret = der.octetString(der.octetString(zeros(32)));
  for (let level = 1; level < depth; level++) secret = der.element(0x24, secret);
  return der.sequence(der.integer(0), algorithm('1.3.101.112'), secret);
}

/** The same with indefinite lengths, which must be followed to the bottom just to find the end of the file. */
function nestedOpenly(depth) {
  const secret = fromHex(`${'2480'.repeat(depth - 1)} 0422 0420 ${'00'.repeat(32 + 2 * (depth - 1))}`);
  return der.sequence(der.integer(0), algorithm('1.3.101.112'), secret);
}

function scrypt(r) {
  const costs = der.sequence(der.octetString(zeros(8)), ...[8, r, 1].map(der.integer));
  const steps = [
    algorithm('1.3.6.1.4.1.11591.4.11', costs),
    algorithm('2.16.840.1.101.3.4.1.2', der.octetString(zeros(16))),
  ];
  return der.sequence(algorithm('1.2.840.113549.1.5.13', der.sequence(...steps)), der.octetString(zeros(16)));
}

const sshPublic = wire('ssh-ed25519', zeros(32));

function bcrypt(rounds) {
  const header = wire('aes256-ctr', 'bcrypt', Buffer.concat([wire(zeros(16)), word(rounds)]));
  return writePem(
    'OPENSSH PRIVATE KEY',
    Buffer.concat([Buffer.from('openssh-key-v1\0'), header, word(1), wire(sshPublic, zeros(16))]),
  );
}

const argon2 = (memory, passes) => `PuTTY-User-Key-File-3: ssh-ed25519
Encryption: aes256-cbc
Comment: limits
Public-Lines: 2
${Buffer.from(sshPublic).toString('base64').replace(/.{64}/, '$&\n')}
Key-Derivation: Argon2id
Argon2-Memory: ${memory}
Argon2-Passes: ${passes}
Argon2-Parallelism: 1
Argon2-Salt: ${'00'.repeat(16)}
Private-Lines: 1
${'A'.repeat(64)}
Private-MAC: ${'00'.repeat(32)}
`;

// A passphrase is asked for only once the work has been allowed, so none of it is done here.
const ALLOWED = 'ERR_PASSPHRASE_REQUIRED';

test.each([
  ['fileSize', 2 ** 24, padded, undefined],
  ['asn1Depth', 64, nested, undefined],
  ['asn1Depth', 64, nestedOpenly, undefined],
  ['modulusBits', 16_384, rsa, undefined],
  ['modulusBits', 16_384, dsa, undefined],
  ['modulusBits', 16_384, dh, undefined],
  ['kdfMemory', 2 ** 20, scrypt, ALLOWED],
  ['kdfMemory', 2 ** 20, (memory) => argon2(memory, 1), ALLOWED],
  ['kdfIterations', 1_000_000, (passes) => argon2(10, passes), ALLOWED],
  ['bcryptRounds', 1024, bcrypt, ALLOWED],
])('%s lets case %# reach its default and no further, unless it is raised', (limit, most, make, code) => {
  expect(codeOf(() => Key.decode(libctx, make(most)))).toBe(code);
  expect(() => Key.decode(libctx, make(most + 1))).toThrow(
    expect.objectContaining({ code: 'ERR_LIMIT_EXCEEDED', message: expect.stringContaining(limit) }),
  );
  const raised = createLibCtx({ limits: { [limit]: 2 * libctx.limits[limit] } });
  expect(codeOf(() => Key.decode(raised, make(most + 1)))).toBe(code);
});

test('chainLength lets a chain have ten steps and no more', () => {
  const peel = defineDecoder({
    names: ['DER'],
    input: 'DER',
    decode: ({ data }) => (data[0] === 1 ? { kind: 'data', data: data.subarray(1) } : undefined),
  });
  const context = createLibCtx().addBuiltin('peel', defineProvider({ name: 'peel', version: '1', algorithms: [peel] }));
  context.loadSync('peel');
  const wrapped = (layers) => Buffer.concat([Buffer.alloc(layers, 1), rsa(512)]);
  // Two more steps read the OID and the key.
  expect([8, 9].map((layers) => codeOf(() => Key.decode(context, wrapped(layers))))).toEqual([
    undefined,
    'ERR_LIMIT_EXCEEDED',
  ]);
});

test.each(scalingJobs)('$size $what all come out right', ({ size, prepare }) => expect(prepare(size)()).toBe(size));
