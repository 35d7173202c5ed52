// Every answer here is what OpenSSL 3.0 gives for the same input. Those of SNMPKDF, SRTPKDF and ML-DSA-MU, which it
// lacks, are built from its digests and ciphers.
import { Cipher, Digest, Kdf, Mac, type ParamsInput, Rand } from '@provender/core';
import { counting, type KnownAnswerTest } from './known-answer.js';

function digest(name: string, covers: RegExp, algorithm: string, answer: string): KnownAnswerTest {
  return {
    type: 'KAT_Digest',
    name,
    covers,
    passes(libctx, matches) {
      const fetched = Digest.fetch(libctx, algorithm);
      return matches(fetched.digest(counting(200), fetched.isXof ? { xoflen: answer.length / 2 } : undefined), answer);
    },
  };
}

/** Both ways, whole and in a context, because some modes have code for each. A param is what asks for a context. */
function cipher(name: string, algorithm: string, length: number, answer: string): KnownAnswerTest {
  // A test of AES covers its mode at every key size. That of key wrap also covers the padded and inverse kinds.
  const mode = algorithm.replace(/^AES-\d+-/, '');
  return {
    type: 'KAT_Cipher',
    name,
    covers:
      name === 'TDES' ? /^cipher DES/ : new RegExp(`^cipher AES-\\d+-${mode}${mode.startsWith('WRAP') ? '' : '$'}`),
    passes(libctx, matches) {
      const fetched = Cipher.fetch(libctx, algorithm);
      const [key, iv, message] = [counting(fetched.keyLength), counting(fetched.ivLength, 64), counting(length, 128)];
      const whole = fetched.isAead ? { aad: counting(13, 192) } : {};
      return [whole, { ...whole, padding: true }].every((options) => {
        const ciphertext = fetched.encrypt(key, iv, message, options);
        return matches(ciphertext, answer) && matches(fetched.decrypt(key, iv, ciphertext, options), message);
      });
    },
  };
}

function mac(algorithm: string, params: ParamsInput, answer: string): KnownAnswerTest {
  const [name] = algorithm.split('-');
  return {
    type: name === 'HMAC' ? 'KAT_Integrity' : 'KAT_MAC',
    name,
    covers: new RegExp(`^(mac|signature) ${name}`),
    passes(libctx, matches) {
      const fetched = Mac.fetch(libctx, algorithm);
      const [key, message] = [counting(32), counting(40, 128)];
      return (
        matches(fetched.compute(key, message, params), answer) &&
        matches(fetched.newCtx(key, params).update(message).final(), answer)
      );
    },
  };
}

function kdf(algorithm: string, params: ParamsInput, answer: string, name = algorithm): KnownAnswerTest {
  return {
    type: 'KAT_KDF',
    name,
    covers: new RegExp(`^(kdf|keyexch) ${algorithm}(-SHA\\d+)?$`),
    passes: (libctx, matches) => matches(Kdf.fetch(libctx, algorithm).derive(answer.length / 2, params), answer),
  };
}

/** Instantiate, reseed and generate: SP 800-90A, 11.3. */
function drbg(name: string, params: ParamsInput, answer: string): KnownAnswerTest {
  return {
    type: 'DRBG',
    name,
    covers: new RegExp(`^rand ${name}-DRBG$`),
    passes(libctx, matches) {
      const source = Rand.fetch(libctx, 'TEST-RAND').newCtx({ strength: 256 });
      source.instantiate({}, { test_entropy: counting(32), test_nonce: counting(16, 32) });
      const generator = Rand.fetch(libctx, `${name}-DRBG`).newCtx(params, source);
      generator.instantiate({ input: counting(16, 64) });
      source.setParams({ test_entropy: counting(32, 96) });
      generator.reseed({ input: counting(16, 128) });
      generator.generate(32, { input: counting(16, 160) });
      return matches(generator.generate(32), answer);
    },
  };
}

