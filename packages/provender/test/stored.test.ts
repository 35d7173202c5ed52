import { readdirSync, readFileSync } from 'node:fs';
import { decryptSalted, defaultLibCtx, readKey } from 'provender';
import { describe, expect, test } from 'vitest';

// Each folder holds what one version wrote, of a throwaway key. Folders are added, and never changed.
const stored = new URL('stored/', import.meta.url);
const passphrase = 'stored data';

describe.each(readdirSync(stored))('what version %s wrote still opens', (version) => {
  const folder = new URL(`${version}/`, stored);
  const read = (name) => readFileSync(new URL(name, folder));

  test.each(readdirSync(folder).filter((name) => name.endsWith('.key')))('%s', (name) => {
    const message = Uint8Array.of(1, 2, 3);
    expect(readKey(read('public.pem')).verify(message, readKey(read(name), { passphrase }).sign(message))).toBe(true);
  });

  test('salted.bin', () => {
    const plaintext = decryptSalted(defaultLibCtx(), 'AES-256-CBC', passphrase, read('salted.bin'), { pbkdf2: 1000 });
    expect(new TextDecoder().decode(plaintext)).toBe('still here');
  });
});
