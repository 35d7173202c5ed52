import { findParam, makeParam, OperationIds, ProvenderError } from '@provender/core';
import {
  CipherIds,
  DigestIds,
  KeyManagerIds,
  MacIds,
  ProviderIds,
  readTable,
  SignatureIds,
  writeTable,
} from '@provender/core/provider';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';

/** The default provider under another name, with some functions of one operation replaced. */
function withFault(operationId, ids, replace) {
  return (name) => (handle, core) => {
    const { provctx, dispatch } = defaultProvider(handle, core);
    const provider = readTable(ProviderIds, dispatch);
    function queryOperation(_, id) {
      if (id !== operationId) return name === 'default' ? provider.queryOperation(provctx, id) : undefined;
      const algorithms = provider.queryOperation(provctx, id).algorithms.map(({ names, dispatch }) => {
        const sound = readTable(ids, dispatch);
        return { names, properties: `provider=${name}`, dispatch: writeTable(ids, { ...sound, ...replace(sound) }) };
      });
      return { algorithms };
    }
    return { provctx, dispatch: writeTable(ProviderIds, { ...provider, queryOperation }) };
  };
}

/** Takes a tag of any length for one that "taglen" had declared. */
export const acceptsShortTags = withFault(OperationIds.cipher, CipherIds, (sound) => ({
  setCtxParams(ctx, params) {
    const tag = findParam(params, 'tag');
    sound.setCtxParams(ctx, tag ? [makeParam('taglen', tag.data.length), ...params] : params);
  },
}));

/** Gives a MAC its last IV again at each reset. */
export const reusesIv = withFault(OperationIds.mac, MacIds, (sound) => {
  const ivs = new WeakMap();
  return {
    init(ctx, key, params) {
      const iv = findParam(params, 'iv');
      sound.init(ctx, key, iv || !ivs.has(ctx) ? params : [...params, makeParam('iv', ivs.get(ctx))]);
      if (iv) ivs.set(ctx, Uint8Array.from(iv.data));
    },
  };
});

/** Drops a signature's params unless they come at the start. */
export const dropsLateParams = withFault(OperationIds.signature, SignatureIds, () => ({ setCtxParams() {} }));

/** Cannot copy a cipher's context past 64 KiB. */
export const hasSizeLimit = withFault(OperationIds.cipher, CipherIds, (sound) => {
  const sizes = new WeakMap();
  return {
    update(ctx, bytes, isAad) {
      sizes.set(ctx, (sizes.get(ctx) ?? 0) + bytes.length);
      return sound.update(ctx, bytes, isAad);
    },
    dupctx(ctx) {
      if (sizes.get(ctx) > 65_536) throw new ProvenderError('ERR_UNSUPPORTED', 'too much has passed.');
      return sound.dupctx(ctx);
    },
  };
});

/** Wipes a digest that the caller holds, when its context is freed. */
export const wipesOutput = withFault(OperationIds.digest, DigestIds, (sound) => {
  const outputs = new WeakMap();
  return {
    final: (ctx) => outputs.set(ctx, sound.final(ctx)).get(ctx),
    freectx(ctx) {
      outputs.get(ctx)?.fill(0);
      sound.freectx(ctx);
    },
  };
});

/** Finds every key sound. */
export const validatesAnything = withFault(OperationIds.keymgmt, KeyManagerIds, () => ({ validate: () => true }));
