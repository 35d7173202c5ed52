import { writePem } from '@provender/asn1';
import { Key } from '@provender/core';
import fc from 'fast-check';
import { certificateFor, pkcs7Of, requestFor } from '../../../tools/src/testing/certificate.js';
import { codeOf, seeded } from '../../../tools/src/testing/data.js';
import {
  jksProtected,
  keystoreEntry,
  keystoreOf,
  multikeyOf,
  sshComBlob,
  sshComFields,
  sshComFile,
} from '../../../tools/src/testing/key-formats.js';
import { fullContext, puttyFile, sshStrings, written } from './samples.js';

export const libctx = await fullContext();
const passphrase = 'open sesame';
const random = seeded('mixtures');
const ec = () => Key.import(libctx, 'EC', { group: 'P-256', priv: BigInt(`0x${hex(random.bytes(31))}`) });
const ed = () => Key.import(libctx, 'ED25519', { priv: random.bytes(32) });
const hex = (data) => Buffer.from(data).toString('hex');
const base64 = (data) => Buffer.from(data).toString('base64');
const lines = (text, width) => text.match(new RegExp(`.{1,${width}}`, 'g')).join('\n');

/** Three keys of each type, so that a mixture may hold the same key twice or different ones. */
const keys = {
  ec: [ec(), ec(), ec()],
  ed: [ed(), ed(), ed()],
  rsa: [0, 1, 2].map(() => Key.generate(libctx, 'RSA', { bits: 512 })),
};

const publicInfo = (key) => key.encode({ output: 'DER', selection: 'public' });

function sshCom(key) {
  const { type, numbers } = sshComFields(key.export());
  return sshComFile(sshComBlob(type, numbers));
}

const keystore = (key) =>
  keystoreOf([keystoreEntry.key('mine', jksProtected(key.encode({ output: 'DER' }), passphrase))], passphrase);

const encoded = (options) => (key) => key.encode(options);
const text = (options) => (key) => written(key, options);
const pub = { selection: 'public' };
const cheap = { passphrase, params: { iter: 1 } };

/** Each format: its rank, the type of key that it is tried with, and how to write it, as text or bytes. */
export const formats = {
  'PKCS#8 PEM': ['private', 'ec', text({})],
  'PKCS#8 DER': ['private', 'ed', encoded({ output: 'DER' })],
  'encrypted PEM': ['private', 'ed', text(cheap)],
  'encrypted DER': ['private', 'ec', encoded({ output: 'DER', ...cheap })],
  'DEK-Info': ['private', 'ec', text({ structure: 'SEC1', passphrase })],
  'SEC 1 DER': ['private', 'ec', encoded({ output: 'DER', structure: 'SEC1' })],
  'PKCS#1 DER': ['private', 'rsa', encoded({ output: 'DER', structure: 'PKCS1' })],
  'PKCS#12': ['private', 'ec', encoded({ output: 'PKCS12', ...cheap })],
  JWK: ['private', 'ec', text({ output: 'JWK' })],
  'indented JWK': [
    'private',
    'ed',
    (key) => `${JSON.stringify(JSON.parse(written(key, { output: 'JWK' })), null, 2)}\n`,
  ],
  OpenSSH: ['private', 'ed', text({ output: 'OpenSSH' })],
  PuTTY: ['private', 'ed', (key) => puttyFile(key, 3, 'mine')],
  MSBLOB: ['private', 'rsa', encoded({ output: 'MSBLOB' })],
  PVK: ['private', 'rsa', encoded({ output: 'PVK' })],
  XML: ['private', 'rsa', text({ output: 'XML' })],
  COSE: ['private', 'ec', encoded({ output: 'COSE' })],
  Dropbear: ['private', 'ed', (key) => sshStrings('ssh-ed25519', Buffer.concat([key.export().priv, key.export().pub]))],
  'ssh.com': ['private', 'rsa', sshCom],
  JCEKS: ['private', 'ed', keystore],
  'private Multikey': ['private', 'ed', (key) => `${multikeyOf(0x1300, key.export().priv)}\n`],
  'public XML': ['public', 'rsa', text({ output: 'XML', ...pub })],
  'public COSE': ['public', 'ed', encoded({ output: 'COSE', ...pub })],
  'did:key': ['public', 'ed', (key) => `did:key:${multikeyOf(0xed, key.export().pub)}\n`],
  DKIM: ['public', 'ed', (key) => `v=DKIM1; k=ed25519; p=${base64(key.export().pub)}\n`],
  'DKIM zone': [
    'public',
    'rsa',
    (key) => `a._domainkey IN TXT ( "v=DKIM1; k=rsa; "\n  "p=${base64(publicInfo(key))}" )\n`,
  ],
  'SPKI PEM': ['public', 'ed', text(pub)],
  'SPKI DER': ['public', 'ec', publicInfo],
  'public PKCS#1 DER': ['public', 'rsa', encoded({ output: 'DER', structure: 'PKCS1', ...pub })],
  'JWK set': ['public', 'ec', text({ output: 'JWKS', ...pub })],
  'key line': ['public', 'ed', text({ output: 'OpenSSH', params: { comment: 'ann@example.test' }, ...pub })],
  'RFC 4716': ['public', 'ec', text({ output: 'RFC4716', params: { comment: 'ann' }, ...pub })],
  'certificate PEM': ['certificate', 'ec', (key) => writePem('CERTIFICATE', certificateFor(publicInfo(key)))],
  'certificate DER': ['certificate', 'ed', (key) => certificateFor(publicInfo(key))],
  'PKCS#7': ['certificate', 'ec', (key) => pkcs7Of(certificateFor(publicInfo(key)))],
  'request PEM': ['request', 'ec', (key) => writePem('CERTIFICATE REQUEST', requestFor(publicInfo(key)))],
  'request DER': ['request', 'ed', (key) => requestFor(publicInfo(key))],
};

