import { createHmac } from 'node:crypto';
import { der } from '@provender/asn1';
import { readPkcs12 } from '@provender/provider-encoder/pkcs12';
import { Kdf } from 'provender';
import { certificateFor } from '../../testing/certificate.js';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { derSample, mutateDer } from '../mutations/der.js';
import type { Random } from '../random.js';
import { encryptedKeyInfo, encryptPbes2, gcmKeyInfo, PBES2, SALT } from '../seal.js';
import { oneLayerOf, type Prepare } from '../target.js';

const pkcs = (arcs: string): Uint8Array => der.oid(`1.2.840.113549.1.${arcs}`);
const [DATA, ENCRYPTED_DATA, X509] = ['7.1', '7.6', '9.22.1'].map(pkcs);
const [KEY_BAG, SHROUDED_BAG, CERTIFICATE_BAG, NESTED_BAG] = [1, 2, 3, 6].map((arc) => pkcs(`12.10.1.${arc}`));
const SHA256 = der.sequence(der.oid('2.16.840.1.101.3.4.2.1'), der.nullValue());
const ATTRIBUTES = der.set(
  der.sequence(pkcs('9.20'), der.set(der.element(0x1e, Uint8Array.of(0, 0x61)))),
  der.sequence(pkcs('9.21'), der.set(der.octetString(SALT))),
);

const typed = (type: Uint8Array, value: Uint8Array, attributes?: Uint8Array): Uint8Array =>
  der.sequence(type, der.explicit(0, value), attributes);

function safeOf(bags: Uint8Array, isEncrypted: boolean): Uint8Array {
  if (!isEncrypted) return typed(DATA, der.octetString(bags));
  const content = der.sequence(DATA, PBES2, der.element(0x80, encryptPbes2(bags)));
  return typed(ENCRYPTED_DATA, der.sequence(der.integer(0), content));
}

/** PKCS#12: RFC 7292. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const contents = keys.map((key) => ({
    key: derSample(key.encode({ output: 'DER' })),
    certificate: typed(X509, der.octetString(certificateFor(key.encode({ output: 'DER', selection: 'public' })))),
  }));
  const written = [
    { params: { iter: 1, pbmac1: true } },
    { cipher: 'PBE-SHA1-3DES', params: { iter: 1, macalg: 'none' } },
  ]
    .flatMap((options) => keys.encoded({ ...options, output: 'PKCS12', passphrase: PASSPHRASE }))
    .map(derSample);
  const pass = Buffer.from(`${PASSPHRASE}\0`, 'utf16le').swap16();
  const macKey = Kdf.fetch(keys.libctx, 'PKCS12KDF').derive(32, { pass, salt: SALT, iter: 1, id: 3, digest: 'SHA256' });

  function macOf(safes: Uint8Array): Uint8Array {
    const value = createHmac('sha256', macKey).update(safes).digest();
    return der.sequence(der.sequence(SHA256, der.octetString(value)), der.octetString(SALT), der.integer(1));
  }

  function make(random: Random): Uint8Array {
    if (random.oneIn(16)) return mutateDer(random.pick(written), random);
    const layer = oneLayerOf(4, random);
    const { key, certificate } = random.pick(contents);
    const plain = layer(key, mutateDer);
    let keyBag = random.oneIn(8)
      ? typed(SHROUDED_BAG, random.pick([encryptedKeyInfo, gcmKeyInfo])(plain), ATTRIBUTES)
      : typed(KEY_BAG, plain, ATTRIBUTES);
    while (random.oneIn(8)) keyBag = typed(NESTED_BAG, der.sequence(keyBag));
    const bags = der.sequence(keyBag, random.oneIn(4) ? typed(CERTIFICATE_BAG, certificate) : undefined);
    const safes = layer(der.sequence(safeOf(layer(bags, mutateDer), random.oneIn(8))), mutateDer);
    const mac = random.oneIn(6) ? macOf(safes) : undefined;
    return layer(der.sequence(der.integer(3), typed(DATA, der.octetString(safes)), mac), mutateDer);
  }

  const decoder = keyTarget(make);
  return {
    make,
    feed(input, random) {
      if (random.oneIn(2)) readPkcs12(keys.libctx, input, { passphrase: PASSPHRASE });
      else decoder.feed(input, random);
    },
  };
};
