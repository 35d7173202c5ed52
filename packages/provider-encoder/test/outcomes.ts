import { Key, Store } from '@provender/core';
import { expect } from 'vitest';
import { codeOf, toHex } from '../../../tools/src/testing/data.js';
import { newContext } from './protected.js';

export const libctx = newContext();
export const read = (input, options = {}, context = libctx) => Key.decode(context, input, options);
export const failure = (input, options = {}, context = libctx) => codeOf(() => read(input, options, context));

/** All that a key holds, as text to compare. */
export const whole = (key) => toHex(key.encode({ output: 'DER' }));
export const publicHalf = (key) => toHex(key.encode({ output: 'DER', selection: 'public' }));

/** Reads a key that needs exactly one kind of repair, which `strict` must refuse. */
export function readRepaired(kind, input, options = {}, context = libctx) {
  const kinds: string[] = [];
  const key = read(input, { ...options, onRepair: (repair) => kinds.push(repair.kind) }, context);
  expect([kinds, failure(input, { ...options, strict: true }, context)]).toEqual([[kind], 'ERR_FORMAT_INVALID']);
  return key;
}

/** The kind and description of each entry of a store, or the code of its failure. */
export function listing(input, options = {}, context = libctx) {
  const store = Store.attach(context, input, options);
  const entries: string[] = [];
  for (let isDone = false; !isDone; ) {
    const code = codeOf(() => {
      const entry = store.load();
      if (entry) entries.push(`${entry.kind} ${entry.description ?? ''}`.trim());
      isDone = !entry;
    });
    if (code) entries.push(code);
  }
  return entries;
}

/** A context, and the codes of the warnings that it has raised. */
export function watchedContext() {
  const [context, warnings] = [newContext(), [] as string[]];
  context.hooks.warning = ({ code }) => warnings.push(code);
  return { context, warnings };
}
