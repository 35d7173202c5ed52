import type { Invocation } from '../../invocation/invocation.js';
import { lines } from '../../io/text.js';
import { version } from '../../version.js';
import type { Command } from '../command.js';
import { type KeyBenchmark, keyBenchmark, macBenchmark, symmetricBenchmark, type Throughput } from './benchmarks.js';

export const speed: Command = {
  summary: 'Time algorithms, such as sha256, aes-256-gcm, rsa2048, ecdsap256, ecdhx25519, ed25519 or ML-KEM-768',
  operands: '[NAME...]',
  flags: {
    'evp NAME': 'Time this digest or cipher',
    'hmac DIGEST': 'Time HMAC with this digest',
    'cmac CIPHER': 'Time CMAC with this cipher',
    decrypt: 'Time decryption',
    'seconds N': 'Seconds for each figure, by default 3',
    'bytes N': 'Only blocks of this size',
    'misalign N': 'Start blocks this far into their buffer',
    'primes N': 'The number of primes in an RSA key',
    elapsed: 'Divide by the time that passed, not by CPU time',
    mr: 'Print for programs',
  },
  unsupported: {
    multi: 'it runs on one thread',
    async_jobs: 'it runs on one thread',
    mb: 'TLS is outside Provender',
    aead: 'an AEAD is always timed on whole messages',
  },
  run,
};

const BLOCK_SIZES = [16, 64, 256, 1024, 8192, 16_384];
const DEFAULT_SECONDS = 3;
const USUAL = ['md5', 'sha1', 'sha256', 'sha512', 'hmac', 'aes', 'rsa2048', 'ecdsap256', 'ecdhx25519', 'ed25519'];

/** Names that stand for several benchmarks. */
const FAMILIES = new Map([
  ['aes', ['aes-128-cbc', 'aes-192-cbc', 'aes-256-cbc']],
  ['camellia', ['camellia-128-cbc', 'camellia-192-cbc', 'camellia-256-cbc']],
  ['sha', ['sha1', 'sha256', 'sha512']],
  ['des-ede3', ['des-ede3-cbc']],
  ['rsa', ['rsa1024', 'rsa2048', 'rsa3072', 'rsa4096']],
  ['ecdsa', ['ecdsap256', 'ecdsap384', 'ecdsap521']],
  ['ecdh', ['ecdhp256', 'ecdhp384', 'ecdhp521', 'ecdhx25519', 'ecdhx448']],
  ['eddsa', ['ed25519', 'ed448']],
  ['ffdh', ['ffdh2048', 'ffdh3072', 'ffdh4096']],
]);

/** Measures calls per second. The clock is read between batches, which grow until they take a few milliseconds. */
async function rateOf({ args, stderr }: Invocation, what: string, timed: () => unknown): Promise<number> {
  const seconds = args.number('seconds') || DEFAULT_SECONDS;
  const [start, usage] = [performance.now(), process.cpuUsage()];
  let [count, elapsed] = [0, 0];
  for (let batch = 1; elapsed < seconds; elapsed = (performance.now() - start) / 1000) {
    for (let call = 0; call < batch; call++) {
      const result = timed();
      if (result instanceof Promise) await result;
    }
    count += batch;
    if (elapsed < 0.01) batch *= 2;
  }
  const time = args.has('elapsed') ? elapsed : process.cpuUsage(usage).user / 1e6 || elapsed;
  await stderr.write(
    args.has('mr') ? `+R:${count}:${what}:${time.toFixed(6)}\n` : `Doing ${what}: ${count} in ${time.toFixed(2)}s\n`,
  );
  return count / time;
}

async function throughputTable(invocation: Invocation, benchmarks: readonly Throughput[]): Promise<string[]> {
  const { args } = invocation;
  const sizes = args.number('bytes') ? [args.number('bytes') as number] : BLOCK_SIZES;
  const offset = args.number('misalign') ?? 0;
  const rows = args.has('mr')
    ? [`+H:${sizes.join(':')}`]
    : [
        "The 'numbers' are in 1000s of bytes per second processed.",
        `type        ${sizes.map((size) => `${size} bytes`.padStart(13)).join('')}`,
      ];
  for (const [index, { name, on }] of benchmarks.entries()) {
    const rates: number[] = [];
    for (const size of sizes) {
      rates.push(
        size *
          (await rateOf(
            invocation,
            `${name} on ${size} size blocks`,
            on(new Uint8Array(offset + size).subarray(offset)),
          )),
      );
    }
    const cells = rates.map((rate) =>
      args.has('mr') ? `:${rate.toFixed(2)}` : ` ${(rate / 1000).toFixed(2).padStart(11)}k`,
    );
    rows.push((args.has('mr') ? `+F:${index}:${name}` : name.padEnd(13)) + cells.join(''));
  }
  return rows;
}

async function keyTable(invocation: Invocation, { name, calls }: KeyBenchmark): Promise<string[]> {
  const verbs = Object.keys(calls);
  const rates: number[] = [];
  for (const verb of verbs) rates.push(await rateOf(invocation, `${name} ${verb}`, calls[verb]));
  if (invocation.args.has('mr')) return [`+K:${name}:${rates.map((rate) => rate.toFixed(2)).join(':')}`];
  const row = (title: string, cells: string[]): string =>
    title.padEnd(18) + cells.map((cell) => cell.padStart(11)).join('');
  return [
    row('', [...verbs, ...verbs.map((verb) => `${verb}/s`)]),
    row(name, [...rates.map((rate) => `${(1 / rate).toFixed(6)}s`), ...rates.map((rate) => rate.toFixed(1))]),
  ];
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const named = args.operands.length > 0 || args.has('evp', 'hmac', 'cmac') ? args.operands : USUAL;
  const [throughputs, keys]: [Throughput[], KeyBenchmark[]] = [[], []];
  for (const name of [...named.flatMap((each) => FAMILIES.get(each) ?? each), ...args.all('evp')]) {
    const key = await keyBenchmark(invocation, name);
    if (key) keys.push(key);
    else
      throughputs.push(
        await (name === 'hmac' ? macBenchmark(invocation, name, 'sha256') : symmetricBenchmark(invocation, name)),
      );
  }
  for (const kind of ['hmac', 'cmac'] as const)
    for (const base of args.all(kind)) throughputs.push(await macBenchmark(invocation, kind, base));
  const rows = args.has('mr') ? [] : [`version: ${version}`];
  if (throughputs.length > 0) rows.push(...(await throughputTable(invocation, throughputs)));
  for (const key of keys) rows.push(...(await keyTable(invocation, key)));
  await invocation.stdout.write(lines(rows));
}
