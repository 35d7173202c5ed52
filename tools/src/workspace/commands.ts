import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { checkout, readManifest } from './packages.js';

/** How a command ended. */
export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  /** Standard output and standard error together, for an error message. */
  readonly output: string;
}

/** Runs a command with no input. */
export function attempt(command: string, args: readonly string[], cwd: string): Outcome {
  // On Windows, npm and pnpm are batch files, which only a shell can start.
  const shell = process.platform === 'win32';
  const words = shell ? args.map((word) => `"${word}"`) : args;
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    shell,
    encoding: 'utf8',
    input: '',
    maxBuffer: 2 ** 28,
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
  });
  return { ok: status === 0, stdout: stdout ?? '', output: error?.message ?? stdout + stderr };
}

/** Runs a command that must succeed, and returns its standard output. */
export function execute(command: string, args: readonly string[], cwd: string): string {
  const { ok, stdout, output } = attempt(command, args, cwd);
  if (!ok) throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${output}`);
  return stdout;
}

let hasPnpm: boolean | undefined;

/** Runs the repository's version of pnpm, through npx where that is not the installed one. */
export function pnpm(args: readonly string[], cwd: string): string {
  const wanted = readManifest(checkout).packageManager ?? 'pnpm';
  hasPnpm ??= `pnpm@${attempt('pnpm', ['--version'], cwd).stdout.trim()}` === wanted;
  return hasPnpm ? execute('pnpm', args, cwd) : execute('npx', ['--yes', wanted, ...args], cwd);
}

/**
 * Resolves a path from the command line. pnpm runs scripts in the repository's root, and names the user's folder in
 * INIT_CWD.
 */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? '', path);
}

/** Ends the program with a message. */
export function fail(message: string): never {
  console.error(message);
  process.exit(1);
}
