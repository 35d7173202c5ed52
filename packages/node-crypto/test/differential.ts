import native from 'node:crypto';
import { createCrypto } from '@provender/node-crypto';
import { createLibCtx } from 'provender';
import { expect, test } from 'vitest';

export const ours = createCrypto(createLibCtx());

export const bytes = (length, seed = 1) => Buffer.from(Array.from({ length }, (_, i) => (i * 37 + seed * 11) % 256));

/** The codes of errors change between versions of Node.js and OpenSSL. The adapter has those of this pair. */
const isReference = process.versions.node.startsWith('20.') && process.versions.openssl.startsWith('3.0.');

async function outcome(call, crypto) {
  try {
    return { value: await call(crypto) };
  } catch (error) {
    return { error };
  }
}

const summary = ({ name, code, message }) => `${name} ${code ?? message}`;

/** Runs each call on `node:crypto` and on the adapter. A call in `good` must return the same value on both. */
export function good(calls) {
  test.for(Object.keys(calls))('%s', async (name) => {
    expect(await calls[name](ours)).toStrictEqual(await calls[name](native));
  });
}

/** A call in `bad` must throw the same class and code on both, or the same message where there is no code. */
export function bad(calls) {
  test.for(Object.keys(calls))('refuses %s', async (name) => {
    // Some of Node's calls leave an error in OpenSSL's queue, and the next failure reports its code. This call clears
    // it.
    await outcome((c) => c.createPrivateKey('none'), native);
    const [actual, expected] = [await outcome(calls[name], ours), await outcome(calls[name], native)];
    expect(actual.error).toBeInstanceOf(Error);
    if (isReference) expect(summary(actual.error)).toEqual(expected.error ? summary(expected.error) : expected);
  });
}

/** A row for each of several values. */
export function rows(title, values, call) {
  const label = (value) => JSON.stringify(value, (_, part) => (part?.type === 'Buffer' ? part.data.length : part));
  return Object.fromEntries(values.map((value, at) => [`${title} ${at} ${label(value)}`, (c) => call(c, value)]));
}
