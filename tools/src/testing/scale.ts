import { writePem } from '@provender/asn1';
import { defineDigest, defineProvider } from '@provender/core/provider';
import { createLibCtx, Digest, Key, LibCtx, parseConfig, Store } from 'provender';
import { certificateFor } from './certificate.js';

/** A job that can be made larger. */
export interface ScalingJob {
  readonly what: string;
  /** Ten times the usual size. */
  readonly size: number;
  /** Returns a function that does the job and returns the number of correct results. */
  prepare(size: number): () => number;
}

function bundle(size: number): () => number {
  const libctx = createLibCtx();
  const publicKey = Key.generate(libctx, 'RSA', { bits: 2048 }).encode({ output: 'DER', selection: 'public' });
  const certificates = Array.from({ length: size }, (_, serial) => Buffer.from(certificateFor(publicKey, serial)));
  const text = certificates.map((bytes, serial) => `# Root ${serial}\n${writePem('CERTIFICATE', bytes)}`).join('\n');
  return () =>
    [...Store.attach(libctx, text)].filter((entry, at) => 'der' in entry && certificates[at].equals(entry.der)).length;
}

function providers(size: number): () => number {
  const inits = Array.from({ length: size }, (_, id) => {
    const digest = defineDigest({ names: [`D${id}`], size: 1, digest: () => Uint8Array.of(id) });
    return defineProvider({ name: `p${id}`, version: '1', algorithms: [digest] });
  });
  return () => {
    const libctx = new LibCtx();
    for (const [id, init] of inits.entries()) libctx.addBuiltin(`p${id}`, init).loadSync(`p${id}`);
    const { length } = inits.filter((_, id) => Digest.fetch(libctx, `D${id}`).digest(new Uint8Array(0))[0] === id);
    libctx.dispose();
    return length;
  };
}

function config(size: number): () => number {
  const lines = Array.from({ length: size }, (_, at) => ({ section: `s${Math.floor(at / 20)}`, name: `k${at}` }));
  const text = `base = /etc\n${lines.map(({ section, name }) => `${section}::${name} = $base/${name}\n`).join('')}`;
  return () => {
    const parsed = parseConfig(text);
    return lines.filter(({ section, name }) => parsed.get(section, name) === `/etc/${name}`).length;
  };
}

/** Jobs whose results the tests check, and whose growth in time the benchmark checks. */
export const scalingJobs: readonly ScalingJob[] = [
  { what: 'certificates in a bundle', size: 1500, prepare: bundle },
  { what: 'providers, each loaded and used', size: 100, prepare: providers },
  { what: 'lines of config', size: 10_000, prepare: config },
];
