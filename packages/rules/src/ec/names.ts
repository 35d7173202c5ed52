/** The names of the key type EC, with its OID last. */
export const ecNames: readonly string[] = ['EC', 'id-ecPublicKey', '1.2.840.10045.2.1'];

/** The names of the key type SM2, of its signature and of its cipher, with the OID last. */
export const sm2Names: readonly string[] = ['SM2', '1.2.156.10197.1.301'];
