/** The names of the key type DSA and of its signature. */
export const dsaNames: readonly string[] = [
  ...['DSA', 'dsaEncryption', 'DSA-old', 'dsaEncryption-old'],
  ...['1.2.840.10040.4.1', '1.3.14.3.2.12'],
];

/** The names of the key type DH and of its exchange, with the OID last. */
export const dhNames: readonly string[] = ['DH', 'dhKeyAgreement', '1.2.840.113549.1.3.1'];

/** The names of the key type DHX, with its OID last. */
export const dhxNames: readonly string[] = ['DHX', 'X9.42 DH', 'dhpublicnumber', '1.2.840.10046.2.1'];
