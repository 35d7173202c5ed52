import { Select } from '@provender/core/provider';

/** Whether a key has every half that a selection names: `OSSL_FUNC_keymgmt_has`. */
export function has(key: { readonly hasPrivate: boolean; readonly hasPublic: boolean }, selection: number): boolean {
  return (!(selection & Select.privateKey) || key.hasPrivate) && (!(selection & Select.publicKey) || key.hasPublic);
}
