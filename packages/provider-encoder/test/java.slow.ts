import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasTool, run, scratchFolder } from '../../../tools/src/testing/outside.js';
import { failure, listing, publicHalf, read } from './outcomes.js';

const folder = scratchFolder();
const [passphrase, keyPassphrase] = ['for-the-store', 'for-the-key'];

function keystore(name, type) {
  const path = join(folder, `${name}.${type}`);
  const common = ['-J-XX:TieredStopAtLevel=1', '-keystore', path, '-storetype', type, '-storepass', passphrase];
  return { bytes: () => readFileSync(path), keytool: (command) => run('keytool', [...command.split(' '), ...common]) };
}

describe.skipIf(!hasTool('keytool'))('with keytool', () => {
  test.each([
    ['JKS', 'RSA -keysize 1024', keyPassphrase],
    ['JCEKS', 'EC', keyPassphrase],
    ['PKCS12', 'Ed25519', passphrase],
  ])(
    'reads a %s keystore',
    (type, algorithm, keypass) => {
      const { bytes, keytool } = keystore('keys', type);
      keytool(`-genkeypair -alias main -dname CN=a -keyalg ${algorithm} -keypass ${keypass}`);
      if (type !== 'JKS') keytool(`-genseckey -alias aes -keyalg AES -keysize 128 -keypass ${keypass}`);
      const key = read(bytes(), { passphrase, keyPassphrase, strict: true });
      expect([key.validate(), publicHalf(key)]).toEqual([true, publicHalf(read(keytool('-exportcert -alias main')))]);
      expect(listing(bytes(), { passphrase, keyPassphrase })).toEqual(['private main', 'certificate main']);
      expect(failure(bytes(), { passphrase: keyPassphrase })).toBe('ERR_PASSPHRASE_WRONG');
    },
    60_000,
  );

  test.each(['JCEKS', 'PKCS12'])(
    'names a %s keystore of secret keys',
    (type) => {
      const { bytes, keytool } = keystore('secrets', type);
      for (const algorithm of ['AES', 'HmacSHA256'])
        keytool(`-genseckey -alias ${algorithm} -keyalg ${algorithm} -keysize 256 -keypass ${passphrase}`);
      expect(() => read(bytes(), { passphrase })).toThrow(/only a symmetric key/);
    },
    60_000,
  );
});
