import type { LibCtx } from '@provender/core';
import { checkLimit, quote } from '@provender/core/provider';
import { isProbablePrime, randomBits, smallFactor } from '@provender/rules/integers';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { withElapsedTime } from '../io/progress.js';
import { platformPrime } from '../keys/primes.js';
import type { Command } from './command.js';

export const prime: Command = {
  summary: 'Test numbers for primality, or generate a prime',
  operands: '[NUMBER...]',
  flags: {
    hex: 'The numbers are in hex, not decimal',
    generate: 'Generate a prime',
    'bits N': 'Its size',
    safe: 'Make (p - 1) / 2 a prime too',
    'checks N': 'Has no effect, as in OpenSSL',
  },
  unsupported: { in: 'give the numbers as arguments, as with xargs' },
  run,
};

const SIEVE_BOUND = 2 ** 13;

/** Returns a random prime whose top two bits are set, as OpenSSL's are. */
function search(libctx: LibCtx, bits: number, isSafe: boolean): bigint {
  for (;;) {
    const candidate = randomBits(libctx, bits) | (3n << BigInt(bits - 2)) | (isSafe ? 3n : 1n);
    const numbers = isSafe ? [candidate >> 1n, candidate] : [candidate];
    if (numbers.some((each) => each > SIEVE_BOUND && smallFactor(each, SIEVE_BOUND))) continue;
    if (numbers.every((each) => isProbablePrime(libctx, each))) return candidate;
  }
}

async function generate(invocation: Invocation, libctx: LibCtx): Promise<void> {
  const { args, io } = invocation;
  const [bits, safe] = [args.number('bits'), args.has('safe')];
  if (args.operands.length > 0) throw usageError('-generate takes no numbers. Give the size with -bits.');
  if (bits === undefined) throw usageError('-generate needs -bits.');
  // No safe prime of 2, 4 or 5 bits has its top two bits set.
  if (bits < 2 || (safe && bits < 6 && bits !== 3))
    throw usageError(`-bits must be at least ${safe ? '6 for a safe prime' : 2}.`);
  checkLimit(libctx.limits, 'modulusBits', bits, 'the size in bits of the prime');
  const found = await withElapsedTime(
    io.stderr,
    'Searching for a prime',
    async () => (await platformPrime(invocation, bits, { safe })) ?? search(libctx, bits, safe),
  );
  const digits = found.toString(16).toUpperCase();
  await invocation.stdout.write(`${args.has('hex') ? digits.padStart(2 * Math.ceil(bits / 8), '0') : found}\n`);
}

function parseNumber(text: string, isHex: boolean): bigint {
  const [, sign, digits] = (isHex ? /^(-?)([\da-f]+)$/i : /^(-?)(\d+)$/).exec(text) ?? [];
  if (digits === undefined) throw usageError(`${quote(text)} is not a ${isHex ? 'hex' : 'decimal'} number.`);
  return BigInt(isHex ? `0x${digits}` : digits) * (sign ? -1n : 1n);
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const libctx = await invocation.context();
  await invocation.warnIgnored(['checks'], 'on the test, which is Baillie-PSW with further rounds');
  if (args.has('generate')) return generate(invocation, libctx);
  if (args.operands.length === 0) throw usageError('give the numbers to test, or -generate. Use -help for a summary.');
  await invocation.warnIgnored(['bits', 'safe'], 'without -generate');
  for (const text of args.operands) {
    const number = parseNumber(text, args.has('hex'));
    checkLimit(libctx.limits, 'modulusBits', number.toString(2).length, 'the size in bits of the number');
    const verdict = isProbablePrime(libctx, number) ? 'is' : 'is not';
    await invocation.stdout.write(`${number.toString(16).toUpperCase()} (${text}) ${verdict} prime\n`);
  }
}
