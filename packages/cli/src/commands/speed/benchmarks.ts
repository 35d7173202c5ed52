import { Cipher, Digest, Key, Mac, type ParamsInput, randomBytes } from '@provender/core';
import type { Invocation } from '../../invocation/invocation.js';
import { algorithmParams } from '../../invocation/params.js';

type TimedCall = () => unknown;

/** An algorithm that is timed on blocks of several sizes. */
export interface Throughput {
  readonly name: string;
  on(block: Uint8Array): TimedCall;
}

/** The operations of one key, by name. */
export interface KeyBenchmark {
  readonly name: string;
  readonly calls: Readonly<Record<string, TimedCall>>;
}

const HASH_SIZED_MESSAGE = 20;

export async function macBenchmark(invocation: Invocation, kind: 'hmac' | 'cmac', base: string): Promise<Throughput> {
  const mac = await invocation.fetch(Mac, kind);
  const key = randomBytes(mac.libctx, kind === 'cmac' ? (await invocation.fetch(Cipher, base)).keyLength : 32);
  const params = algorithmParams(invocation, mac, [`${kind === 'cmac' ? 'cipher' : 'digest'}:${base}`]);
  const compute = mac.isAsync ? 'computeAsync' : 'compute';
  return { name: `${kind}(${base})`, on: (block) => () => mac[compute](key, block, params) };
}

export async function symmetricBenchmark(invocation: Invocation, name: string): Promise<Throughput> {
  const libctx = await invocation.context();
  if (libctx.offers(Cipher, name).length === 0) {
    const digest = await invocation.fetch(Digest, name);
    const params = digest.isXof ? { xoflen: 32 } : undefined;
    const hash = digest.isAsync ? 'digestAsync' : 'digest';
    return { name, on: (block) => () => digest[hash](block, params) };
  }
  const cipher = await invocation.fetch(Cipher, name);
  const key = randomBytes(libctx, cipher.keyLength);
  const iv = cipher.ivLength > 0 ? randomBytes(libctx, cipher.ivLength) : undefined;
  const decrypts = invocation.args.has('decrypt');
  // These modes take a message whole. The others are timed on one endless stream, as OpenSSL times them.
  if (cipher.isAsync || cipher.isAead || cipher.mode === 'xts' || cipher.mode === 'wrap') {
    const [seal, open] = cipher.isAsync
      ? (['encryptAsync', 'decryptAsync'] as const)
      : (['encrypt', 'decrypt'] as const);
    return {
      name,
      on(block) {
        if (!decrypts) return () => cipher[seal](key, iv, block);
        const sealed = cipher[seal](key, iv, block);
        if (sealed instanceof Uint8Array) return () => cipher[open](key, iv, sealed);
        return async () => cipher[open](key, iv, await sealed);
      },
    };
  }
  const ctx = invocation.own(cipher.newCtx(decrypts ? 'decrypt' : 'encrypt', key, iv));
  return { name, on: (block) => () => ctx.update(block) };
}

/** OpenSSL's names for key benchmarks, the key that each needs, and what is done with it. */
const KEY_BENCHMARKS: readonly [
  RegExp,
  (size: string) => [type: string, params?: ParamsInput],
  'sign' | 'derive' | 'encapsulate',
][] = [
  [/^rsa(\d+)$/, (bits) => ['RSA', { bits: Number(bits) }], 'sign'],
  [/^ecdsap(\d+)$/, (bits) => ['EC', { group: `P-${bits}` }], 'sign'],
  [/^ecdhp(\d+)$/, (bits) => ['EC', { group: `P-${bits}` }], 'derive'],
  [/^ecdh(x25519|x448)$/, (type) => [type], 'derive'],
  [/^(ffdh\d+)$/, (group) => ['DH', { group: group.replace('ffdh', 'ffdhe') }], 'derive'],
  [/^(ed25519|ed448|ml-dsa-.*|slh-dsa-.*)$/i, (type) => [type], 'sign'],
  [/^(ml-kem-.*)$/i, (type) => [type], 'encapsulate'],
];

/** Generates the key for a benchmark. Resolves to `undefined` if the name is not that of a key benchmark. */
export async function keyBenchmark(invocation: Invocation, name: string): Promise<KeyBenchmark | undefined> {
  const [pattern, describe, use] = KEY_BENCHMARKS.find(([each]) => each.test(name)) ?? [];
  if (!pattern || !describe) return undefined;
  const [type, given] = describe(name.replace(pattern, '$1'));
  const params = type === 'RSA' ? { ...given, primes: invocation.args.number('primes') } : given;
  const libctx = await invocation.context();
  const { query } = invocation;
  const generate = async (): Promise<Key> => invocation.own(await Key.generateAsync(libctx, type, params, query));
  const key = await generate();
  if (use === 'derive') {
    const peer = await generate();
    return { name, calls: { derive: () => key.deriveAsync(peer, undefined, query) } };
  }
  if (use === 'encapsulate') {
    const { ciphertext } = await key.encapsulateAsync(undefined, query);
    return {
      name,
      calls: {
        encaps: () => key.encapsulateAsync(undefined, query),
        decaps: () => key.decapsulateAsync(ciphertext, undefined, query),
      },
    };
  }
  const message = new Uint8Array(HASH_SIZED_MESSAGE);
  const signature = await key.signAsync(message, undefined, query);
  return {
    name,
    calls: {
      sign: () => key.signAsync(message, undefined, query),
      verify: () => key.verifyAsync(message, signature, undefined, query),
    },
  };
}
