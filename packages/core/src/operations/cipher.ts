import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { concatBytes, isBytes, requireBytes, wipe } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { askNumbers, asyncFetchOf, fetchOf, Method } from '../context/method.js';
import { type CipherMode, CipherModes } from '../dispatch/cipher-modes.js';
import type { Operation } from '../dispatch/operation.js';
import { type CipherFunctions, cipherOperation } from '../dispatch/symmetric.js';
import { wrongArgument } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { copyParams, copyValue } from '../params/copy.js';
import { findParam, isParamList, makeParam, type Param, type ParamsInput } from '../params/param.js';
import { paramToInteger } from '../params/read.js';
import { CipherCtx } from './cipher-ctx.js';
import type { CipherName } from './names.js';
import { ctxParams, initOrDispose, useAndDispose } from './operation-ctx.js';

/** The usual params of a cipher. */
export interface CipherParams {
  readonly padding?: boolean | number;
  /** Bytes of an AEAD's tag. */
  readonly taglen?: number;
}

/** The params of a whole message. `aad` is its associated data; only SIV tells several pieces from one. */
export type CipherOptions = ParamsInput<CipherParams & { readonly aad?: Uint8Array | readonly Uint8Array[] }>;

type Iv = Uint8Array | null | undefined;
type CipherImplementation = Implementation<CipherFunctions>;

function facts(
  implementation: Implementation,
): Record<'keyLength' | 'ivLength' | 'blockSize' | 'mode' | 'tagLength', number> {
  const keys = ['keylen', 'ivlen', 'blocksize', 'mode', 'aead', 'taglen'];
  const [keyLength, ivLength, blockSize, mode, aead, tagLength] = askNumbers(implementation, keys);
  return { keyLength, ivLength, blockSize, mode, tagLength: aead ? tagLength || 16 : 0 };
}

/** A symmetric cipher in one mode: `EVP_CIPHER`. */
export class Cipher extends Method<CipherFunctions> {
  static readonly operation: Operation<CipherFunctions> = cipherOperation;

  /** `EVP_CIPHER_fetch`. */
  static fetch: (libctx: LibCtx, name: CipherName, query?: string) => Cipher = /* @__PURE__ */ fetchOf(Cipher);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: CipherName, query?: string) => Promise<Cipher> =
    /* @__PURE__ */ asyncFetchOf(Cipher);

  /** `EVP_CIPHER_get_key_length`. */
  get keyLength(): number {
    return this.implementation.memo(facts).keyLength;
  }

  /** `EVP_CIPHER_get_iv_length`. */
  get ivLength(): number {
    return this.implementation.memo(facts).ivLength;
  }

  /** `EVP_CIPHER_get_block_size`. */
  get blockSize(): number {
    return this.implementation.memo(facts).blockSize;
  }

  /** `EVP_CIPHER_get_mode`. */
  get mode(): CipherMode | undefined {
    const { mode } = this.implementation.memo(facts);
    return (Object.keys(CipherModes) as CipherMode[]).find((name) => CipherModes[name] === mode);
  }

  /** Whether it authenticates what it encrypts: `EVP_CIPH_FLAG_AEAD_CIPHER`. */
  get isAead(): boolean {
    return this.tagLength > 0;
  }

  /** Bytes of tag unless the param "taglen" says otherwise; 0 if it is no AEAD. */
  get tagLength(): number {
    return this.implementation.memo(facts).tagLength;
  }

  /** The ciphertext of a whole message, followed by the tag if there is one. */
  encrypt(key: Uint8Array, iv: Iv, plaintext: Uint8Array, options?: CipherOptions): Uint8Array {
    return assumeSync(crypt(this.implementation.requireSync(), true, key, iv, plaintext, options));
  }

  async encryptAsync(key: Uint8Array, iv: Iv, plaintext: Uint8Array, options?: CipherOptions): Promise<Uint8Array> {
    return crypt(this.implementation, true, key, iv, plaintext, options);
  }

  /** Undoes `encrypt`. It releases nothing, and throws `ERR_DECRYPT_FAILED`, unless the tag or padding holds. */
  decrypt(key: Uint8Array, iv: Iv, ciphertext: Uint8Array, options?: CipherOptions): Uint8Array {
    return assumeSync(crypt(this.implementation.requireSync(), false, key, iv, ciphertext, options));
  }

  async decryptAsync(key: Uint8Array, iv: Iv, ciphertext: Uint8Array, options?: CipherOptions): Promise<Uint8Array> {
    return crypt(this.implementation, false, key, iv, ciphertext, options);
  }

  /** `EVP_CIPHER_CTX_new` and `EVP_CipherInit_ex2`. */
  newCtx(purpose: 'encrypt' | 'decrypt', key: Uint8Array, iv?: Iv, params?: ParamsInput<CipherParams>): CipherCtx {
    if (purpose !== 'encrypt' && purpose !== 'decrypt')
      throw wrongArgument('the purpose', '"encrypt" or "decrypt"', purpose);
    const { implementation } = this;
    return open(implementation, purpose === 'encrypt', key, iv, ctxParams(implementation, params));
  }
}

