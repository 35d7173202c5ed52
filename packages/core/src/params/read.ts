import { isBytes } from '../bytes/bytes.js';
import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import { type Param, ParamType } from './param.js';

/** Inclusive bounds on a number. */
export interface Range {
  readonly min?: number | bigint;
  readonly max?: number | bigint;
}

/** Returns the `ERR_PARAM_INVALID` error for a param. Its value may be a secret, so the message says only what is expected. */
export function invalidParam(key: string, expected: string): ProvenderError {
  return new ProvenderError('ERR_PARAM_INVALID', `the param ${quote(key)} must be ${expected}.`);
}

function wholeNumber({ key, type, data }: Param, { min, max }: Range): number | bigint {
  if (typeof data !== 'bigint' && !(typeof data === 'number' && Number.isSafeInteger(data))) {
    throw invalidParam(key, 'a whole number (a bigint from 2^53 up)');
  }
  const least = min ?? (type === ParamType.unsignedInteger ? 0 : undefined);
  if (least !== undefined && data < least) throw invalidParam(key, `at least ${least}`);
  if (max !== undefined && data > max) throw invalidParam(key, `at most ${max}`);
  return data;
}

/** Advanced: reads any numeric param as an integer of any size, without loss: `OSSL_PARAM_get_BN`. */
export function paramToBigInt(param: Param, range: Range = {}): bigint {
  return BigInt(wholeNumber(param, range));
}

/** Advanced: reads any numeric param as a safe integer, without loss: `OSSL_PARAM_get_int`, `_uint`, `_size_t`. */
export function paramToInteger(param: Param, range: Range = {}): number {
  const value = Number(wholeNumber(param, range));
  if (!Number.isSafeInteger(value)) throw invalidParam(param.key, 'less than 2^53 in size');
  return value;
}

/** Advanced: reads any numeric param as a double, without loss: `OSSL_PARAM_get_double`. */
export function paramToReal(param: Param): number {
  if (typeof param.data === 'number') return param.data;
  if (typeof param.data === 'bigint') return paramToInteger(param);
  throw invalidParam(param.key, 'a number');
}

/** Advanced: reads a text param: `OSSL_PARAM_get_utf8_string`. */
export function paramToText({ key, data }: Param): string {
  if (typeof data !== 'string') throw invalidParam(key, 'a string');
  return data;
}

/** Advanced: reads a bytes param, without copying it: `OSSL_PARAM_get_octet_string_ptr`. */
export function paramToBytes({ key, data }: Param): Uint8Array {
  if (!isBytes(data)) throw invalidParam(key, 'a Uint8Array');
  return data;
}
