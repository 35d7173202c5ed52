import { type Asn1Reader, readAsn1, Tag } from '@provender/asn1';
import { keyFiles } from '../key-files.js';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { join } from '../mutations/bytes.js';
import { derSample, mutateDer } from '../mutations/der.js';
import { encryptedKeyInfo } from '../seal.js';
import type { Prepare } from '../target.js';

const READERS = new Map<number | undefined, (reader: Asn1Reader) => unknown>([
  [Tag.BOOLEAN, (reader) => reader.boolean()],
  [Tag.INTEGER, (reader) => reader.integer()],
  [Tag.BIT_STRING, (reader) => reader.bitString()],
  [Tag.OCTET_STRING, (reader) => reader.octetString()],
  [Tag.OCTET_STRING | 0x20, (reader) => reader.octetString()],
  [Tag.NULL, (reader) => reader.null()],
  [Tag.OID, (reader) => reader.oid()],
]);

function walk(reader: Asn1Reader): void {
  while (!reader.done) {
    const read = READERS.get(reader.peek());
    const element = read ? void read(reader) : reader.element();
    if (element?.constructed) walk(reader.inside(element));
  }
}

/** DER and BER: keys, encrypted keys and certificates, and the reader by itself. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const files = keyFiles(keys).map(({ bytes }) => bytes);
  const plain = keys.encoded({ output: 'DER' }).map(derSample);
  const encrypted = [
    ...['AES-256-CBC', 'RC2-40-CBC', 'PBE-SHA1-3DES', 'PBE-MD5-DES'].map((cipher) => ({ cipher, params: { iter: 1 } })),
    { params: { n: 2, r: 1, p: 1 } },
  ].flatMap((options) => keys.encoded({ ...options, output: 'DER', passphrase: PASSPHRASE }));
  const decoder = keyTarget((random) => {
    if (random.oneIn(16)) return mutateDer(random.pick(encrypted), random);
    if (random.oneIn(32)) return encryptedKeyInfo(mutateDer(random.pick(plain), random));
    const file = mutateDer(random.pick(files), random);
    return random.oneIn(32) ? join(random.pick(files), file) : file;
  });
  return {
    make: decoder.make,
    feed(input, random) {
      if (random.oneIn(4)) walk(readAsn1(input, { ber: random.oneIn(2) }));
      else decoder.feed(input, random);
    },
  };
};