/** The tests of digests, ciphers, MACs, KDFs and generators, each after those that it builds on. */
export function symmetricTests(): KnownAnswerTest[] {
  const [key, salt, info] = [counting(32), counting(16, 64), counting(16, 128)];
  const keyed = { digest: 'SHA2-256', key };
  const tls13 = { ...keyed, prefix: 'tls13 ', label: 'derived' };
  return [
    digest('SHA1', /^digest SHA1$/, 'SHA1', '54d11e99127d159799dbce10f51a75e697780478'),
    digest('SHA2', /^digest SHA2-2/, 'SHA2-256', '1901da1c9f699b48f6b2636e65cbf73abf99d0441ef67f5c540a42f7051dec6f'),
    digest(
      'SHA2_512',
      /^digest SHA2-[35]/,
      'SHA2-384',
      '7ea4bb2534c67036f49de7beb5fe8a2478df04ff3fef40a9cd4923999a590e9912df1297217ce1a021aa2fb1013498b8',
    ),
    digest('SHA3', /^digest SHA3/, 'SHA3-256', '5f728f63bf5ee48c77f453c0490398fa645b8d4c4e56be9a41cfec344d6ca899'),
    digest(
      'SHAKE',
      /^digest (SHAKE|KECCAK)/,
      'SHAKE-128',
      '0c4234ca1e31801ae606f8b8d8e0665c66f42a21d601c2681858a92c79ad5d69',
    ),
    {
      type: 'KAT_Digest',
      name: 'ML-DSA-MU',
      covers: /^digest ML-DSA-MU$/,
      passes: (libctx, matches) =>
        matches(
          Digest.fetch(libctx, 'ML-DSA-MU').digest(counting(200), { pub: counting(1312) }),
          '3abc159643c494b23ef44177fbb7a2bcdad77bc9c93180ca55e5f33f27e4c158dd30e4f9c7e3b11906268dbcf923375686126e50fc21090835c2eb22704ca969',
        ),
    },

    cipher('AES_ECB_Decrypt', 'AES-128-ECB', 20, 'ac26591c0f8bd80ee7c7e3a2d14e2b22d9e873ed67b076e21e6359317dac2e3a'),
    cipher('AES_CBC', 'AES-192-CBC', 20, '5e4bd7b7da045c0fea94799e1ba8a57a2c76ad4a0e33cb5c310f47f3807dfbdb'),
    cipher('AES_CTS', 'AES-128-CBC-CTS', 20, '041100d09ba5f1954f227690d8aa9a724c5ceb28'),
    cipher('AES_OFB', 'AES-128-OFB', 20, '55b26718c124d56af6d716d67070c4255d5358c0'),
    cipher('AES_CFB', 'AES-128-CFB', 20, '55b26718c124d56af6d716d67070c425946c983b'),
    cipher('AES_CFB1', 'AES-128-CFB1', 8, '1b2d16da43d58ce9'),
    cipher('AES_CFB8', 'AES-128-CFB8', 20, '5592d3750481a25c48db62366ff82c4c110f489f'),
    cipher('AES_CTR', 'AES-256-CTR', 20, '23ff5dbc13df3c681bf2e84c01d63fd820e48c00'),
    cipher('AES_GCM', 'AES-256-GCM', 20, '62382ca0a2b90184454d9dbd17e99dd4e957c0cf13bef39f639acb29312a44777529a54c'),
    cipher('AES_CCM', 'AES-128-CCM', 20, 'f00e2fad1b3caeb3174eee86ad846513102b3a1fdc4c7fb9d4b844eda5918b30'),
    cipher('AES_XTS', 'AES-128-XTS', 36, '49809e4573f6e30247f283405293f3a591fa574df111b8dee34a381af84670ff3ba4bd1e'),
    cipher('AES_KW', 'AES-128-WRAP', 24, 'f5617a731db9d498aa6e33b126f8210339250653f0b999f185b8d276af10ed35'),
    cipher('AES_KWP', 'AES-128-WRAP-PAD', 20, '025ea70f0387fc7a68a4d7a4d1a33b79c98d3c1b2946b3f22c7e77e9ae73fa76'),
    cipher('TDES', 'DES-EDE3-CBC', 20, '845ca9a4d1116749b16b7eea7da149a37e3155be6838366a'),

    mac('HMAC', { digest: 'SHA2-256' }, '1af4e9c1f944a367d31464289e4cf22a393b39808354a01a237250fef5c1c455'),
    mac('CMAC', { cipher: 'AES-256-CBC' }, '3471e7054442fe9594b853dda7932148'),
    mac('GMAC', { cipher: 'AES-256-GCM', iv: salt }, '1846a9fe4b5be3f400202b286c3b9975'),
    mac('KMAC-128', { custom: info }, '400d0267f465858444df4b3423587720b51119db6621997932462e67ad1df2f4'),

    kdf(
      'HKDF',
      { ...keyed, salt, info },
      '08c9d3d5d8d225740b9938bfd4ded9215108ebff6803f18d552087cb5f712313719bcff348f8d162',
    ),
    kdf(
      'TLS13-KDF',
      { ...tls13, mode: 'EXTRACT_ONLY', salt: key },
      '2047e96e22f9e5b3afa5cc15925477c87a10b6a40cd11c8e2fde21e9aa69af48',
      'TLS13_KDF_EXTRACT',
    ),
    kdf(
      'TLS13-KDF',
      { ...tls13, mode: 'EXPAND_ONLY', data: info },
      '713fc6697b9b7f3c055f03c5972f31dc6cd77242ec86b9a09b61ae80c6670c480a3520e0a59c0a1d',
      'TLS13_KDF_EXPAND',
    ),
    kdf(
      'TLS1-PRF',
      { digest: 'SHA2-256', secret: key, seed: info },
      'c1f92be917b3e24c1493308e1c7c6172007162d7ad8b5ddbb47b7fb51982bd8ef4aa3b7a5ac7e469',
      'TLS12_PRF',
    ),
    kdf(
      'PBKDF2',
      { digest: 'SHA2-256', pass: key, salt, iter: 3 },
      'e2f8b25e9fcf796ee1760f45ff9f0300e98ceefe2378f1e1ba55331519851cab88c91612f962a20c',
    ),
    kdf(
      'SSHKDF',
      { ...keyed, xcghash: salt, session_id: info, type: 'A' },
      'b5989dc4a9c12306c55b0369075f5346dfbf43004d2949bd2fa594e8825b9c4f4194cea389eb16d7',
    ),
    kdf('SNMPKDF', { digest: 'SHA1', pass: key, eid: salt }, '28cae2ff16cbae337b5c6d35649d057b45f306b5'),
    kdf(
      'SRTPKDF',
      { cipher: 'AES-256-CTR', key, salt: counting(14, 64), label: 1 },
      '73d0787d3c78cc1f41995fab24cf17c9052cc2ef',
    ),
    kdf(
      'KBKDF',
      { ...keyed, mac: 'HMAC', salt, info },
      '1c35ba824f04c5c712070e27a5f80bc159024c6a40eced11b104998ca15bf7f81f8c30e1e853301b',
    ),
    kdf(
      'SSKDF',
      { ...keyed, info },
      'fbbe3ca94336471fc5663877aed8dd0e69436521d547f3d5bac948a5a095fe0cd52af83e3dc83636',
    ),
    kdf(
      'X963KDF',
      { ...keyed, info },
      '2f9ce237b3261e9ef01d21aafcdce34613da4fcac9702e31e9dd40dc5fd518eb753855c8c6806934',
    ),
    kdf(
      'X942KDF-ASN1',
      { ...keyed, cekalg: 'AES-256-WRAP', ukm: info },
      'e2f0dbecdc11b6f81f4af9b5ee3ccd3634521ba47a643e1cca8f1a5c41955643',
      'X942KDF',
    ),

    drbg('CTR', { cipher: 'AES-256-CTR' }, 'ecc4a6e6bda21d6a297859bac1df954551f461313d61cc24cd4d463be80c5c40'),
    drbg('HASH', { digest: 'SHA2-256' }, '7d7ee418edb82b847bc15f280e4e0e3e6135f14ad87a23aecec185444083356c'),
    drbg('HMAC', { digest: 'SHA2-256' }, '9ee381f6fcae3e7a4dfdf84be4e1e5690f18381e5cd393ed1a521713f9352244'),
  ];
}
