import * as crypto from 'node:crypto';
import { ProvenderError } from '@provender/core';
import {
  decryptFailed,
  defineAsymCipher,
  defineCipher,
  defineDecoder,
  defineDigest,
  defineEncoder,
  defineKdf,
  defineKem,
  defineKeyExchange,
  defineKeyManager,
  defineMac,
  defineProvider,
  defineRand,
  defineSignature,
  param,
  required,
  Select,
} from '@provender/core/provider';

// Small sound algorithms on node:crypto. Each takes the changes that break it.
export const providerOf = (algorithms, rest = {}) =>
  defineProvider({ name: 'gallery', algorithms: [algorithms].flat(), ...rest });
const copy = (bytes) => new Uint8Array(bytes);
export const sha256 = (...parts) => copy(crypto.createHash('sha256').update(Buffer.concat(parts)).digest());
const hmac = (key, data) => copy(crypto.createHmac('sha256', key).update(data).digest());
const same = (a, b) => Buffer.compare(a, b) === 0;

/** A state that keeps its input until the end. */
function collecting(final, changes = {}, chunks: Uint8Array[] = []) {
  return {
    chunks,
    update: (bytes) => void chunks.push(copy(bytes)),
    final: () => final(Buffer.concat(chunks)),
    clone: () => collecting(final, changes, [...chunks]),
    ...changes,
  };
}

export const digest = (state = {}, spec = {}) =>
  defineDigest({ names: ['SHA256'], size: 32, blockSize: 64, create: () => collecting(sha256, state), ...spec });

/** A digest written as a bare table, by function ID. `undefined` removes a function. */
export function rawDigest(changes = {}) {
  const functions = {
    1: () => ({ chunks: [] }),
    2: (ctx) => void ctx.chunks.splice(0),
    3: (ctx, bytes) => void ctx.chunks.push(copy(bytes)),
    4: (ctx) => sha256(...ctx.chunks),
    6: () => {},
    8(request) {
      for (const wanted of request) if (wanted.key === 'size') wanted.data = 32;
    },
    ...changes,
  };
  const dispatch = Object.entries(functions).flatMap(([id, fn]) => (fn ? [[Number(id), fn]] : []));
  const algorithms = [{ names: 'RAW', dispatch }];
  return () => ({ provctx: {}, dispatch: [[1027, (_, operation) => (operation === 1 ? { algorithms } : undefined)]] });
}

export const mac = (compute = hmac) =>
  defineMac({
    names: ['TOY-MAC'],
    create(key) {
      const own = copy(key);
      return collecting((message) => compute(own, message), { size: 32 });
    },
  });

const stretch = (length, { material, rounds }) => copy(crypto.pbkdf2Sync(material, 'salt', rounds, length, 'sha256'));

/** A KDF whose params have names that the kit does not know. */
export const kdf = (change = (length, params) => stretch(length, params)) =>
  defineKdf({
    names: ['TOY-KDF'],
    params: { material: param.bytes({ min: 32 }), rounds: param.uint({ min: 1 }) },
    derive: (length, params) =>
      change(length, { material: required(params, 'material'), rounds: required(params, 'rounds') }),
  });

export const rand = (generate = (length) => copy(crypto.randomBytes(length))) =>
  defineRand({ names: ['TOY-RAND'], create: () => ({ generate }) });

/** AES-CTR, then an HMAC of the IV, the associated data and the ciphertext. */
export const aead = ({ holds = same, coversAad = true, decrypts = true } = {}, spec = {}) =>
  defineCipher({
    names: ['TOY-AEAD'],
    keyLength: 16,
    ivLength: 16,
    tagLength: 32,
    create({ key, iv, encrypting }) {
      const stream = crypto.createCipheriv('aes-128-ctr', key, iv);
      const tagger = crypto.createHmac('sha256', key).update(iv);
      let tag: Uint8Array | undefined;
      return {
        aad: (bytes) => void (coversAad && tagger.update(bytes)),
        update(bytes) {
          const output = copy(encrypting || decrypts ? stream.update(bytes) : bytes);
          tagger.update(encrypting ? output : bytes);
          return output;
        },
        final(params) {
          tag = tagger.digest();
          if (!encrypting && !holds(tag, params.tag)) throw decryptFailed();
          return new Uint8Array(0);
        },
        getParams: () => ({ tag }),
      };
    },
    ...spec,
  });

/** A key type with no security at all: its operations need only the public half, which is a hash of the private one. */
export const keyType = (changes = {}) =>
  defineKeyManager<{ priv?: Uint8Array; pub: Uint8Array }>({
    names: ['TOY'],
    keyParams: { priv: param.bytes(), pub: param.bytes() },
    has: (key, selection) => !(selection & Select.privateKey) || key.priv !== undefined,
    describe: () => ({ bits: 256, 'max-size': 64 }),
    generate() {
      const priv = copy(crypto.randomBytes(32));
      return { priv, pub: sha256(priv) };
    },
    import: ({ priv, pub }) => ({ priv, pub }) as never,
    export: ({ priv, pub }, selection) => ({
      pub: copy(pub),
      priv: selection & Select.privateKey && priv ? copy(priv) : undefined,
    }),
    ...changes,
  });

export const keptOnDevice = {
  export({ pub }, selection) {
    if (selection & Select.privateKey)
      throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'the key stays on the device.');
    return { pub: copy(pub) };
  },
};

const names = ['TOY'];
type Toy = { pub: Uint8Array };

export const signature = (changes = {}) =>
  defineSignature<Toy>({
    names,
    sign: (key, message) => hmac(key.pub, message),
    verify: (key, message, given) => same(hmac(key.pub, message), given),
    ...changes,
  });

export const exchange = (combine = (own, theirs) => sha256(...[own, theirs].sort(Buffer.compare))) =>
  defineKeyExchange<Toy>({ names, derive: ({ key, peer }) => combine(key.pub, peer?.pub) });

const mask = (key, bytes) => bytes.map((byte, at) => byte ^ key.pub[at % 32]);
export const asymCipher = (changes = {}) => defineAsymCipher<Toy>({ names, encrypt: mask, decrypt: mask, ...changes });

export const kem = (draw = () => copy(crypto.randomBytes(32))) =>
  defineKem<Toy>({
    names,
    encapsulate(key) {
      const ciphertext = draw();
      return { ciphertext, secret: hmac(key.pub, ciphertext) };
    },
    decapsulate: (key, ciphertext) => hmac(key.pub, ciphertext),
  });

export const encoder = (write = ({ pub }) => pub) =>
  defineEncoder({
    names,
    output: 'toy-file',
    parts: ['public'],
    encodeKey: (key) => copy(Buffer.concat([Buffer.from('TOY!'), write(key as never)])),
  });

const readToy = (data) =>
  data.length === 36 && Buffer.from(data).toString('latin1').startsWith('TOY!') ? data.subarray(4) : undefined;

export const decoder = (read = readToy) =>
  defineDecoder({
    names,
    input: 'toy-file',
    parts: ['public'],
    decode({ data }) {
      const pub = read(data);
      return (
        pub && { kind: 'key', dataType: 'TOY', part: 'public', params: [{ key: 'pub', type: 5, data: copy(pub) }] }
      );
    },
  });
