// The main job, end to end: load providers, fetch by name and properties, hash a file, sign it and verify it.
// Run it with `pnpm start [FILE]`.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Digest, isProvenderError, Key, LibCtx } from '@provender/core';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const heading = (text) => console.log(`\n${text}`);
const show = (text) => console.log(text.trimEnd().replace(/^/gm, '  '));

function readInput(name) {
  // pnpm runs scripts in the repository's root, and names the user's own folder in INIT_CWD.
  const path = name
    ? resolve(process.env.INIT_CWD ?? '', name)
    : fileURLToPath(new URL('../README.md', import.meta.url));
  try {
    return { path, bytes: readFileSync(path) };
  } catch (error) {
    console.error(`Cannot read ${path} (${error.code}). Usage: pnpm start [FILE]`);
    process.exit(1);
  }
}

function hash(libctx, name, query, bytes) {
  const method = Digest.fetch(libctx, name, query);
  show(`${name}, asked for with "${query}", comes from ${method.provider.name}: ${hex(method.digest(bytes))}`);
}

const { path, bytes } = readInput(process.argv[2]);
const libctx = new LibCtx();

heading('1. Load providers. Each is a package of its own, found and imported now.');
for (const name of ['default', 'encoder']) show(`${name}: ${(await libctx.load(name)).modulePath}`);

heading(`2. Fetch digests by name and properties, and hash ${path} (${bytes.length} bytes).`);
hash(libctx, 'SHA256', 'provider=default', bytes);
hash(libctx, 'SHA3-256', '?fips=yes', bytes);

heading('3. A retired algorithm is refused until its provider is loaded.');
try {
  Digest.fetch(libctx, 'MD4');
} catch (error) {
  if (!isProvenderError(error, 'ERR_FETCH_UNSUPPORTED')) throw error;
  show(error.message);
}
const legacy = await libctx.load('legacy');
hash(libctx, 'MD4', 'provider=legacy', bytes);
legacy.unload();

heading('4. Generate a key, write both halves as PEM, and read them back.');
const key = Key.generate(libctx, 'EC', { group: 'P-256' });
const privatePem = key.encode({ selection: 'private', output: 'PEM' });
const publicPem = key.encode({ selection: 'public', output: 'PEM' });
const privateKey = Key.decode(libctx, privatePem);
const publicKey = Key.decode(libctx, publicPem);
show(new TextDecoder().decode(publicPem));
show(`The private key (${privatePem.length} bytes of PKCS#8, not shown) is the same key: ${privateKey.matches(key)}`);

heading('5. Sign the file with the private key, and verify it with the public one.');
const signature = privateKey.sign(bytes, { digest: 'SHA256' });
const longer = Buffer.concat([bytes, Buffer.from('!')]);
show(`signature: ${hex(signature)}`);
show(`the file verifies: ${publicKey.verify(bytes, signature, { digest: 'SHA256' })}`);
show(`the file with one more byte verifies: ${publicKey.verify(longer, signature, { digest: 'SHA256' })}`);

libctx.dispose();
