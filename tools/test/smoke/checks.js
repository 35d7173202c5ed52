// Minimal assertions, since no test runner or assertion module exists in every runtime.

export const utf8 = (text) => new TextEncoder().encode(text);
export const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export function same(actual, expected) {
  const [first, second] = [actual, expected].map((value) => (value instanceof Uint8Array ? toHex(value) : value));
  if (first !== second) throw new Error(`${String(first).slice(0, 80)} is not ${String(second).slice(0, 80)}`);
}

export function codeOf(call) {
  try {
    call();
    return 'no error';
  } catch (error) {
    return error.code ?? String(error);
  }
}

/** Runs checks, given by name, and describes those that fail. */
export async function failuresOf(checks) {
  const failures = [];
  for (const [name, check] of Object.entries(checks)) {
    try {
      await check();
    } catch (error) {
      failures.push(`${name}: ${error.message}${error.cause ? ` (${error.cause.message})` : ''}`);
    }
  }
  return failures;
}
