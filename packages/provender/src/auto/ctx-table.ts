import { type LibCtx, OperationIds } from '@provender/core';
import { type DispatchFunction, type DispatchTable, writeTable } from '@provender/core/provider';
import { type Functions, isUnsupported, type Lane, mentions } from './lanes.js';
import { isJournaled, RoutedCtx } from './routed-ctx.js';

function oneShotDigest(lanes: readonly Lane[]): DispatchFunction | undefined {
  const able = lanes.filter(({ functions }) => functions.digest);
  if (able[0] !== lanes[0]) return undefined;
  return (_, bytes: Uint8Array) => {
    let index = 0;
    while (bytes.length < able[index].from && index < able.length - 1) index++;
    return able[index].functions.digest?.(able[index].provctx, bytes);
  };
}

/** A lane with no one-shot function, or one that cannot take the call, leaves it to a context. */
function oneShot(lanes: readonly Lane[], name: string, messageIndex: 1 | 2): DispatchFunction {
  return (_, a, b, c, d) => {
    const { length } = (messageIndex === 1 ? b : c) as Uint8Array;
    let index = 0;
    while (length < lanes[index].from) index++;
    const { functions, provctx, unsettable } = lanes[index];
    if (mentions(c, unsettable)) return undefined;
    try {
      return functions[name]?.(provctx, a, b, c, d);
    } catch (error) {
      if (isUnsupported(error)) return undefined;
      throw error;
    }
  };
}

function oneShots(lanes: readonly Lane[], operationId: number): Functions {
  if (operationId === OperationIds.digest) return { digest: oneShotDigest(lanes) };
  if (operationId === OperationIds.mac) return { compute: oneShot(lanes, 'compute', 1) };
  if (operationId !== OperationIds.cipher) return {};
  return { encrypt: oneShot(lanes, 'encrypt', 2), decrypt: oneShot(lanes, 'decrypt', 2) };
}

/** The table of an operation with contexts. It describes itself as the last lane does, which takes the most. */
export function ctxTable(lanes: readonly Lane[], siblings: LibCtx): DispatchTable {
  const { implementation, functions: last, provctx } = lanes[lanes.length - 1];
  const { ids, id } = implementation.operation;
  const table: Record<string, DispatchFunction | undefined> = {};
  for (const name of Object.keys(ids)) {
    const mustRecord = isJournaled(name);
    if (lanes.some(({ functions }) => functions[name]))
      table[name] = (ctx: RoutedCtx, ...args) => ctx.call(name, args, mustRecord);
  }
  const drawsRandom = id > OperationIds.keymgmt;
  const functions: Functions = {
    ...table,
    ...oneShots(lanes, id),
    newctx() {
      // The platform draws from its own generator, so it is passed over when the application has set one.
      const index = drawsRandom && (siblings.hooks.random || siblings.hooks.entropy) ? lanes.length - 1 : 0;
      return new RoutedCtx(lanes, index, lanes[index].functions.newctx?.(lanes[index].provctx));
    },
    dupctx: (ctx: RoutedCtx) => ctx.dup(),
    freectx: (ctx: RoutedCtx) => ctx.free(),
    getParams: last.getParams,
    queryKeyTypes: last.queryKeyTypes,
    gettableParams: last.gettableParams && (() => last.gettableParams?.(provctx)),
    settableCtxParams: () => last.settableCtxParams?.(undefined, provctx) ?? [],
    gettableCtxParams: () => last.gettableCtxParams?.(undefined, provctx) ?? [],
  };
  return writeTable<Functions>(ids, Object.fromEntries(Object.keys(ids).map((name) => [name, functions[name]])));
}
