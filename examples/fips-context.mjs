// A context in which only approved algorithms run: generate a key, sign, and keep the key under a passphrase.
import { Digest, isProvenderError, Key, LibCtx } from '@provender/core';

const libctx = new LibCtx();
const fips = await libctx.load('fips');
await libctx.load('encoder');
libctx.setDefaultProperties('fips=yes');
console.log(`integrity: ${fips.getParams().integrity}`);

const message = new TextEncoder().encode('a message');
const key = Key.generate(libctx, 'EC', { group: 'P-256' });
const signature = key.sign(message, { digest: 'SHA256' });

const passphrase = 'correct horse battery staple';
const pem = key.encode({ selection: 'private', output: 'PEM', cipher: 'AES-256-CBC', passphrase });
const restored = Key.decode(libctx, pem, { passphrase });
console.log(new TextDecoder().decode(pem).split('\n')[0]);
console.log(`read back into ${restored.provider.name}, it verifies: ${restored.verify(message, signature)}`);

for (const attempt of [() => Digest.fetch(libctx, 'MD5'), () => key.sign(message, { digest: 'SHA1' })]) {
  try {
    attempt();
  } catch (error) {
    if (!isProvenderError(error)) throw error;
    console.log(`${error.code}: ${error.message}`);
  }
}

libctx.dispose();
