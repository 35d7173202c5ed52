import { type CipherGCM, createCipheriv, createDecipheriv, createSecretKey, type DecipherGCM } from 'node:crypto';
import {
  type AlgorithmDefinition,
  type CipherStart,
  type CipherState,
  type CipherValues,
  concatBytes,
  decryptFailed,
  defineCipher,
  ProvenderError,
  wipe,
} from '@provender/core/provider';
import { cipherTable, type PlatformCipher } from './cipher-table.js';
import { LARGEST_CALL, lazily, plain, succeeds, unsupported } from './platform.js';

type Native = CipherGCM & Partial<DecipherGCM>;

const FULL_TAG = 16;

/** Node.js 24 takes 8 µs to find that raw bytes are no `KeyObject`, and under 1 µs to make one. Others gain nothing. */
const prefersKeyObjects = lazily(() => {
  const { node, bun, deno } = process.versions;
  return Number.parseInt(node, 10) >= 24 && !bun && !deno;
});

function open(id: string, encrypting: boolean, key: Uint8Array, iv: Uint8Array, authTagLength?: number): Native {
  if (iv.length > 128) throw unsupported('an IV of over 128 bytes');
  const create = encrypting ? createCipheriv : createDecipheriv;
  return create(
    id as 'aes-128-gcm',
    prefersKeyObjects() ? createSecretKey(key) : key,
    iv,
    authTagLength === undefined ? undefined : { authTagLength },
  ) as Native;
}

function update(native: Native, bytes: Uint8Array): Uint8Array {
  if (bytes.length <= LARGEST_CALL) return plain(native.update(bytes));
  return concatBytes([native.update(bytes.subarray(0, LARGEST_CALL)), update(native, bytes.subarray(LARGEST_CALL))]);
}

function finish(native: Native): Uint8Array {
  try {
    return native.final();
  } catch {
    throw decryptFailed();
  }
}

function basicState(
  { names, blockSize }: PlatformCipher,
  id: string,
  { key, iv, encrypting }: CipherStart,
): CipherState {
  const native = open(id, encrypting, key, iv);
  let isPadded = true;
  let total = 0;
  wipe(key);
  function follow({ padding = true }: CipherValues): void {
    if (padding !== isPadded) native.setAutoPadding(padding);
    isPadded = padding;
  }
  return {
    update(bytes, params) {
      follow(params);
      total += bytes.length;
      return update(native, bytes);
    },
    final(params) {
      follow(params);
      const hasPadding = isPadded && blockSize > 1;
      const isWhole = total % blockSize === 0 && (total > 0 || !hasPadding);
      if (isWhole || (encrypting && hasPadding)) return plain(finish(native));
      throw new ProvenderError('ERR_DATA_LENGTH', `${names[0]} needs whole blocks of ${blockSize} bytes here.`);
    },
  };
}

/** The platform wants a decryption's tag length at the start, and takes only the full one if it is not told. */
function aeadState({ mode }: PlatformCipher, id: string, { key, iv, encrypting, params }: CipherStart): CipherState {
  const tagLength = encrypting ? FULL_TAG : (params.tag?.length ?? params.taglen ?? FULL_TAG);
  // Poly1305's tags go down to one byte, which a forger could guess.
  if (mode !== 'gcm' && tagLength !== FULL_TAG && params.taglen === undefined) {
    throw new ProvenderError('ERR_TAG_LENGTH', 'a tag of ChaCha20-Poly1305 needs 16 bytes, unless "taglen" is set.');
  }
  const native = open(id, encrypting, key, iv, tagLength);
  const aad: Uint8Array[] = [];
  let tag: Uint8Array | undefined;
  wipe(key);
  /** Deno's GCM computes a wrong tag if the AAD comes in pieces. */
  function afterAad(): Native {
    if (aad.length > 0) native.setAAD(concatBytes(aad.splice(0)));
    return native;
  }
  return {
    setParams(changed) {
      if (!encrypting && changed.tag && changed.tag.length !== tagLength)
        throw unsupported('a short tag that was not announced by "taglen"');
    },
    aad: (bytes) => void aad.push(new Uint8Array(bytes)),
    update: (bytes) => update(afterAad(), bytes),
    final(last) {
      afterAad();
      if (!encrypting && last.tag) native.setAuthTag?.(last.tag);
      const rest = plain(finish(native));
      if (encrypting) tag = native.getAuthTag();
      return rest;
    },
    getParams: ({ taglen = FULL_TAG }) => ({ tag: tag?.subarray(0, taglen) }),
  };
}

function seal(
  id: string,
  key: Uint8Array,
  iv: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array | undefined,
): Uint8Array | undefined {
  if (input.length > LARGEST_CALL) return undefined;
  const native = open(id, true, key, iv, FULL_TAG);
  if (aad) native.setAAD(aad);
  const body = native.update(input);
  native.final();
  // Every byte is written below, so large outputs need not be zeroed first.
  const length = body.length + FULL_TAG;
  const output =
    length < 4096 ? new Uint8Array(length) : new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
  output.set(body);
  output.set(native.getAuthTag(), body.length);
  return output;
}

function unseal(
  id: string,
  key: Uint8Array,
  iv: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array | undefined,
): Uint8Array | undefined {
  const end = input.length - FULL_TAG;
  if (end < 0 || end > LARGEST_CALL) return undefined;
  const native = open(id, false, key, iv, FULL_TAG);
  native.setAuthTag?.(input.subarray(end));
  if (aad) native.setAAD(aad);
  const output = native.update(input.subarray(0, end));
  try {
    finish(native);
  } catch (error) {
    wipe(output);
    throw error;
  }
  return plain(output);
}

function define(cipher: PlatformCipher, id: string): AlgorithmDefinition {
  if (!cipher.tagLengths) return defineCipher({ ...cipher, create: (start) => basicState(cipher, id, start) });
  return defineCipher({
    ...cipher,
    tagLength: FULL_TAG,
    ...(cipher.mode === 'gcm' && { ivLengths: [1, Number.POSITIVE_INFINITY] }),
    create: (start) => aeadState(cipher, id, start),
    encrypt: (key, iv, input, aad) => seal(id, key, iv, input, aad),
    decrypt: (key, iv, input, aad) => unseal(id, key, iv, input, aad),
  });
}

export function ciphers(): AlgorithmDefinition[] {
  return cipherTable().flatMap((cipher) => {
    const id = cipher.names[0].toLowerCase();
    const key = Uint8Array.from({ length: cipher.keyLength }, (_, index) => index);
    const works = succeeds(() => {
      const native = open(id, true, key, new Uint8Array(cipher.ivLength), cipher.tagLengths && FULL_TAG);
      return native.update(new Uint8Array(16)).length + native.final().length >= 16;
    });
    return works ? [define(cipher, id)] : [];
  });
}
