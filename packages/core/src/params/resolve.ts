import { isBytes } from '../bytes/bytes.js';
import { wrongArgument } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { nearest, quote } from '../errors/wording.js';
import {
  findParam,
  isParamList,
  makeParam,
  type Param,
  type ParamData,
  type ParamsInput,
  ParamType,
  type ParamValue,
} from './param.js';
import { invalidParam, paramToBigInt, paramToBytes, paramToReal } from './read.js';

export const noParams: readonly Param[] = [];

/** Turns params in either form into a list. A plain object's keys and values are checked against the descriptors. */
export function resolveParams(
  input: ParamsInput | undefined,
  descriptors: readonly Param[],
  subject: string,
): readonly Param[] {
  if (input === undefined) return noParams;
  if (isParamList(input)) {
    if (input.every((param) => typeof param?.key === 'string')) return input;
    throw wrongArgument('a list of params', 'made of { key, type, data } objects', input);
  }
  if (typeof input !== 'object' || input === null || isBytes(input)) {
    throw wrongArgument('params', 'a plain object or an array of Param', input);
  }
  const params: Param[] = [];
  for (const key of Object.keys(input)) {
    const value: ParamValue = input[key];
    if (value === undefined) continue;
    const descriptor = requireDescriptor(descriptors, key, subject);
    if (Array.isArray(value)) for (const item of value) params.push(typedParam(descriptor, item));
    else params.push(typedParam(descriptor, value as ParamData | boolean));
  }
  return params;
}

/** A request for the given keys, or for everything that the descriptors list. */
export function requestFor(
  keys: readonly string[] | undefined,
  descriptors: readonly Param[],
  subject: string,
): Param[] {
  const wanted = keys?.map((key) => requireDescriptor(descriptors, key, subject)) ?? descriptors;
  return wanted.map(({ key, type }) => ({ key, type, data: undefined }));
}

export function requireDescriptor(descriptors: readonly Param[], key: string, subject: string): Param {
  const descriptor = findParam(descriptors, key);
  if (descriptor) return descriptor;
  const keys = descriptors.map((known) => known.key);
  const meant = nearest(key, keys);
  const advice = meant ? `Did you mean ${quote(meant)}?` : `It has: ${keys.join(', ') || 'none'}.`;
  throw new ProvenderError('ERR_PARAM_UNKNOWN', `${subject} has no param ${quote(key)}. ${advice}`);
}

function typedParam({ key, type }: Param, value: ParamData | boolean): Param {
  const data = typeof value === 'boolean' ? Number(value) : value;
  const param: Param = { key, type, data };
  switch (type) {
    case ParamType.integer:
    case ParamType.unsignedInteger:
      if (!(Number.isSafeInteger(data) && (data as number) >= 0)) paramToBigInt(param);
      break;
    case ParamType.real:
      param.data = paramToReal(param);
      break;
    case ParamType.octetString:
    case ParamType.octetPtr:
      param.data = typeof data === 'string' ? new TextEncoder().encode(data) : paramToBytes(param);
      break;
    default:
      // OpenSSL describes as text some params that also take a number, such as "pad-mode" and "saltlen".
      if (typeof data === 'number') return makeParam(key, data);
      if (typeof data !== 'string') throw invalidParam(key, 'a string');
  }
  return param;
}
