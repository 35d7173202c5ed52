import { keyUsages } from '@provender/x509/structures';

/** The names of the bits of one BIT STRING, in order: as a config writes them, and as they are printed. */
export interface BitNames {
  readonly short: readonly string[];
  readonly long: readonly string[];
}

export const KEY_USAGE_BITS: BitNames = {
  short: keyUsages,
  long: [
    'Digital Signature',
    'Non Repudiation',
    'Key Encipherment',
    'Data Encipherment',
    'Key Agreement',
    'Certificate Sign',
    'CRL Sign',
    'Encipher Only',
    'Decipher Only',
  ],
};

export const NETSCAPE_TYPE_BITS: BitNames = {
  short: ['client', 'server', 'email', 'objsign', 'reserved', 'sslCA', 'emailCA', 'objCA'],
  long: ['SSL Client', 'SSL Server', 'S/MIME', 'Object Signing', 'Unused', 'SSL CA', 'S/MIME CA', 'Object Signing CA'],
};

export const REASON_BITS: BitNames = {
  short: [
    'unused',
    'keyCompromise',
    'CACompromise',
    'affiliationChanged',
    'superseded',
    'cessationOfOperation',
    'certificateHold',
    'privilegeWithdrawn',
    'AACompromise',
  ],
  long: [
    'Unused',
    'Key Compromise',
    'CA Compromise',
    'Affiliation Changed',
    'Superseded',
    'Cessation Of Operation',
    'Certificate Hold',
    'Privilege Withdrawn',
    'AA Compromise',
  ],
};

/** RFC 7633: the TLS extensions that have names, by number. */
export const TLS_FEATURES: Readonly<Record<string, string>> = { 5: 'status_request', 17: 'status_request_v2' };

/** Netscape's extensions that hold one IA5String. */
export const NETSCAPE_STRINGS = /^ns(BaseUrl|(Ca)?RevocationUrl|RenewalUrl|CaPolicyUrl|SslServerName|Comment)$/;
