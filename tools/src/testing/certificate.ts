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

/** A certificate request for a SubjectPublicKeyInfo. Its signature is zeros too. */
export function requestFor(publicKeyInfo: Uint8Array): Uint8Array {
  const body = der.sequence(der.integer(0), der.sequence(), publicKeyInfo, der.explicit(0, new Uint8Array(0)));
  return der.sequence(body, der.sequence(der.oid('1.3.101.112')), der.bitString(new Uint8Array(64)));
}

/** A .p7b file. */
export function pkcs7Of(...certificates: Uint8Array[]): Uint8Array {
  const content = der.sequence(der.oid('1.2.840.113549.1.7.1'));
  const fields = [der.integer(1), der.set(), content, der.explicit(0, Buffer.concat(certificates)), der.set()];
  return der.sequence(der.oid('1.2.840.113549.1.7.2'), der.explicit(0, der.sequence(...fields)));
}