/** Each way to put a file into a text. Those that take text leave bytes in base64. */
const asText = (wrap) => (file, name) => (typeof file === 'string' ? wrap(file, name) : `${name}=${base64(file)}`);
export const wrappings = {
  plain: asText((file) => file.trimEnd()),
  quoted: asText((file, name) => `${name}='${file.trimEnd()}'`),
  escaped: asText((file, name) => `export ${name}=${JSON.stringify(file)}`),
  percent: asText((file, name) => `${name}=${encodeURIComponent(file)}`),
  yaml: asText((file, name) => `${name}: |\n${file.trimEnd().replace(/^/gm, '  ')}`),
  base64: (file, name) => `${name}=${base64(file)}`,
  'base64 alone': (file) => base64(file),
  base64url: (file, name) => `"${name}": "${Buffer.from(file).toString('base64url')}",`,
  'base64 lines': (file, name) => `${name}: >\n${lines(base64(file), 64).replace(/^/gm, '  ')}`,
  'base64 twice': (file, name) => `${name}: ${base64(base64(file))}`,
  hex: (file, name) => `${name}=${hex(file)}`,
  'hex lines': (file, name) => `${name}:\n${lines(hex(file).replace(/..(?!$)/g, '$&:'), 45)}`,
};

const prefixed = (sign) => (entry) => entry.replace(/^/gm, sign);
export const comments = {
  '# ': prefixed('# '),
  '#': prefixed('#'),
  '// ': prefixed('  // '),
  '//': prefixed('//'),
  '; ': prefixed('; '),
  '-- ': prefixed('-- '),
  REM: prefixed('REM '),
  '/* */': (entry) => `/*\n${entry}\n*/`,
  '<!-- -->': (entry) => `<!-- ${entry} -->`,
  'after a value': (entry) => (entry.includes('\n') ? prefixed('# ')(entry) : `DEBUG=1 # ${entry}`),
};

const files = new Map();

function entryText({ format, index, wrapping, comment }, name) {
  const [, type, write] = formats[format];
  if (!files.has(format + index)) files.set(format + index, write(keys[type][index]));
  const entry = wrappings[wrapping](files.get(format + index), name);
  return comment ? comments[comment](entry) : entry;
}

const idOf = ({ format, index }) => `${formats[format][1]} ${index}`;

/** The rule of docs/keys-and-formats.md, applied to the entries that are not commented out. */
function expected(entries) {
  const live = entries.filter(({ comment }) => !comment);
  for (const rank of ['private', 'public', 'certificate', 'request']) {
    const ids = live.filter(({ format }) => formats[format][0] === rank).map(idOf);
    if (ids.length === 0) continue;
    if (rank !== 'certificate' && new Set(ids).size > 1) return 'ERR_KEY_AMBIGUOUS';
    return `${rank === 'private' ? rank : 'public'} ${ids[0]}`;
  }
}

const known = new Map(
  Object.entries(keys).flatMap(([type, list]) => list.map((key, index) => [hex(publicInfo(key)), `${type} ${index}`])),
);

function actual(input) {
  let key: Key;
  const code = codeOf(() => {
    key = Key.decode(libctx, input, { passphrase });
  });
  return code ?? `${key.has('private') ? 'private' : 'public'} ${known.get(hex(publicInfo(key)))}`;
}

/** Returns a text with the entries in it, the key that it should give, and the one that it does. */
export function mix(entries, separator = '\n') {
  const input = `${entries.map((entry, at) => entryText(entry, ['ca', 'DB', 'NEW_KEY'][at])).join(separator)}\n`;
  return { input, expected: expected(entries), actual: actual(input) };
}

const oneOf = (table) => fc.constantFrom(...Object.keys(table));

/** Two or three entries, of which at least one is not commented out, and what stands between them. */
export const mixtures = fc.tuple(
  fc
    .array(
      fc.record({
        format: oneOf(formats),
        index: fc.nat(2),
        wrapping: oneOf(wrappings),
        comment: fc.option(oneOf(comments), { freq: 2, nil: undefined }),
      }),
      { minLength: 2, maxLength: 3 },
    )
    .filter((entries) => entries.some(({ comment }) => !comment)),
  fc.constantFrom('\n', '\n\n', '\r\n', '\n# the next one\n', '\nPORT=8080\n', '\nURL=https://example.test/a%20b\n'),
);
