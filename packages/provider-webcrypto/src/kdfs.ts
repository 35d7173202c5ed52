import { type AlgorithmDefinition, defineKdf, ProvenderError, param, required } from '@provender/core/provider';
import { hashNamed } from './hashes.js';
import { attemptBytes, importSecret, own, unsupported } from './platform.js';

const digestParams = { digest: param.text(), properties: param.text() };

async function derive(algorithm: Pbkdf2Params | HkdfParams, secret: Uint8Array, length: number): Promise<Uint8Array> {
  // Some runtimes reduce a larger count of bits modulo 2^32.
  if (length >= 2 ** 28) throw unsupported('that much output');
  const key = await importSecret(secret, algorithm.name, 'deriveBits');
  return attemptBytes(`${algorithm.name} with these params`, (subtle) => subtle.deriveBits(algorithm, key, 8 * length));
}

/** PBKDF2 and HKDF. */
export const kdfs: readonly AlgorithmDefinition[] = [
  defineKdf({
    names: ['PBKDF2', '1.2.840.113549.1.5.12'],
    params: {
      ...digestParams,
      pass: param.bytes(),
      salt: param.bytes(),
      iter: param.uint({ min: 1 }),
      pkcs5: param.flag(),
    },
    derive(length, params, provider) {
      const { digest = 'SHA1', iter: iterations = 2048, pkcs5 = true } = params;
      if (!pkcs5) throw unsupported("PBKDF2 with SP 800-132's lower bounds");
      if (iterations >= 2 ** 31) throw unsupported('that many iterations');
      const hash = hashNamed(provider, digest, params.properties).id;
      return derive(
        { name: 'PBKDF2', hash, iterations, salt: own(required(params, 'salt')) },
        required(params, 'pass'),
        length,
      );
    },
  }),
  defineKdf({
    names: ['HKDF'],
    params: {
      ...digestParams,
      mode: param.choice({ EXTRACT_AND_EXPAND: 0, EXTRACT_ONLY: 1, EXPAND_ONLY: 2 }),
      key: param.bytes(),
      salt: param.bytes(),
      info: param.bytes({ joined: true }),
    },
    check({ mode = 'EXTRACT_AND_EXPAND', digest }, provider) {
      if (digest !== undefined) hashNamed(provider, digest);
      if (mode !== 'EXTRACT_AND_EXPAND') throw unsupported('one half of HKDF');
    },
    derive(length, params, provider) {
      const { salt = new Uint8Array(), info = new Uint8Array() } = params;
      const { id, size } = hashNamed(provider, required(params, 'digest'), params.properties);
      if (length > 255 * size)
        throw new ProvenderError('ERR_KEY_LENGTH', `HKDF with ${id} gives at most ${255 * size} bytes.`);
      return derive({ name: 'HKDF', hash: id, salt: own(salt), info: own(info) }, required(params, 'key'), length);
    },
  }),
];
