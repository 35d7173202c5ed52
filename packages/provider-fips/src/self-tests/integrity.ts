import { type LibCtx, Mac } from '@provender/core';
import { type CoreFunctions, encodeHex, ProvenderError, timingSafeEqual } from '@provender/core/provider';
import type { ModuleConfig } from '../config.js';
import { MAC_KEY, SEAL_PREFIX } from '../settings.js';
import { hexConstant } from './known-answer.js';
import { corrupted, type TestRunner } from './runner.js';

const SEAL_LENGTH = SEAL_PREFIX.length + 64 + 1;

function unreadable(details: { cause?: unknown }): ProvenderError {
  return new ProvenderError(
    'ERR_SELF_TEST_FAILED',
    'the FIPS module cannot read its own file, so it cannot check its integrity. Load it from a file, or waive the ' +
      "check with libctx.load('fips', { params: { 'integrity-check': 0 } }).",
    details,
  );
}

/** The module's own bytes. */
export function readModule(core: CoreFunctions, filename: string | undefined): Uint8Array {
  if (filename === undefined) throw unreadable({});
  try {
    const bio = core.bioNewFile(filename);
    const bytes = core.bioReadEx(bio, Number.MAX_SAFE_INTEGER);
    core.bioFree(bio);
    return bytes;
  } catch (cause) {
    throw unreadable({ cause });
  }
}

/** Checks the whole file against the config's "module-mac" or, if there is none, against the file's own last line. */
export function checkIntegrity(runner: TestRunner, libctx: LibCtx, config: ModuleConfig, file: Uint8Array): void {
  const hmac = Mac.fetch(libctx, 'HMAC');
  const meaning = config.mac
    ? 'the file does not have the "module-mac" of the config. After an upgrade, run fipsinstall again'
    : 'the file has changed since it was built. Install it again';
  runner.run({ type: 'Module_Integrity', name: 'HMAC', meaning }, (isCorrupt) => {
    const macOf = (key: Uint8Array, bytes: Uint8Array): Uint8Array =>
      corrupted(hmac.compute(key, bytes, { digest: 'SHA2-256' }), isCorrupt);
    if (config.mac) return timingSafeEqual(macOf(config.macKey, file), config.mac);
    const seal = `${SEAL_PREFIX}${encodeHex(macOf(hexConstant(MAC_KEY), file.subarray(0, -SEAL_LENGTH)))}\n`;
    return timingSafeEqual(new TextEncoder().encode(seal), file.subarray(-SEAL_LENGTH));
  });
}
