import { type Key, makeParam, paramsFromText, type SignatureCtx, type SignaturePurpose } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';

/**
 * Starts a signature with `key:value` options. With options it starts twice, because the types of the params depend on
 * the provider, which is known only after the first start.
 */
export async function startSignature(
  invocation: Invocation,
  key: Key,
  purpose: SignaturePurpose,
  digest: string | undefined,
  options: readonly string[],
): Promise<SignatureCtx> {
  const params = digest === undefined ? [] : [makeParam('digest', digest)];
  const plain = invocation.own(await key.newSignatureCtxAsync(purpose, params, invocation.query));
  if (options.length === 0) return plain;
  const given = paramsFromText(plain.settableParams(), options, `a signature with this ${key.type} key`);
  const named = given.findLast((param) => param.key === 'digest');
  const all = named ? [named, ...given.filter((param) => param.key !== 'digest')] : [...params, ...given];
  return invocation.own(await key.newSignatureCtxAsync(purpose, all, invocation.query));
}
