import type { Bio } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineStoreLoader,
  type OpenedStore,
  type ProviderContext,
  param,
  wipe,
} from '@provender/core/provider';
import { listFolder, pathOf } from '#files';

const params = { 'input-type': param.text() };

/**
 * Returns a store of a BIO's bytes. Core's BIOs hold the whole file, within the limit on its size, so one read is
 * enough.
 */
function contents(bio: Bio, { core }: ProviderContext, format?: string): OpenedStore<typeof params> {
  const data = core.bioReadEx(bio, Number.POSITIVE_INFINITY);
  core.bioFree(bio);
  const object = { kind: 'data' as const, data, format };
  return {
    objects: [object],
    setParams(given) {
      object.format = given['input-type'];
    },
    close: () => wipe(data),
  };
}

/**
 * The loader of files, bundles and folders: ossl_store-file(7). Core decodes the bytes, so it reads every format that
 * is loaded.
 */
export const fileStore: AlgorithmDefinition = defineStoreLoader({
  names: ['file'],
  params,
  open(uri, { libctx, provider, params: given }) {
    const path = /^file:/i.test(uri) ? pathOf(uri) : uri;
    const paths = listFolder(path);
    if (paths && given['input-type'] !== undefined) {
      libctx.warn(
        'WARN_PARAM_IGNORED',
        'the param "input-type" is ignored for a folder, whose files may have any format.',
      );
    }
    if (paths) return { objects: paths.map((each) => ({ kind: 'name', uri: each })) };
    return contents(provider.core.bioNewFile(path), provider, given['input-type']);
  },
  attach: contents,
});
