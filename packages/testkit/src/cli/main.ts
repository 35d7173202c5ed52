import { describeError } from '../failure.js';
import { evpCommand } from './evp.js';

const usage = `Usage:
  provender-testkit evp [--provider NAME]... [--propquery QUERY] [--config FILE] [--json] FILE...
      Runs files in the format of OpenSSL's evp_test.

Exit status: 0 if all is well, 1 on failures, 2 if the command could not run.`;

const commands = new Map([['evp', evpCommand]]);

/** Runs the command line, and gives its exit status. */
export async function main([name, ...args]: readonly string[]): Promise<number> {
  if ([name, ...args].some((arg) => arg === '--help' || arg === '-h') || name === 'help') {
    console.log(usage);
    return 0;
  }
  const command = commands.get(name);
  if (!command) {
    console.error(name === undefined ? usage : `provender-testkit: no command ${JSON.stringify(name)}.\n\n${usage}`);
    return 2;
  }
  try {
    return await command(args);
  } catch (error) {
    console.error(`provender-testkit: ${describeError(error).replace(/^\w*Error( \[\w+\])?: /, '')}`);
    return 2;
  }
}
