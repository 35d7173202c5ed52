import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { run } from '@provender/cli';

export const executable = fileURLToPath(new URL('../bin/provender.cjs', import.meta.url));

/** The environment without OpenSSL's variables. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^OPENSSL_|^NODE_EXTRA/.test(name)),
);

/** Splits at spaces outside single quotes. */
export const split = (line) => (line.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^'(.*)'$/s, '$1'));

function collector(isTTY) {
  const chunks = [];
  const write = (bytes, done) => {
    chunks.push(bytes);
    done();
  };
  return { write, isTTY, bytes: () => Buffer.concat(chunks) };
}

const result = (status, stdout, stderr) => ({ status, stdout, text: stdout.toString(), stderr: stderr.toString() });

/** Runs a command line in this process. Unless `prompt` is given, every prompt is declined. */
export async function provender(line, { isTTY, ...options } = {}) {
  const [stdout, stderr] = [collector(isTTY), collector(isTTY)];
  const status = await run(split(line), { stdin: '', env: {}, prompt: () => undefined, stdout, stderr, ...options });
  return result(status, stdout.bytes(), stderr.bytes());
}

function spawned(command, args, { stdin = '', cwd, env }) {
  const options = {
    input: stdin,
    cwd,
    env: { ...cleanEnv, ...env },
    maxBuffer: 2 ** 26,
    detached: true,
    timeout: 100_000,
  };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  return result(status, stdout, stderr);
}

export const openssl = (line, options = {}) => spawned('openssl', split(line), options);

/** Runs the executable, with no terminal. */
export const spawnProvender = (line, options = {}) => spawned(process.execPath, [executable, ...split(line)], options);

/** Runs a script in which `provender` is the executable. */
export const shell = (script, options = {}) =>
  spawned('bash', ['-c', `provender() { "${process.execPath}" "${executable}" "$@"; }\n${script}`], options);
