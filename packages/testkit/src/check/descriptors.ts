import { type Implementation, type Param, ParamType, type ParamValues } from '@provender/core';
import { assert } from './checker.js';

function fits({ type }: Param, data: unknown): boolean {
  if (type === ParamType.utf8String || type === ParamType.utf8Ptr) {
    // OpenSSL describes as text some params that may also be numbers, such as "saltlen".
    return typeof data === 'string' || typeof data === 'number';
  }
  if (type === ParamType.octetString || type === ParamType.octetPtr) return data instanceof Uint8Array;
  if (type === ParamType.real) return typeof data === 'number';
  return (typeof data === 'bigint' || Number.isInteger(data)) && (type === ParamType.integer || (data as number) >= 0);
}

/** Checks that descriptors are a list of params, with each key once. */
export function checkList(what: string, descriptors: readonly Param[]): void {
  assert(Array.isArray(descriptors), `${what} is not an array`);
  const types: readonly unknown[] = Object.values(ParamType);
  for (const [index, descriptor] of descriptors.entries()) {
    assert(typeof descriptor?.key === 'string' && descriptor.key !== '', `${what} has an entry with no key`);
    const { key, type } = descriptor;
    assert(types.includes(type), `${what} gives "${key}" the type ${type}, which is not one of ParamType`);
    assert(descriptors.findIndex((other) => other.key === key) === index, `${what} has "${key}" twice`);
  }
}

/**
 * Checks that each value from `getParams` has a descriptor and is of its type. Unless the values depend on state, each
 * descriptor must also have a value.
 */
export function checkAnswers(
  what: string,
  descriptors: readonly Param[],
  answers: ParamValues,
  isComplete = false,
): void {
  checkList(what, descriptors);
  for (const [key, data] of Object.entries(answers)) {
    const descriptor = descriptors.find((candidate) => candidate.key === key);
    assert(descriptor, `"${key}" is given, but is not in ${what}`);
    assert(fits(descriptor, data), `${what} gives "${key}" the type ${descriptor.type}, which its value does not have`);
  }
  const missing = isComplete ? descriptors.find(({ key }) => !Object.hasOwn(answers, key)) : undefined;
  assert(!missing, `${what} lists "${missing?.key}", but getParams does not answer it`);
}

/** A descriptor function, and the function that it describes. */
const described = [
  ['gettableParams', 'getParams'],
  ['settableParams', 'setParams'],
  ['gettableCtxParams', 'getCtxParams'],
  ['settableCtxParams', 'setCtxParams'],
  ['importTypes', 'import'],
  ['exportTypes', 'export'],
];

/** Checks a dispatch table for the faults that core tolerates. Reading its functions runs core's own check too. */
export function checkTable(implementation: Implementation): void {
  const functions = implementation.functions as Record<string, unknown>;
  const ids = implementation.dispatch.map(([id]) => id);
  const repeated = ids.find((id, index) => ids.indexOf(id) !== index);
  assert(repeated === undefined, `the table has the ID ${repeated} twice, and core uses only the first`);
  for (const [descriptor, fn] of described) {
    // A store loader may take its params when it is opened.
    assert(!functions[descriptor] || functions[fn] || functions.openEx, `the table has ${descriptor} but no ${fn}`);
  }
}
