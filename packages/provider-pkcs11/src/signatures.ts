import { der, isOid, signatureToDer } from '@provender/asn1';
import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineSignature,
  invalidParam,
  ProvenderError,
  type ProviderContext,
  param,
  type Values,
} from '@provender/core/provider';
import { MechanismType, ParameterType } from './cryptoki.js';
import { fetchDigest, paddingDigests, paddingParameter } from './digests.js';
import { RSA_NAMES } from './key-managers.js';
import { privateObjectOf, type TokenKey } from './token-key.js';

const digestParams = { digest: param.text(), properties: param.text() };
const ecdsaParams = { ...digestParams, 'nonce-type': param.uint() };
const rsaParams = {
  ...digestParams,
  'pad-mode': param.choice({ pkcs1: 1, none: 3, x931: 5, pss: 6 }),
  'mgf1-digest': param.text(),
  'mgf1-properties': param.text(),
  saltlen: param.textOrInt(),
};
type DigestValues = Values<typeof digestParams>;
type RsaValues = Values<typeof rsaParams>;

function namedDigest({ digest, properties }: DigestValues, provider: ProviderContext): Digest | undefined {
  return digest === undefined ? undefined : fetchDigest(provider, digest, properties);
}

function checkLength(hash: Uint8Array, digest: Digest | undefined): void {
  if (digest ? hash.length === digest.size : hash.length > 0) return;
  const expected = digest ? `${digest.size} bytes for ${digest.name}` : 'at least one byte';
  throw new ProvenderError('ERR_DATA_LENGTH', `a hash to sign must have ${expected}, and this has ${hash.length}.`);
}

/** The message is hashed, and signatures are verified, by the context's other providers. */
const onTheHost = {
  defaults: (_: TokenKey, purpose: string): DigestValues => (purpose.endsWith('-digest') ? {} : { digest: 'SHA2-256' }),
  prehash: (_: TokenKey, { digest = 'SHA2-256', properties }: DigestValues, provider: ProviderContext) =>
    fetchDigest(provider, digest, properties).newCtx(),
  verifyDigest({ publicHalf }: TokenKey, hash: Uint8Array, signature: Uint8Array, params: DigestValues): boolean {
    const ctx = publicHalf.newSignatureCtx('verify-digest', params);
    try {
      return ctx.verify(signature, hash);
    } finally {
      ctx.dispose();
    }
  },
};

function tooSmall(): ProvenderError {
  return new ProvenderError('ERR_DATA_LENGTH', 'cannot sign: the key is too small for this digest and padding.');
}

/** RFC 8017, 9.2. With no digest named, the caller has made the DigestInfo. */
function digestInfo(hash: Uint8Array, digest: Digest | undefined): Uint8Array {
  if (!digest || digest.is('MD5-SHA1')) return hash;
  const oid = digest.names.find(isOid);
  if (!oid || !/^(SHA|MD5|RIPEMD)/i.test(digest.name)) {
    throw new ProvenderError('ERR_UNSUPPORTED', `a token cannot sign with RSA and ${digest.name}.`);
  }
  return der.sequence(der.sequence(der.oid(oid), der.nullValue()), der.octetString(hash));
}

/** The words are OpenSSL's `RSA_PSS_SALTLEN_*`, from -1 down. */
function saltLength(saltlen: string | number, hashSize: number, room: number): number {
  const words = { digest: hashSize, auto: room, max: room, 'auto-digestmax': Math.min(hashSize, room) };
  const word = Object.entries(words).find(([name], index) => saltlen === name || saltlen === -1 - index);
  if (!word && (typeof saltlen === 'string' || saltlen < 0)) {
    throw invalidParam('saltlen', `a number of bytes or one of ${Object.keys(words).join(', ')}`);
  }
  const length = word?.[1] ?? Number(saltlen);
  if (room < 0 || length > room) throw tooSmall();
  return length;
}

function signRsa(key: TokenKey, hash: Uint8Array, params: RsaValues, provider: ProviderContext): Uint8Array {
  const { bits, maxSize } = key.publicHalf;
  if (params['pad-mode'] === 'pss') {
    const digests = paddingDigests(provider, params, params.properties);
    checkLength(hash, digests.digest);
    const saltLen = saltLength(
      params.saltlen ?? 'auto-digestmax',
      hash.length,
      Math.ceil((bits - 1) / 8) - hash.length - 2,
    );
    const parameter = { type: ParameterType.pss, ...paddingParameter(digests), saltLen };
    return privateObjectOf(key).sign({ mechanism: MechanismType.rsaPss, parameter }, hash, maxSize);
  }
  const digest = namedDigest(params, provider);
  checkLength(hash, digest);
  const info = digestInfo(hash, digest);
  if (info.length + 11 > maxSize) throw tooSmall();
  return privateObjectOf(key).sign({ mechanism: MechanismType.rsaPkcs1 }, info, maxSize);
}

/** RSA and ECDSA. The token sees only the hash. */
export const signatures: readonly AlgorithmDefinition[] = [
  defineSignature<TokenKey, typeof rsaParams>({
    ...onTheHost,
    names: RSA_NAMES,
    params: rsaParams,
    check(_, params, purpose, provider) {
      const { 'pad-mode': mode = 'pkcs1' } = params;
      namedDigest(params, provider);
      if (mode === 'pss') return;
      const stray = (['saltlen', 'mgf1-digest'] as const).find((name) => params[name] !== undefined);
      if (stray) throw invalidParam(stray, 'left out unless "pad-mode" is pss');
      if (mode !== 'pkcs1' && purpose.startsWith('sign')) {
        throw new ProvenderError('ERR_UNSUPPORTED', 'a token signs with the "pad-mode" pkcs1 or pss.');
      }
    },
    signDigest: signRsa,
  }),
  defineSignature<TokenKey, typeof ecdsaParams>({
    ...onTheHost,
    names: ['ECDSA'],
    params: ecdsaParams,
    check(_, params, purpose, provider) {
      namedDigest(params, provider);
      if (params['nonce-type'] && purpose.startsWith('sign')) {
        throw new ProvenderError('ERR_UNSUPPORTED', 'a token chooses its own nonces: leave "nonce-type" out.');
      }
    },
    signDigest(key, hash, params, provider) {
      checkLength(hash, namedDigest(params, provider));
      // ECDSA uses only the leftmost bits, and some tokens refuse more.
      const size = Math.ceil(key.publicHalf.bits / 8);
      const mechanism = { mechanism: MechanismType.ecdsa };
      return signatureToDer(privateObjectOf(key).sign(mechanism, hash.subarray(0, size), key.publicHalf.maxSize));
    },
  }),
];
