import { createHash } from 'node:crypto';
import { Cipher } from 'provender';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { join, mutateBytes, stacked, word } from '../mutations/bytes.js';
import { SALT } from '../seal.js';
import { oneLayerOf, type Prepare } from '../target.js';

const BLOB_HEADER_LENGTH = 8;
const mutate = stacked(mutateBytes);

/** MSBLOB, and PVK around it. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const privateBlobs = keys.encoded({ output: 'MSBLOB' });
  const blobs = [...privateBlobs, ...keys.encoded({ output: 'MSBLOB', selection: 'public' })];
  const rc4 = Cipher.fetch(keys.libctx, 'RC4');
  const strong = createHash('sha1').update(SALT).update(PASSPHRASE).digest().subarray(0, 16);
  const weak = Buffer.from(strong).fill(0, 5);

  function pvkOf(blob: Uint8Array, key: Uint8Array | undefined): Uint8Array {
    const salt = SALT.subarray(0, key ? undefined : 0);
    const header = [0xb0b5f11e, 0, 1, key ? 1 : 0, salt.length, blob.length].map((value) => word(value).reverse());
    const body = blob.subarray(BLOB_HEADER_LENGTH);
    return join(...header, salt, blob.subarray(0, BLOB_HEADER_LENGTH), key ? rc4.encrypt(key, undefined, body) : body);
  }

  return keyTarget((random) => {
    if (random.oneIn(2)) return mutate(random.pick(blobs), random);
    const layer = oneLayerOf(2, random);
    const key = random.oneIn(4) ? random.pick([strong, weak]) : undefined;
    return layer(pvkOf(layer(random.pick(privateBlobs), mutate), key), mutate);
  });
};
