import { createHash, createHmac } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { LibCtx, Select } from '@provender/core';
import {
  decryptFailed,
  defineAsymCipher,
  defineCipher,
  defineDigest,
  defineKdf,
  defineKem,
  defineKeyExchange,
  defineKeyManager,
  defineMac,
  defineProvider,
  defineRand,
  defineSignature,
  ProvenderError,
  param,
  required,
} from '@provender/core/provider';

export const bytes = (...values) => Uint8Array.from(values);
export const none = bytes();
export const sha256 = (...parts) => new Uint8Array(createHash('sha256').update(Buffer.concat(parts)).digest());
export const hmac = (key, ...parts) => new Uint8Array(createHmac('sha256', key).update(Buffer.concat(parts)).digest());
export const xor = (data, pad) => Uint8Array.from(data, (byte, index) => byte ^ pad[index % pad.length]);
const same = (a, b) => Buffer.compare(a, b) === 0;

/** The error that a call throws. */
export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('the call did not throw');
}

/** A one-shot digest whose output says which one it is. */
export const marker = (names, mark = 0, extras = {}) =>
  defineDigest({ names: names.split(':'), size: 1, digest: () => bytes(mark), ...extras });

export const provider = (name, algorithms = [], extras = {}) => defineProvider({ name, algorithms, ...extras });

/** A context with providers loaded in order, each given as its list of algorithms or its entry point. */
export function contextWith(providers, options = {}) {
  const libctx = new LibCtx(options);
  for (const [name, given] of Object.entries(providers)) {
    libctx.addBuiltin(name, Array.isArray(given) ? provider(name, given) : given).loadSync(name);
  }
  return libctx;
}

/** With `isAsync`, a function reads its arguments only on a later turn of the event loop. */
const timing = (isAsync) => (fn) => (isAsync ? (...args) => setImmediate().then(() => fn(...args)) : fn);

/** One toy algorithm of each symmetric operation. The one-shot functions decline, so both paths run. */
export function symmetricToys(isAsync = false) {
  const late = timing(isAsync);
  const common = { names: ['TOY'], async: isAsync };
  const collector = (finish, chunks = []) => ({
    size: 32,
    update: late((data) => void chunks.push(Uint8Array.from(data))),
    final: late((params) => finish(chunks, params)),
    clone: () => collector(finish, [...chunks]),
  });
  return [
    defineDigest({
      ...common,
      size: 32,
      blockSize: 64,
      params: { salt: param.bytes(), rounds: param.uint({ max: 9 }) },
      create: () =>
        collector((chunks, { salt = none, rounds }) => sha256(salt, rounds ? bytes(rounds) : none, ...chunks)),
    }),
    defineMac({
      ...common,
      params: { custom: param.bytes() },
      create: (key) => collector((chunks, { custom = none }) => hmac(key, custom, ...chunks)),
      compute: late(() => undefined),
    }),
    defineKdf({
      ...common,
      params: { key: param.bytes(), info: param.bytes({ joined: true }) },
      derive: late((length, params) => hmac(required(params, 'key'), params.info ?? none).slice(0, length)),
    }),
    defineCipher({
      ...common,
      keyLength: 4,
      ivLength: 2,
      mode: 'gcm',
      tagLength: 8,
      tagLengths: [4, 8],
      encrypt: late(() => undefined),
      decrypt: late(() => undefined),
      create({ key, iv, encrypting }) {
        const seen = [iv];
        let tag: Uint8Array | undefined;
        return {
          aad: late((data) => seen.push(Uint8Array.from(data))),
          update: late((data) => {
            const output = xor(data, key.subarray(0, 1));
            seen.push(Uint8Array.from(encrypting ? output : data));
            return output;
          }),
          final: late((params) => {
            tag = hmac(key, ...seen).slice(0, params.taglen ?? params.tag?.length ?? 8);
            if (!encrypting && !same(tag, params.tag)) throw decryptFailed();
            return none;
          }),
          getParams: () => ({ tag }),
        };
      },
    }),
    defineRand({
      ...common,
      create(seeds) {
        let state = none;
        const stir = late((...parts) => {
          state = sha256(state, ...parts);
        });
        return {
          instantiate: ({ input = none }) => stir(seeds.getSeed(32, 4, 4, false), input),
          reseed: (entropy) => stir(entropy),
          generate: late((length) => {
            state = sha256(state);
            return state.slice(0, length);
          }),
        };
      },
    }),
  ];
}

/** A toy key type, whose public half is the hash of its private half, and each operation on it. */
export function keyToys({ isAsync = false, sealed = false, log = [], operations = true } = {}) {
  const late = timing(isAsync);
  const common = { names: ['TOY'], async: isAsync };
  const operation = { ...common, params: { label: param.bytes() } };
  const pair = (priv) => ({ priv, pub: sha256(priv) });
  const manager = defineKeyManager({
    ...common,
    keyParams: { priv: param.bytes(), pub: param.bytes() },
    generationParams: { seed: param.bytes() },
    settable: { note: param.text() },
    gettable: { note: param.text() },
    has: (key, selection) => !(selection & Select.privateKey) || key.priv !== undefined,
    describe: ({ note }) => ({ bits: 256, 'security-bits': 128, 'max-size': 32, 'default-digest': 'TOY', note }),
    setParams: (key, values) => Object.assign(key, values),
    generate: late(({ seed = bytes(7) }) => pair(seed)),
    import: late(({ priv, pub }) => {
      log.push(priv ? 'import private' : 'import public');
      return priv ? { ...pair(priv), ...(pub && { pub }) } : { pub };
    }),
    export: late(({ priv, pub }, selection) => {
      if (!(selection & Select.privateKey)) return { pub };
      if (sealed) throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'this key is sealed.');
      return { priv, pub };
    }),
    validate: late(({ priv, pub }) => !priv || same(sha256(priv), pub)),
    destroy(key) {
      log.push('destroy');
      key.priv?.fill(0);
      key.pub.fill(0);
    },
  });
  if (!operations) return [manager];
  const mask = (key, data, { label = none }) => xor(data, sha256(key.pub, label));
  return [
    manager,
    defineSignature({
      ...operation,
      sign: late((key, message, { label = none }) => hmac(key.pub, label, message)),
      verify: late((key, message, signature, { label = none }) => same(signature, hmac(key.pub, label, message))),
    }),
    defineAsymCipher({
      ...operation,
      encrypt: late(mask),
      decrypt: late((key, data, params) => {
        if (data.length === 0) throw decryptFailed();
        return mask(key, data, params);
      }),
    }),
    defineKem({
      ...operation,
      authenticated: true,
      encapsulate: late((key, params, _, sender) => ({
        secret: sender?.pub.slice() ?? bytes(1, 2),
        ciphertext: mask(key, bytes(1, 2), params),
      })),
      decapsulate: late((key, data, params, _, sender) => sender?.pub.slice() ?? mask(key, data, params)),
    }),
    defineKeyExchange({
      ...operation,
      derive: late(({ key, peer }, { label = none }) => sha256(xor(key.pub, peer.pub), label)),
    }),
  ];
}
