import crypto from 'node:crypto';
import { type AlgorithmDefinition, defineKdf, ProvenderError, param, required, wipe } from '@provender/core/provider';
import { chosenHash } from './hashes.js';
import { hmacOf } from './hmac.js';
import { plain, succeeds, unsupported } from './platform.js';

const digestParams = { digest: param.text(), properties: param.text() };
const none = new Uint8Array(0);

/** Bun and Deno have hashes that their KDFs do not take. */
function withHash(derive: () => Uint8Array): Uint8Array {
  try {
    return derive();
  } catch {
    throw unsupported('this KDF with the digest that was asked for');
  }
}

const pbkdf2 = defineKdf({
  names: ['PBKDF2', '1.2.840.113549.1.5.12'],
  params: {
    ...digestParams,
    pass: param.bytes(),
    salt: param.bytes(),
    iter: param.uint({ min: 1 }),
    pkcs5: param.flag(),
  },
  derive(length, params, provider) {
    const { digest = 'SHA1', properties, iter = 2048, pkcs5 = true } = params;
    if (!pkcs5) throw unsupported("PBKDF2 with SP 800-132's lower bounds");
    if (iter >= 2 ** 31) throw unsupported('that many iterations');
    const { id } = chosenHash(provider, digest, properties);
    const [pass, salt] = [required(params, 'pass'), required(params, 'salt')];
    return withHash(() => plain(crypto.pbkdf2Sync(pass, salt, iter, length, id)));
  },
});

const hkdf = defineKdf({
  names: ['HKDF'],
  params: {
    ...digestParams,
    mode: param.choice({ EXTRACT_AND_EXPAND: 0, EXTRACT_ONLY: 1, EXPAND_ONLY: 2 }),
    key: param.bytes(),
    salt: param.bytes(),
    info: param.bytes({ joined: true }),
  },
  check: ({ digest, properties }, provider) => digest === undefined || chosenHash(provider, digest, properties),
  size: (params, provider) =>
    params.mode === 'EXTRACT_ONLY'
      ? chosenHash(provider, required(params, 'digest'), params.properties).size
      : undefined,
  // RFC 5869. The platform's own HKDF cannot run one half alone.
  derive(length, params, provider) {
    const { mode, salt = none, info = none } = params;
    const hash = chosenHash(provider, required(params, 'digest'), params.properties);
    const key = required(params, 'key');
    if (mode === 'EXTRACT_ONLY' ? length !== hash.size : length > 255 * hash.size) {
      const allowed = mode === 'EXTRACT_ONLY' ? hash.size : `at most ${255 * hash.size}`;
      throw new ProvenderError('ERR_KEY_LENGTH', `HKDF in this mode and with this digest gives ${allowed} bytes.`);
    }
    const extracted = mode === 'EXPAND_ONLY' ? key.slice() : hmacOf(hash, salt, [key]);
    if (mode === 'EXTRACT_ONLY') return extracted;
    const output = new Uint8Array(length);
    for (let at = 0; at < length; at += hash.size) {
      const previous = output.subarray(Math.max(0, at - hash.size), at);
      const block = hmacOf(hash, extracted, [previous, info, Uint8Array.of(at / hash.size + 1)]);
      output.set(block.subarray(0, length - at), at);
      wipe(block);
    }
    wipe(extracted);
    return output;
  },
});

const scrypt = defineKdf({
  names: ['SCRYPT', 'id-scrypt', '1.3.6.1.4.1.11591.4.11'],
  params: {
    pass: param.bytes(),
    salt: param.bytes(),
    n: param.uint({ min: 2 }),
    r: param.uint({ min: 1 }),
    p: param.uint({ min: 1 }),
    maxmem_bytes: param.uint({ min: 1 }),
    properties: param.text(),
  },
  derive(length, params, provider) {
    const { n = 2 ** 20, r = 8, p = 1, maxmem_bytes: maxmem = 1025 * 2 ** 20 } = params;
    const [pass, salt] = [required(params, 'pass'), required(params, 'salt')];
    chosenHash(provider, 'SHA256', params.properties);
    try {
      return plain(crypto.scryptSync(pass, salt, length, { N: n, r, p, maxmem }));
    } catch {
      // The platform does not say which cost is wrong, and the default provider does.
      throw unsupported('scrypt with these costs');
    }
  },
});

export function kdfs(): AlgorithmDefinition[] {
  const one = Uint8Array.of(1);
  const trials: [AlgorithmDefinition, () => { byteLength: number }][] = [
    [pbkdf2, () => crypto.pbkdf2Sync(one, one, 1, 7, 'sha256')],
    [scrypt, () => crypto.scryptSync(one, one, 7, { N: 2, r: 1, p: 1 })],
  ];
  return [
    hkdf,
    ...trials.filter(([, trial]) => succeeds(() => trial().byteLength === 7)).map(([definition]) => definition),
  ];
}