function checkedIv(iv: Iv): Uint8Array | undefined {
  return iv === undefined || iv === null ? undefined : requireBytes(iv, 'the IV');
}

function open(
  implementation: CipherImplementation,
  encrypting: boolean,
  key: Uint8Array,
  iv: Iv,
  params: readonly Param[],
): CipherCtx {
  const { functions } = implementation;
  const init = encrypting ? functions.encryptInit : functions.decryptInit;
  if (!init) throw implementation.unsupported(encrypting ? 'encrypt' : 'decrypt');
  return initOrDispose(new CipherCtx(implementation, functions.newctx(implementation.provctx)), (ctx) =>
    init(ctx.state, requireBytes(key, 'the key'), checkedIv(iv), params),
  );
}

function onlyAad(options: object): boolean {
  for (const key in options) if (key !== 'aad') return false;
  return true;
}

function crypt(
  implementation: CipherImplementation,
  encrypting: boolean,
  key: Uint8Array,
  iv: Iv,
  input: Uint8Array,
  options: CipherOptions | undefined,
): Awaitable<Uint8Array> {
  requireBytes(input, 'the data');
  const aad = isParamList(options) ? undefined : options?.aad;
  if (aad !== undefined && implementation.memo(facts).tagLength === 0) {
    throw new ProvenderError('ERR_PARAM_UNKNOWN', `${implementation.subject} is no AEAD, so it has no param "aad".`);
  }
  const oneShot = encrypting ? implementation.functions.encrypt : implementation.functions.decrypt;
  if (oneShot && (options === undefined || onlyAad(options)) && (aad === undefined || isBytes(aad))) {
    const output = oneShot(implementation.provctx, requireBytes(key, 'the key'), checkedIv(iv), input, aad);
    if (isBytes(output)) return output;
    if (output) {
      // It may yet decline, when the caller has changed its inputs.
      const kept = [copyValue(key), copyValue(iv), copyValue(input), copyParams(options)] as const;
      return Promise.resolve(output)
        .then((answer) => answer ?? cryptInCtx(implementation, encrypting, ...kept))
        .finally(() => wipe(...kept));
    }
  }
  return cryptInCtx(implementation, encrypting, key, iv, input, options);
}

function splitAad(options: CipherOptions | undefined): { aad: readonly Uint8Array[]; rest: ParamsInput | undefined } {
  if (typeof options !== 'object' || options === null || isParamList(options) || isBytes(options)) {
    return { aad: [], rest: options as ParamsInput | undefined };
  }
  const { aad = [], ...rest } = options;
  return { aad: Array.isArray(aad) ? aad : [aad as Uint8Array], rest };
}

function cryptInCtx(
  implementation: CipherImplementation,
  encrypting: boolean,
  key: Uint8Array,
  iv: Iv,
  input: Uint8Array,
  options: CipherOptions | undefined,
): Awaitable<Uint8Array> {
  const { aad, rest } = splitAad(options);
  let params = ctxParams(implementation, rest);
  let body = input;
  const { tagLength } = implementation.memo(facts);
  if (tagLength > 0 && !encrypting) {
    const chosen = findParam(params, 'taglen');
    const end = input.length - (chosen ? paramToInteger(chosen, { min: 1 }) : tagLength);
    if (end < 0) throw new ProvenderError('ERR_DECRYPT_FAILED', 'decryption failed.');
    body = input.subarray(0, end);
    params = [...params, makeParam('tag', input.subarray(end))];
  }
  return useAndDispose(open(implementation, encrypting, key, iv, params), (ctx) => {
    for (const piece of aad) ctx.feed(piece, true);
    const parts = [ctx.feed(body, false)];
    const discard = (error: unknown): never => {
      Promise.resolve(parts[0]).then(wipe, () => {});
      wipe(parts[0]);
      throw error;
    };
    try {
      parts.push(ctx.end());
      if (tagLength > 0 && encrypting) parts.push(ctx.tag());
    } catch (error) {
      discard(error);
    }
    return implementation.isAsync ? Promise.all(parts).then(join, discard) : join(parts.map(assumeSync));
  });
}

function join(parts: Uint8Array[]): Uint8Array {
  const filled = parts.filter((part) => part.length > 0);
  if (filled.length === 1) return filled[0];
  const joined = concatBytes(filled);
  wipe(...filled);
  return joined;
}
