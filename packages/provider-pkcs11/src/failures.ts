import { isProvenderError, ProvenderError, quote } from '@provender/core/provider';

const REOPEN = 'Open the URI again, and use the keys that it returns.';

const EXPLANATIONS: readonly (readonly [code: `ERR_${string}`, explanation: string, ...results: string[]])[] = [
  ['ERR_PASSPHRASE_WRONG', 'the PIN is wrong.', 'PIN_INCORRECT', 'PIN_INVALID', 'PIN_LEN_RANGE'],
  [
    'ERR_TOKEN_LOCKED',
    "its PIN is locked, expired or unset. Reset it with the token's own tools.",
    'PIN_LOCKED',
    'PIN_EXPIRED',
    'USER_PIN_NOT_INITIALIZED',
  ],
  [
    'ERR_SESSION_LOST',
    `the session has ended. ${REOPEN}`,
    'SESSION_HANDLE_INVALID',
    'SESSION_CLOSED',
    'CRYPTOKI_NOT_INITIALIZED',
    'USER_NOT_LOGGED_IN',
  ],
  ['ERR_SESSION_LOST', `the token has been removed. ${REOPEN}`, 'DEVICE_REMOVED', 'TOKEN_NOT_PRESENT'],
  ['ERR_OBJECT_NOT_FOUND', `the key is no longer there. ${REOPEN}`, 'OBJECT_HANDLE_INVALID', 'KEY_HANDLE_INVALID'],
  [
    'ERR_UNSUPPORTED',
    'it does not offer this mechanism with these params.',
    'MECHANISM_INVALID',
    'MECHANISM_PARAM_INVALID',
    'ARGUMENTS_BAD',
  ],
  [
    'ERR_UNSUPPORTED',
    'it does not offer this size or curve.',
    'KEY_SIZE_RANGE',
    'CURVE_NOT_SUPPORTED',
    'DOMAIN_PARAMS_INVALID',
  ],
  ['ERR_KEY_USAGE', "the key's attributes forbid it.", 'KEY_FUNCTION_NOT_PERMITTED'],
  ['ERR_DATA_LENGTH', 'the data does not fit the key.', 'DATA_LEN_RANGE'],
];

/** Returns the `CKR_*` name of a failure from pkcs11js, without the prefix. */
export function resultOf(error: unknown): string | undefined {
  return /^CKR_(\w+)/.exec((error as Error | undefined)?.message ?? '')?.[1];
}

/** Converts a failure from pkcs11js to a coded error. The cause holds no arguments, and so no PIN. */
export function tokenFailure(doing: string, label: string, cause: unknown): ProvenderError {
  if (isProvenderError(cause)) return cause;
  const result = resultOf(cause) ?? '';
  const [code, explanation] = EXPLANATIONS.find((row) => row.includes(result, 2)) ?? [
    'ERR_TOKEN_FAILED',
    'the token reports a failure.',
  ];
  return new ProvenderError(
    code,
    `cannot ${doing} on the token ${quote(label)}: ${explanation}${result && ` (CKR_${result})`}`,
    { cause },
  );
}
