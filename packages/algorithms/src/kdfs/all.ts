import type { AlgorithmDefinition } from '@provender/core/provider';
import { fixedHkdfs, hkdf, pbkdf2 } from './hmac-based.js';
import { hmacDrbgKdf } from './hmac-drbg.js';
import { kbkdf } from './kbkdf.js';
import { krb5Kdf } from './krb5.js';
import { argon2Kdfs, scrypt } from './memory-hard.js';
import { pkcs12Kdf } from './pkcs12.js';
import { sskdf, x963Kdf } from './single-step.js';
import { snmpKdf } from './snmp.js';
import { srtpKdf } from './srtp.js';
import { sshKdf } from './ssh.js';
import { tls1Prf } from './tls1-prf.js';
import { tls13Kdf } from './tls13.js';
import { x942Kdf } from './x942.js';

/** Every KDF of the default provider. */
export const kdfs: readonly AlgorithmDefinition[] = [
  hkdf,
  ...fixedHkdfs,
  tls13Kdf,
  sskdf,
  x963Kdf,
  pbkdf2,
  pkcs12Kdf,
  sshKdf,
  snmpKdf,
  srtpKdf,
  tls1Prf,
  kbkdf,
  x942Kdf,
  scrypt,
  krb5Kdf,
  hmacDrbgKdf,
  ...argon2Kdfs,
];
