import { der, readSequence } from '@provender/asn1';
import { wipe } from '@provender/core/provider';
import { secretSequence, whole } from '../key-types/key-type.js';

/** The label under which sshpk writes an Ed25519 or X25519 key in the structure of an EC key. */
export const SSHPK_LABEL = 'EdDSA PRIVATE KEY';

/** Returns such a key as PKCS#8, with its public half in the form that is compared with the private one. */
export function sshpkToPkcs8(bytes: Uint8Array): Uint8Array {
  const fields = readSequence(bytes);
  fields.number();
  const secret = der.octetString(fields.octetString());
  try {
    const oid = whole(fields.explicit(0), (curve) => curve.oid());
    const publicKey = whole(fields, () => (fields.done ? undefined : fields.element().encoding.slice()));
    return secretSequence(der.integer(1), der.sequence(der.oid(oid)), der.octetString(secret), publicKey);
  } finally {
    wipe(secret);
  }
}
