import { makeParam } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  invalidParam,
  ProvenderError,
  param,
  required,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import { wrongLength } from '@provender/rules/kdfs';
import { cipherParams, fetchCipher } from '@provender/rules/macs';
import { addInto, noBytes } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';

/** RFC 3961, 5.1: copies of the input, each rotated 13 bits further right, summed in ones' complement. */
function nFold(input: Uint8Array, size: number): Uint8Array {
  const bits = 8 * input.length;
  const bitAt = (position: number): number => {
    const source = (((position - 13 * Math.floor(position / bits)) % bits) + bits) % bits;
    return (input[source >> 3] >> (7 - (source & 7))) & 1;
  };
  // The first byte collects the carries, which then go round to the end.
  const sum = new Uint8Array(size + 1);
  let position = 0;
  do {
    const chunk = new Uint8Array(size);
    for (let i = 0; i < 8 * size; i++) chunk[i >> 3] |= bitAt(position++) << (7 - (i & 7));
    addInto(sum, chunk);
    const carry = sum[0];
    sum[0] = 0;
    addInto(sum, noBytes, carry);
  } while (position % bits !== 0);
  return sum.subarray(1);
}

function withOddParity(byte: number): number {
  let parity = byte >> 1;
  for (const shift of [4, 2, 1]) parity ^= parity >> shift;
  return (byte & 0xfe) | (~parity & 1);
}

/** random-to-key for triple DES (RFC 3961, 6.3.1): every 56 bits become a key of 8 bytes. */
function tripleDesKey(random: Uint8Array): Uint8Array {
  const key = new Uint8Array(24);
  const parts = [0, 1, 2].map((index) => {
    const part = key.subarray(8 * index, 8 * index + 8);
    part.set(random.subarray(7 * index, 7 * index + 7));
    for (let i = 0; i < 7; i++) part[7] |= (part[i] & 1) << (i + 1);
    for (let i = 0; i < 8; i++) part[i] = withOddParity(part[i]);
    return part;
  });
  wipe(random);
  if (timingSafeEqual(parts[0], parts[1]) || timingSafeEqual(parts[1], parts[2])) {
    throw new ProvenderError('ERR_KEY_INVALID', 'the derived triple DES key is no stronger than single DES.');
  }
  return key;
}

/** The KDF of Kerberos (RFC 3961, 5.1): EVP_KDF-KRB5KDF(7). With triple DES, a length of 21 returns the bits before parity is added. */
export const krb5Kdf: AlgorithmDefinition = defineKdf({
  names: ['KRB5KDF'],
  params: { ...cipherParams, key: param.bytes(), constant: param.bytes({ min: 1 }) },
  size: (params, provider) => (params.cipher ? fetchCipher(params, provider, 'cbc').keyLength : undefined),
  derive(length, params, provider) {
    const cipher = fetchCipher(params, provider, 'cbc');
    const { blockSize } = cipher;
    const key = required(params, 'key');
    const constant = required(params, 'constant');
    const isTripleDes = cipher.is('DES-EDE3-CBC');
    if (length !== key.length && !(isTripleDes && length === 21)) {
      throw wrongLength('KRB5KDF', `exactly ${key.length}`, length);
    }
    if (constant.length > blockSize) throw invalidParam('constant', `at most ${blockSize} bytes long`);
    const random = fillWithBlocks(length, (_, previous = nFold(constant, blockSize)) =>
      cipher.encrypt(key, new Uint8Array(blockSize), previous, [makeParam('padding', 0)]),
    );
    return isTripleDes && length === 24 ? tripleDesKey(random) : random;
  },
});
