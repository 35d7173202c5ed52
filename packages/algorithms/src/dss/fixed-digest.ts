import {
  type AlgorithmDefinition,
  defineSignature,
  type Schema,
  type SignatureSpec,
  type Values,
} from '@provender/core/provider';

/** A signature algorithm whose name settles its digest, such as `RSA-SHA256`. */
export interface FixedDigestRow {
  readonly digest: string;
  readonly names: readonly string[];
}

/** Defines a signature that hashes first, and then each row as that signature with its "digest" fixed. */
export function defineSignatureFamily<K, S extends Schema>(
  spec: SignatureSpec<K, S>,
  keyTypes: readonly string[],
  rows: readonly FixedDigestRow[],
): AlgorithmDefinition[] {
  const { check, getParams, prehash, signDigest, verifyDigest, recover } = spec;
  const { digest: digestParam, ...params } = spec.params as Schema;
  const fixedRows = rows.map(({ digest, names }) => {
    const fix = (values: object): Values<S> => ({ ...(values as Values<S>), digest });
    return defineSignature<K, Schema>({
      names,
      keyTypes,
      params,
      gettable: { ...spec.gettable, digest: digestParam },
      getParams: (key, values, provider) => ({ digest, ...getParams?.(key, fix(values), provider) }),
      check: (key, values, purpose, provider) => check?.(key, fix(values), purpose, provider),
      prehash: prehash && ((key, values, provider) => prehash(key, fix(values), provider)),
      signDigest: signDigest && ((key, hash, values, provider) => signDigest(key, hash, fix(values), provider)),
      verifyDigest:
        verifyDigest &&
        ((key, hash, signature, values, provider) => verifyDigest(key, hash, signature, fix(values), provider)),
      recover: recover && ((key, signature, values, provider) => recover(key, signature, fix(values), provider)),
    });
  });
  return [defineSignature(spec), ...fixedRows];
}
