import assert from 'node:assert/strict';
import { der, writePem } from '@provender/asn1';
import { publicKeyOf, readCertificates, readRequest, verifySignature } from '@provender/x509';
import { createLibCtx } from 'provender';
import { join, mutateBytes } from '../mutations/bytes.js';
import { mutateDer } from '../mutations/der.js';
import { Random } from '../random.js';
import { oneLayerOf, type Prepare } from '../target.js';

const text = (tag: number, value: string): Uint8Array => der.element(tag, Buffer.from(value, 'latin1'));
const part = (oid: string, value: Uint8Array): Uint8Array => der.sequence(der.oid(oid), value);

const NAME = der.sequence(
  der.set(part('2.5.4.6', text(0x13, 'NL'))),
  der.set(part('2.5.4.10', text(0x1e, '\0a\x01A')), part('2.5.4.11', text(0x1c, '\0\0\0a'))),
  der.set(part('2.5.4.3', text(0x0c, 'caf\xc3\xa9')), part('1.2.3', der.integer(1))),
);
const ALT_NAMES = [
  der.explicit(0, der.oid('1.2.3'), der.explicit(0, text(0x0c, 'other'))),
  text(0x81, 'a@b'),
  text(0x82, 'example.com'),
  der.explicit(4, NAME),
  text(0x87, '\x7f\0\0\x01'),
  text(0x87, '\x01'.repeat(16)),
  text(0x88, '\x2a\x03'),
];
const EXTENSIONS: readonly (readonly [oid: string, value: Uint8Array])[] = [
  ['2.5.29.14', text(0x04, 'key')],
  ['2.5.29.15', text(0x03, '\x01\x86')],
  ['2.5.29.17', der.sequenceOf(ALT_NAMES)],
  ['2.5.29.19', der.sequence(der.boolean(true), der.integer(3))],
  ['2.5.29.35', der.sequence(text(0x80, 'key'), der.explicit(1, der.explicit(4, NAME)), text(0x82, '\x01'))],
  ['2.5.29.37', der.sequence(der.oid('1.3.6.1.5.5.7.3.1'), der.oid('1.2.3'))],
];

/** Returns public keys with the algorithms of their signatures. The keys need only be well-formed. */
function signers(random: Random): (readonly [publicKey: Uint8Array, algorithm: Uint8Array, size: number])[] {
  const ed25519 = der.sequence(der.oid('1.3.101.112'));
  const modulus = BigInt(`0xc${Buffer.from(random.bytes(127)).toString('hex')}1`);
  const rsa = der.sequence(
    part('1.2.840.113549.1.1.1', der.nullValue()),
    der.bitString(der.sequence(der.integer(modulus), der.integer(65537))),
  );
  const sha256 = part('2.16.840.1.101.3.4.2.1', der.nullValue());
  const pss = der.sequence(
    der.explicit(0, sha256),
    der.explicit(1, part('1.2.840.113549.1.1.8', sha256)),
    der.explicit(2, der.integer(32)),
  );
  return [
    [der.sequence(ed25519, der.bitString(random.bytes(32))), ed25519, 64],
    [rsa, part('1.2.840.113549.1.1.11', der.nullValue()), 128],
    [rsa, part('1.2.840.113549.1.1.10', pss), 128],
  ];
}

/** Certificates and requests, in DER and PEM, and then their keys and signatures. */
export const prepare: Prepare = (seed) => {
  const libctx = createLibCtx({ limits: { modulusBits: 2048 } });
  const samples = signers(new Random(seed, 0));
  return {
    make(random) {
      const damage = oneLayerOf(2 * EXTENSIONS.length, random);
      const extensions = der.sequenceOf(
        EXTENSIONS.map(([oid, value]) =>
          der.sequence(der.oid(oid), der.boolean(true), der.octetString(damage(value, mutateDer))),
        ),
      );
      const [key, algorithm, size] = random.pick(samples);
      const validity = der.sequence(text(0x17, '300101000000Z'), text(0x18, '20500101000000.5+0100'));
      const attributes = [
        part('1.2.840.113549.1.9.7', der.set(text(0x0c, 'secret'))),
        part('1.2.840.113549.1.9.14', der.set(extensions)),
      ];
      const isRequest = random.oneIn(3);
      const body = isRequest
        ? [der.integer(0), NAME, key, der.explicit(0, ...attributes)]
        : [
            der.explicit(0, der.integer(2)),
            der.integer(7),
            algorithm,
            NAME,
            validity,
            NAME,
            key,
            text(0x81, '\0a'),
            der.explicit(3, extensions),
          ];
      let file = der.sequence(der.sequenceOf(body), algorithm, der.bitString(random.bytes(size)));
      for (const _ of EXTENSIONS) file = damage(file, mutateDer);
      if (!random.oneIn(8)) return file;
      const pem = Buffer.from(
        writePem(isRequest ? 'CERTIFICATE REQUEST' : random.pick(['CERTIFICATE', 'TRUSTED CERTIFICATE']), file),
      );
      return join(pem, mutateBytes(pem, random));
    },
    feed(input, random) {
      const isRequest = Buffer.from(input).includes('secret') || Buffer.from(input).includes('REQUEST');
      const [signed] = isRequest === random.oneIn(16) ? readCertificates(libctx, input) : [readRequest(libctx, input)];
      assert.doesNotMatch(signed.subject.text, /\p{Cc}/u);
      const key = publicKeyOf(libctx, signed);
      try {
        verifySignature(signed, key);
      } finally {
        key.dispose();
      }
    },
  };
};
