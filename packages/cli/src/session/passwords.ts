import { isProvenderError, type PassphraseRequest, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { readChunks } from '../io/descriptors.js';
import { usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import type { Session } from './session.js';

/** OpenSSL reads no more of a line, and both must derive the same key. */
export const LONGEST_PASSWORD = 1023;

/** Gives a password, and asks for it if no flag did. */
export type Password = (request: PassphraseRequest) => Promise<Uint8Array>;

function openSource(session: Session, flag: string, kind: string, rest: string): Input {
  if (kind === 'file') return session.openFile(rest);
  if (kind === 'stdin' || (kind === 'fd' && rest === '0')) return session.stdin;
  // One byte at a time leaves the next line for whoever else has the descriptor.
  if (kind === 'fd' && /^\d{1,9}$/.test(rest)) return new Input(`descriptor ${rest}`, readChunks(Number(rest), 1));
  throw usageError(`-${flag} takes pass:TEXT, env:VARIABLE, file:PATH, fd:NUMBER or stdin.`);
}

/** Reads a source of openssl-passphrase-options(1). One that is named twice gives its first line and then its second. */
export async function readPassword(session: Session, flag: string, source: string): Promise<Uint8Array> {
  const [, kind = source === 'stdin' ? source : '', rest = ''] = /^(pass|env|file|fd):(.*)$/s.exec(source) ?? [];
  if (kind === 'pass') return session.secret(Buffer.from(rest));
  if (kind === 'env') {
    const value = session.surroundings.env[rest];
    if (typeof value === 'string') return session.secret(Buffer.from(value));
    throw usageError(`-${flag}: the environment variable ${quote(rest)} is not set.`);
  }
  const input = session.passwordSources.get(source) ?? openSource(session, flag, kind, rest);
  session.passwordSources.set(source, input);
  const line = await input.line(LONGEST_PASSWORD);
  if (line) return session.secret(line);
  throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', `-${flag}: ${input.name} has no line to read a password from.`);
}

/** With no terminal, OpenSSL reads its answers from standard input. */
async function answerFromStdin(session: Session, { verify }: PassphraseRequest): Promise<Uint8Array | undefined> {
  if (session.readsStdin) return undefined;
  const answer = await session.stdin.line(LONGEST_PASSWORD);
  if (!answer || !verify || (await session.stdin.line(LONGEST_PASSWORD))?.equals(answer)) return answer;
  throw new ProvenderError('ERR_PASSPHRASE_WRONG', 'the two pass phrases on standard input are not the same.');
}

export async function askPassword(session: Session, flag: string, request: PassphraseRequest): Promise<Uint8Array> {
  let answer: string | Uint8Array | undefined;
  try {
    answer = await session.surroundings.prompt(request);
  } catch (error) {
    if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
    answer = await answerFromStdin(session, request);
  }
  if (answer !== undefined) return session.secret(Buffer.from(answer));
  const message = `a pass phrase is needed for ${request.info}, and none was typed. Give it with -${flag}.`;
  throw new ProvenderError('ERR_PASSPHRASE_REQUIRED', message);
}

/** Reads a flag's source now, as OpenSSL does. Without the flag it prompts, once, when the password is first needed. */
export async function passwordFrom(session: Session, flag: string): Promise<Password> {
  const source = session.args.text(flag);
  let known = source === undefined ? undefined : await readPassword(session, flag, source);
  return async (request) => {
    known ??= await askPassword(session, flag, request);
    return known;
  };
}
