import { isProvenderError, type PassphraseRequest, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { readChunks } from '../io/descriptors.js';
import { usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import type { Invocation } from './invocation.js';

/** OpenSSL cuts a password's line at this length. We must too, to derive the same key. */
export const LONGEST_PASSWORD = 1023;

/** Resolves to a password, prompting for it if no flag supplied one. */
export type Password = (request: PassphraseRequest) => Promise<Uint8Array>;

function openSource(invocation: Invocation, flag: string, kind: string, rest: string): Input {
  if (kind === 'file') return invocation.openFile(rest);
  if (kind === 'stdin' || (kind === 'fd' && rest === '0')) return invocation.stdin;
  // Reading one byte at a time leaves the following lines for other readers of the descriptor.
  if (kind === 'fd' && /^\d{1,9}$/.test(rest)) return new Input(`descriptor ${rest}`, readChunks(Number(rest), 1));
  throw usageError(`-${flag} takes pass:TEXT, env:VARIABLE, file:PATH, fd:NUMBER or stdin.`);
}

/**
 * Reads a password from a source of openssl-passphrase-options(1). A source that is named twice supplies its first line
 * and then its second.
 */
export async function readPassword(invocation: Invocation, flag: string, source: string): Promise<Uint8Array> {
  const [, kind = source === 'stdin' ? source : '', rest = ''] = /^(pass|env|file|fd):(.*)$/s.exec(source) ?? [];
  if (kind === 'pass') return invocation.secret(Buffer.from(rest));
  if (kind === 'env') {
    const value = invocation.io.env[rest];
    if (typeof value === 'string') return invocation.secret(Buffer.from(value));
    throw usageError(`-${flag}: the environment variable ${quote(rest)} is not set.`);
  }
  const input = invocation.passwordSources.get(source) ?? openSource(invocation, flag, kind, rest);
  invocation.passwordSources.set(source, input);
  const line = await input.line(LONGEST_PASSWORD);
  if (line) return invocation.secret(line);
  throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', `-${flag}: ${input.name} has no line to read a password from.`);
}

/** With no terminal, OpenSSL reads its answers from standard input. */
async function answerFromStdin(invocation: Invocation, { verify }: PassphraseRequest): Promise<Uint8Array | undefined> {
  if (invocation.readsStdin) return undefined;
  const answer = await invocation.stdin.line(LONGEST_PASSWORD);
  if (!answer || !verify || (await invocation.stdin.line(LONGEST_PASSWORD))?.equals(answer)) return answer;
  throw new ProvenderError('ERR_PASSPHRASE_WRONG', 'the two pass phrases on standard input are not the same.');
}

export async function askPassword(
  invocation: Invocation,
  flag: string,
  request: PassphraseRequest,
): Promise<Uint8Array> {
  let answer: string | Uint8Array | undefined;
  try {
    answer = await invocation.io.prompt(request);
  } catch (error) {
    if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
    answer = await answerFromStdin(invocation, request);
  }
  if (answer !== undefined) return invocation.secret(Buffer.from(answer));
  const message = `a pass phrase is needed for ${request.info}, and none was typed. Give it with -${flag}.`;
  throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', message);
}

/** Reads a flag's source now, as OpenSSL does. Without the flag it prompts, once, when the password is first needed. */
export async function passwordFrom(invocation: Invocation, flag: string): Promise<Password> {
  const source = invocation.args.text(flag);
  let known = source === undefined ? undefined : await readPassword(invocation, flag, source);
  return async (request) => {
    known ??= await askPassword(invocation, flag, request);
    return known;
  };
}
