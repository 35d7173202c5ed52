import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { Digest, LibCtx } from '@provender/core';
import { OSSL_provider_init as nodeProvider } from '@provender/provider-node';
import { digestLine } from './io/text.js';

const LARGEST_FILE = 2 ** 20;

/**
 * A fast path for `dgst [-DIGEST] FILE` and `DIGEST FILE` on a small file, where start-up takes nearly all the time. It
 * is bundled by itself, and uses the provider that `auto` would. For any other command line, and on any failure, it
 * returns `false`, and the caller runs the full program.
 */
export function quickDigest([command, ...words]: readonly string[]): boolean {
  const file = words.at(-1) ?? '';
  const flag = command === 'dgst' ? words.slice(0, -1).join(' ') || '-sha256' : words.length === 1 && `-${command}`;
  if (process.env.OPENSSL_CONF || !flag || !flag.startsWith('-') || !/^(?!-|\/dev\/)[ -~]+$/.test(file)) return false;
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > LARGEST_FILE) return false;
    const libctx = new LibCtx().addBuiltin('node', nodeProvider);
    libctx.loadSync('node');
    const digest = Digest.fetch(libctx, flag.slice(1));
    if (digest.isXof) return false;
    writeFileSync(
      1,
      digestLine(
        command === 'dgst' && words.length === 1 ? 'SHA256' : digest.name,
        file,
        digest.digest(readFileSync(file)),
      ),
    );
    return true;
  } catch {
    return false;
  }
}
