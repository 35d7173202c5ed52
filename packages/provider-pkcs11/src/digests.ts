import { Digest } from '@provender/core';
import { ProvenderError, type ProviderContext } from '@provender/core/provider';

/** A digest as PKCS#11 names it in the parameters of PSS and OAEP: its `CKM_*` and its `CKG_MGF1_*`. */
const TOKEN_DIGESTS = [
  { name: 'SHA1', mechanism: 0x220, mask: 1 },
  { name: 'SHA2-224', mechanism: 0x255, mask: 5 },
  { name: 'SHA2-256', mechanism: 0x250, mask: 2 },
  { name: 'SHA2-384', mechanism: 0x260, mask: 3 },
  { name: 'SHA2-512', mechanism: 0x270, mask: 4 },
  { name: 'SHA3-224', mechanism: 0x2b5, mask: 6 },
  { name: 'SHA3-256', mechanism: 0x2b0, mask: 7 },
  { name: 'SHA3-384', mechanism: 0x2c0, mask: 8 },
  { name: 'SHA3-512', mechanism: 0x2d0, mask: 9 },
];

/** The hash of an RSA padding, and that of its mask. */
export interface PaddingDigests {
  readonly digest: Digest;
  readonly mgf1: Digest;
}

/** Hashing is done on the host, under the context's policy. */
export function fetchDigest({ libctx }: ProviderContext, name: string, query: string | undefined): Digest {
  const digest = Digest.fetch(libctx, name, query);
  if (digest.getParams(['xof']).xof) {
    throw new ProvenderError(
      'ERR_UNSUPPORTED',
      `${digest.name} has no fixed size: choose another digest for a key on a token.`,
    );
  }
  return digest;
}

/** As in PKCS#1, the digest is by default SHA-1, and MGF1 follows it. */
export function paddingDigests(
  provider: ProviderContext,
  params: { readonly digest?: string; readonly 'mgf1-digest'?: string; readonly 'mgf1-properties'?: string },
  query: string | undefined,
): PaddingDigests {
  const { digest = 'SHA1', 'mgf1-digest': mgf1 = digest, 'mgf1-properties': mgf1Query = query } = params;
  return { digest: fetchDigest(provider, digest, query), mgf1: fetchDigest(provider, mgf1, mgf1Query) };
}

/** The fields that `CK_RSA_PKCS_PSS_PARAMS` and `CK_RSA_PKCS_OAEP_PARAMS` share. */
export function paddingParameter({ digest, mgf1 }: PaddingDigests): { hashAlg: number; mgf: number } {
  const [hash, mask] = [digest, mgf1].map((method) => TOKEN_DIGESTS.find(({ name }) => method.is(name)));
  if (hash && mask) return { hashAlg: hash.mechanism, mgf: mask.mask };
  throw new ProvenderError('ERR_UNSUPPORTED', `PKCS#11 has no RSA padding with ${(hash ? mgf1 : digest).name}.`);
}
