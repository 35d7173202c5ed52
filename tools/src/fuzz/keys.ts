import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { OSSL_provider_init as legacyProvider } from '@provender/provider-legacy';
import { createLibCtx, type EncodeOptions, Key, LibCtx, type Limits, Store } from 'provender';
import { seeded } from '../testing/data.js';
import { type Random, weighted } from './random.js';
import { isUnintended } from './run.js';
import type { Target } from './target.js';

export const PASSPHRASE = 'fuzz';

/** Limits that are low enough for any slow input to be a real finding. */
const LIMITS: Partial<Limits> = { modulusBits: 2048, kdfIterations: 64, kdfMemory: 65_536, bcryptRounds: 1 };

/** Each row: how often it is chosen, then what to generate. Keys are small, and the costly kinds are rare. */
const KEYS = [
  [60, 'RSA', { bits: 512 }],
  [6, 'RSA', { bits: 1024, primes: 3 }],
  [12, 'RSA-PSS', { bits: 512, digest: 'SHA256', 'mgf1-digest': 'SHA224', saltlen: 8 }],
  [12, 'DSA', { pbits: 512, qbits: 160, type: 'fips186_2' }],
  [4, 'DHX', { pbits: 512, qbits: 160, type: 'fips186_2' }],
  [1, 'DH', { group: 'modp_1536', priv_len: 200 }],
  [12, 'EC', { group: 'P-256' }],
  [4, 'EC', { group: 'secp112r1', 'point-format': 'compressed' }],
  [4, 'EC', { group: 'secp112r1', encoding: 'explicit' }],
  [1, 'SM2', {}],
  [8, 'ED25519', {}],
  [4, 'X25519', {}],
  [1, 'ED448', {}],
  [1, 'ML-KEM-512', {}],
  [1, 'ML-DSA-44', {}],
  [1, 'SLH-DSA-SHA2-128f', {}],
] as const;

const OUTPUTS: readonly EncodeOptions[] = [
  ...['PEM', 'DER', 'JWK', 'OpenSSH', 'MSBLOB', 'XML', 'COSE', 'TEXT'].map((output) => ({ output })),
  ...['DER', 'RFC4716'].map((output) => ({ output, selection: 'public' as const })),
  { output: 'DER', structure: 'type-specific' },
];

function portableContext(): LibCtx {
  const libctx = new LibCtx({ limits: LIMITS });
  const providers = { default: defaultProvider, encoder: encoderProvider, legacy: legacyProvider };
  for (const [name, init] of Object.entries(providers)) libctx.addBuiltin(name, init).loadSync(name);
  return libctx;
}

/** Returns the result of a call, or `undefined` if it throws a coded error. */
function unlessRefused<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (isUnintended(error)) throw error;
    return undefined;
  }
}

/** Keys of every type. The seed determines them, and the salts of the files that they are written to. */
export class SampleKeys {
  readonly libctx: LibCtx = portableContext();
  readonly #keys: readonly (readonly [number, Key])[];

  constructor(seed: number) {
    this.libctx.hooks.random = seeded(seed).bytes;
    this.#keys = KEYS.map(([weight, type, params]) => [weight, Key.generate(this.libctx, type, params)]);
  }

  /** Returns a weighted list of what `make` returns for each key. Keys that it refuses are left out. */
  map<T>(make: (key: Key) => T): T[] {
    const made = this.#keys.map(([weight, key]) => [weight, unlessRefused(() => make(key))] as const);
    const list = weighted(made).filter((each) => each !== undefined);
    if (list.length === 0) throw new Error(`No sample key suits ${make}.`);
    return list;
  }

  /** A weighted list of files. */
  encoded(...formats: EncodeOptions[]): Uint8Array[] {
    return formats.flatMap((options) => this.map((key) => key.encode(options)));
  }
}

/** Runs operations on a key that was decoded. None of them may crash. */
function use(key: Key, random: Random): void {
  try {
    unlessRefused(() => key.bits);
    unlessRefused(() => key.export());
    unlessRefused(() => key.encode(random.pick(OUTPUTS)));
    if (!random.oneIn(200)) return;
    const message = new Uint8Array(8);
    unlessRefused(() => key.getParams());
    unlessRefused(() => key.validate({ quick: true }));
    unlessRefused(() => key.verify(message, unlessRefused(() => key.sign(message)) ?? new Uint8Array(key.maxSize)));
  } finally {
    key.dispose();
  }
}

/** A target that reads its inputs as an application does: in any format, with and without the platform's provider. */
export function keyTarget(make: Target['make']): Target {
  const standard = createLibCtx({ limits: LIMITS }).addBuiltin('legacy', legacyProvider);
  standard.loadSync('legacy');
  const contexts = [portableContext(), standard];
  return {
    make,
    feed(input, random) {
      const libctx = random.pick(contexts);
      const options = { passphrase: PASSPHRASE, strict: random.oneIn(16) };
      if (random.oneIn(32)) return use(Key.decode(libctx, input, { selection: 'public' }), random);
      if (!random.oneIn(8)) return use(Key.decode(libctx, input, options), random);
      for (const entry of Store.attach(libctx, input, options)) if ('key' in entry) use(entry.key, random);
    },
  };
}
