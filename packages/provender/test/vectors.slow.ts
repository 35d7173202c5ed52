import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { outsideFolder, run } from '../../../tools/src/testing/outside.js';

const vectors = outsideFolder('PROVENDER_VECTORS');
const testkit = fileURLToPath(new URL('../../testkit/bin/provender-testkit.js', import.meta.url));

function evp(providers, isWanted) {
  const files = readdirSync(join(vectors, 'evp'))
    .filter(isWanted)
    .map((name) => join(vectors, 'evp', name));
  const flags = providers.flatMap((name) => ['--provider', name]);
  return JSON.parse(run(process.execPath, [testkit, 'evp', '--json', ...flags, ...files]).toString());
}

// No fast provider has these, so `auto` adds nothing to the default provider's own run.
const isRouted = (name) => !/ml_dsa|slh_dsa/.test(name);

describe.skipIf(!vectors)("OpenSSL's vectors", () => {
  test('pass on provider-node alone', () => {
    const { passed, failed } = evp(['node', 'encoder'], isRouted);
    expect(failed).toBe(0);
    expect(passed).toBeGreaterThan(850);
  });

  test('pass through auto', () => {
    const { passed, failed } = evp(['provender/auto', 'default', 'node', 'legacy'], isRouted);
    expect(failed).toBe(0);
    expect(passed).toBeGreaterThan(7500);
  });
});
