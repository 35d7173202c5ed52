import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasTool, scratchFolder } from '../../../tools/src/testing/outside.js';

const program = join(scratchFolder(), 'prompt.mjs');
writeFileSync(
  program,
  `import { terminalPassphrase } from '${new URL('../dist/terminal/index.js', import.meta.url)}';
  try {
    const typed = terminalPassphrase({ info: 'the key', verify: true });
    console.log(typed ? Buffer.from(typed).toString('hex') : 'declined');
  } catch (error) {
    console.log(error.code);
  }`,
);

/** Runs a command, types an answer at each prompt, and gives all that was shown. */
function converse(command, args, answers = []) {
  const child = spawn(command, args, { detached: true });
  let shown = '';
  child.stdout.on('data', (chunk) => {
    shown += chunk;
    if (shown.endsWith(':')) child.stdin.write(answers.shift());
  });
  return new Promise((resolve) =>
    child.on('close', (status) => resolve({ status, shown: shown.replaceAll('\r', '') })),
  );
}

describe.skipIf(!hasTool('script'))('the terminal prompt', () => {
  const inTerminal = (...answers) =>
    converse('script', ['-qec', `exec '${process.execPath}' '${program}'`, '/dev/null'], answers);
  const [prompt, again] = ['Enter pass phrase for the key:\n', 'Verifying - Enter pass phrase for the key:\n'];

  test.each([
    [['wrong\x15aé\x7fb\r', 'ab\r'], `${prompt}${again}6162\n`, 0],
    [['\x17a wrong-wörd  \x17b\r', 'a b\r'], `${prompt}${again}612062\n`, 0],
    [['a\r', 'b\r'], `${prompt}${again}ERR_PASSPHRASE_WRONG\n`, 0],
    [['\x04'], `${prompt}declined\n`, 0],
    [['a\x03'], prompt, 130],
  ])('shows nothing of %j', async (answers, shown, status) => {
    expect(await inTerminal(...answers)).toEqual({ shown, status });
  });

  test('says so when there is no terminal', async () => {
    expect((await converse(process.execPath, [program])).shown).toBe('ERR_PASSPHRASE_REQUIRED\n');
  });
});
