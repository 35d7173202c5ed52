import type * as ids from './ids.js';

/**
 * What a dispatch function does. Code that treats functions in groups goes by this: core's guard and queue, the
 * `auto` provider and the FIPS-like provider's policy.
 *
 * - `describe` tells of an algorithm or a provider, and touches no operation context.
 * - `create` and `copy` return a new operation context.
 * - `start` begins an operation in a context, and `set` changes its settings. `get` reads them.
 * - `feed` takes part of the input, and `draw` returns part of the output. The operation goes on after both.
 * - `finish` returns the result.
 * - `free` wipes something. It runs even after an unload or a failure.
 * - `object` makes, reads or checks a key or another stored object.
 */
export type FunctionRole =
  'describe' | 'create' | 'copy' | 'start' | 'set' | 'get' | 'feed' | 'draw' | 'finish' | 'free' | 'object';

type Tables = Omit<typeof ids, 'OperationIds' | 'CoreIds'>;

/** A name has one role in every table. A new ID does not compile until it has a row here. */
const roles: Readonly<Record<{ [Table in keyof Tables]: keyof Tables[Table] }[keyof Tables], FunctionRole>> = {
  gettableParams: 'describe',
  queryOperation: 'describe',
  unqueryOperation: 'describe',
  getReasonStrings: 'describe',
  getCapabilities: 'describe',
  settableCtxParams: 'describe',
  gettableCtxParams: 'describe',
  genSettableParams: 'describe',
  genGettableParams: 'describe',
  settableParams: 'describe',
  queryOperationName: 'describe',
  importTypes: 'describe',
  exportTypes: 'describe',
  importTypesEx: 'describe',
  exportTypesEx: 'describe',
  gettableCtxMdParams: 'describe',
  settableCtxMdParams: 'describe',
  queryKeyTypes: 'describe',
  doesSelection: 'describe',
  keyDefaults: 'describe',
  newctx: 'create',
  dupctx: 'copy',
  copyctx: 'copy',
  init: 'start',
  encryptInit: 'start',
  decryptInit: 'start',
  pipelineEncryptInit: 'start',
  pipelineDecryptInit: 'start',
  encryptSkeyInit: 'start',
  decryptSkeyInit: 'start',
  initSkey: 'start',
  reset: 'start',
  instantiate: 'start',
  signInit: 'start',
  verifyInit: 'start',
  verifyRecoverInit: 'start',
  digestSignInit: 'start',
  digestVerifyInit: 'start',
  signMessageInit: 'start',
  verifyMessageInit: 'start',
  encapsulateInit: 'start',
  decapsulateInit: 'start',
  authEncapsulateInit: 'start',
  authDecapsulateInit: 'start',
  setCtxParams: 'set',
  enableLocking: 'set',
  lock: 'set',
  unlock: 'set',
  setPeer: 'set',
  setCtxMdParams: 'set',
  getParams: 'get',
  getCtxParams: 'get',
  verifyZeroization: 'get',
  genGetParams: 'get',
  getCtxMdParams: 'get',
  update: 'feed',
  cipher: 'feed',
  pipelineUpdate: 'feed',
  reseed: 'feed',
  digestSignUpdate: 'feed',
  digestVerifyUpdate: 'feed',
  signMessageUpdate: 'feed',
  verifyMessageUpdate: 'feed',
  randomBytes: 'draw',
  squeeze: 'draw',
  generate: 'draw',
  nonce: 'draw',
  getSeed: 'draw',
  selfTest: 'finish',
  final: 'finish',
  digest: 'finish',
  pipelineFinal: 'finish',
  encrypt: 'finish',
  decrypt: 'finish',
  compute: 'finish',
  derive: 'finish',
  sign: 'finish',
  verify: 'finish',
  verifyRecover: 'finish',
  digestSignFinal: 'finish',
  digestSign: 'finish',
  digestVerifyFinal: 'finish',
  digestVerify: 'finish',
  signMessageFinal: 'finish',
  verifyMessageFinal: 'finish',
  encapsulate: 'finish',
  decapsulate: 'finish',
  teardown: 'free',
  freectx: 'free',
  uninstantiate: 'free',
  clearSeed: 'free',
  genCleanup: 'free',
  free: 'free',
  freeObject: 'free',
  close: 'free',
  new: 'object',
  genInit: 'object',
  genSetTemplate: 'object',
  genSetParams: 'object',
  gen: 'object',
  load: 'object',
  setParams: 'object',
  has: 'object',
  validate: 'object',
  match: 'object',
  import: 'object',
  export: 'object',
  dup: 'object',
  reference: 'object',
  encode: 'object',
  importObject: 'object',
  decode: 'object',
  exportObject: 'object',
  open: 'object',
  attach: 'object',
  eof: 'object',
  delete: 'object',
  openEx: 'object',
};

/**
 * Returns the role of a dispatch function, given its name in an `…Ids` table. In an operation that an application has
 * described itself, a function whose name begins with "free" or "close" frees, and the others have no role.
 */
export function roleOf(name: string): FunctionRole | undefined {
  if (Object.hasOwn(roles, name)) return roles[name as keyof typeof roles];
  return name.startsWith('free') || name.startsWith('close') ? 'free' : undefined;
}
