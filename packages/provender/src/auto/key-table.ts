import {
  type Implementation,
  type Key,
  KeyManager,
  type LibCtx,
  type Param,
  Select,
  usesPlatformRandom,
} from '@provender/core';
import {
  type DispatchTable,
  type KeyManagerFunctions,
  KeyManagerIds,
  keydataFor,
  writeTable,
} from '@provender/core/provider';
import { type Backend, isDeclined } from './backends.js';

interface Generation {
  readonly selection: number;
  readonly params: readonly Param[];
  template?: Key;
}

/**
 * Returns the table of a key type. A key of `auto` is a `Key` of one of its back ends, so core moves it to the others
 * and keeps the copies. The fastest back end generates keys. The last imports them and answers for them, which costs
 * less than a key on the platform that may never be used.
 */
export function keyTable(backends: readonly Backend[], siblings: LibCtx): DispatchTable {
  const managers = backends.map((backend) => new KeyManager(backend as unknown as Implementation<KeyManagerFunctions>));
  const primary = managers[managers.length - 1];
  const { implementation } = primary;
  const { functions, provctx } = implementation;
  const keydata = (key: Key): unknown => keydataFor(key, implementation);

  function generate({ selection, params, template }: Generation): Key {
    const generateIn = (manager: KeyManager): Key =>
      template ? manager.generateFrom(template, params) : manager.generate(params, selection);
    // The platform draws from its own generator, so it is skipped when the application has chosen another.
    const faster = selection & Select.keypair && usesPlatformRandom(siblings) ? managers.slice(0, -1) : [];
    for (const manager of faster.filter((each) => each.implementation.functions.gen)) {
      try {
        return generateIn(manager);
      } catch (error) {
        if (!isDeclined(error)) throw error;
      }
    }
    return generateIn(primary);
  }

  return writeTable<KeyManagerFunctions<Key, Generation>>(KeyManagerIds, {
    // `import` returns the key, so `new` has nothing to make.
    new: () => undefined as never,
    free: (key) => key?.dispose(),
    import: (_, selection, params) => primary.import(params, selection),
    genInit: (_, selection, params) => ({ selection, params }),
    genSetTemplate(generation, template) {
      generation.template = template;
    },
    gen: generate,
    has: (key, selection) => key.has(selection),
    getParams: (key, request) => functions.getParams?.(keydata(key), request),
    setParams: (key, params) => void key.setParams(params),
    export: (key, selection) => functions.export?.(keydata(key), selection) ?? [],
    validate:
      functions.validate && ((key, selection, type) => functions.validate?.(keydata(key), selection, type) ?? false),
    match: functions.match && ((a, b, selection) => functions.match?.(keydata(a), keydata(b), selection) ?? false),
    importTypes: functions.importTypes,
    exportTypes: functions.exportTypes,
    queryOperationName: functions.queryOperationName,
    gettableParams: () => functions.gettableParams?.(provctx) ?? [],
    settableParams: () => functions.settableParams?.(provctx) ?? [],
    genSettableParams: () => functions.genSettableParams?.(undefined, provctx) ?? [],
  });
}
