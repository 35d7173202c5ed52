import { execFile } from 'node:child_process';

/** How a sample ended. */
export interface SampleResult {
  /** `undefined` if it exited with status 0. */
  readonly failure: string | undefined;
  readonly stderr: string;
}

/** Runs a program with none of the variables that configure OpenSSL or Provender, so that it behaves as it reads. */
export function runSample(command: string, args: readonly string[], cwd: string, input = ''): Promise<SampleResult> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(OPENSSL|PROVENDER)_/.test(name)));
  return new Promise((resolve) => {
    const child = execFile(command, args, { cwd, env, timeout: 120_000, maxBuffer: 2 ** 26 }, (error, _, stderr) =>
      resolve({ failure: error?.message, stderr }),
    );
    // A program that exits without reading its input closes the pipe, and its status tells the rest.
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** Runs source text as an ES module, which finds its imports from `cwd`. */
export function runModule(code: string, cwd: string): Promise<SampleResult> {
  return runSample(process.execPath, ['--input-type=module'], cwd, code);
}
