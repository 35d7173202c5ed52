import { type Key, makeParam, paramsFromText, type SignatureCtx, type SignaturePurpose } from '@provender/core';
import type { Session } from '../session/session.js';

/** Starts a signature with `key:value` options. Only a started one knows its provider, and so its params. */
export async function startSignature(
  session: Session,
  key: Key,
  purpose: SignaturePurpose,
  digest: string | undefined,
  options: readonly string[],
): Promise<SignatureCtx> {
  const params = digest === undefined ? [] : [makeParam('digest', digest)];
  const plain = session.own(await key.newSignatureCtxAsync(purpose, params, session.query));
  if (options.length === 0) return plain;
  const given = paramsFromText(plain.settableParams(), options, `a signature with this ${key.type} key`);
  const named = given.findLast((param) => param.key === 'digest');
  const all = named ? [named, ...given.filter((param) => param.key !== 'digest')] : [...params, ...given];
  return session.own(await key.newSignatureCtxAsync(purpose, all, session.query));
}
