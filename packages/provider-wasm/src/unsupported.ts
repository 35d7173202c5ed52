import { ProvenderError } from '@provender/core/provider';

/** The error that lets `auto`, or core for a key, turn to another provider. */
export function unsupported(what: string): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `the wasm provider does not offer ${what}: the default provider does.`);
}
