import { der } from '@provender/asn1';

/** An X.509 certificate for a SubjectPublicKeyInfo. Its signature is zeros, since nothing here verifies one. */
export function certificateFor(publicKeyInfo: Uint8Array, serial = 1): Uint8Array {
  const algorithm = der.sequence(der.oid('1.3.101.112'));
  const name = der.sequence(der.set(der.sequence(der.oid('2.5.4.3'), der.element(0x0c, Buffer.from(`${serial}`)))));
  const time = der.element(0x17, Buffer.from('300101000000Z'));
  const version = der.explicit(0, der.integer(2));
  const body = der.sequence(
    version,
    der.integer(serial),
    algorithm,
    name,
    der.sequence(time, time),
    name,
    publicKeyInfo,
  );
  return der.sequence(body, algorithm, der.bitString(new Uint8Array(64)));
}
