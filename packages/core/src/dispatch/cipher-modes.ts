/** The values of a cipher's param "mode": `EVP_CIPH_*_MODE`. */
export const CipherModes = {
  stream: 0,
  ecb: 1,
  cbc: 2,
  cfb: 3,
  ofb: 4,
  ctr: 5,
  gcm: 6,
  ccm: 7,
  xts: 0x10001,
  wrap: 0x10002,
  ocb: 0x10003,
  siv: 0x10004,
  'gcm-siv': 0x10005,
} as const;

/** A cipher's mode of operation. */
export type CipherMode = keyof typeof CipherModes;
