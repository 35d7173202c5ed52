import type { ProvenderError } from '@provender/core/provider';
import { unsupported as declined } from '@provender/rules/backend';

/** Returns the error (`ERR_UNSUPPORTED`) that lets `auto`, or core for a key, turn to another provider. */
export function unsupported(what: string): ProvenderError {
  return declined('the wasm provider', what);
}
