import { Cipher } from '@provender/core';
import { bytesToLatin1 } from '@provender/core/provider';
import type { Check } from '../settings.js';
import { digestName, type Rule, type Use } from './rule.js';

/** 112 bits: SP 800-131A, table 9. */
const LEAST_KEY_LENGTH = 14;

/** The secret of a MAC or KDF, or of a MAC that poses as a key. */
function secretOf({ params, key }: Use): Uint8Array | undefined {
  return (params.key ?? params.secret ?? (key as { priv?: unknown } | undefined)?.priv) as Uint8Array | undefined;
}

function keyLength(check: Check, covers: RegExp): Rule {
  return {
    check,
    param: 'key-check',
    covers,
    problem(use) {
      const length = secretOf(use)?.length ?? LEAST_KEY_LENGTH;
      return length < LEAST_KEY_LENGTH && `a key of ${8 * length} bits (it needs ${8 * LEAST_KEY_LENGTH})`;
    },
  };
}

function digests(check: Check, covers: RegExp, allowed: RegExp, key?: string): Rule {
  return {
    check,
    param: 'digest-check',
    covers,
    problem(use) {
      const name = digestName(use, key);
      return name !== undefined && !allowed.test(name) && `the digest ${name}`;
    },
  };
}

function buildsOnTripleDes({ provider, params, key }: Use): boolean {
  const name = (params.cipher ?? (key as { cipher?: unknown } | undefined)?.cipher) as string | undefined;
  return name !== undefined && Cipher.fetch(provider.libctx, name).name.startsWith('DES');
}

/** SP 800-132, 5. */
function pbkdf2Problem({ params, length }: Use): string | undefined {
  const { salt, iter } = params as { salt?: Uint8Array; iter?: number };
  if (salt && salt.length < 16) return `a salt of ${salt.length} bytes (it needs 16)`;
  if (iter !== undefined && iter < 1000) return `${iter} iterations (it needs 1000)`;
  if (length === undefined || length >= LEAST_KEY_LENGTH) return undefined;
  return `an output of ${length} bytes (it needs ${LEAST_KEY_LENGTH})`;
}

function isPlainMasterSecret({ params }: Use): boolean {
  const label = 'master secret';
  return params.seed !== undefined && bytesToLatin1((params.seed as Uint8Array).subarray(0, label.length)) === label;
}

/** The rules for ciphers, MACs, KDFs and generators. */
export const symmetricRules: readonly Rule[] = [
  {
    check: 'tdes-encrypt-disabled',
    param: 'encrypt-check',
    covers: /^cipher DES/,
    problem: ({ purpose }) => purpose === 'encrypt' && 'encryption',
  },
  {
    check: 'tdes-encrypt-disabled',
    param: 'encrypt-check',
    covers: /^(mac|signature) CMAC$|^kdf KBKDF$/,
    problem: (use) => buildsOnTripleDes(use) && 'Triple-DES',
  },
  {
    check: 'xts-key-check',
    param: 'key-check',
    covers: /^cipher .*XTS$/,
    problem: ({ hasEqualHalves }) => hasEqualHalves && 'a key whose halves are equal',
  },
  keyLength('hmac-key-check', /^(mac|signature) HMAC$/),
  keyLength('kmac-key-check', /^mac KMAC/),
  {
    check: 'no-short-mac',
    param: 'no-short-mac',
    covers: /^mac KMAC/,
    problem: ({ params }) => Number(params.size) < 4 && 'a tag of fewer than 32 bits',
  },
  keyLength('hkdf-key-check', /^(kdf|keyexch) HKDF/),
  keyLength('kbkdf-key-check', /^kdf KBKDF$/),
  keyLength('tls13-kdf-key-check', /^kdf TLS13-KDF$/),
  keyLength('tls1-prf-key-check', /^(kdf|keyexch) TLS1-PRF$/),
  keyLength('sshkdf-key-check', /^kdf SSHKDF$/),
  keyLength('sskdf-key-check', /^kdf SSKDF$/),
  keyLength('x963kdf-key-check', /^kdf X963KDF$/),
  keyLength('x942kdf-key-check', /^kdf X942KDF/),
  digests('tls13-kdf-digest-check', /^kdf TLS13-KDF$/, /^SHA2-(256|384)$/),
  digests('tls1-prf-digest-check', /^(kdf|keyexch) TLS1-PRF$/, /^SHA2-(256|384|512)$/),
  digests('sshkdf-digest-check', /^kdf SSHKDF$/, /^SHA(1|2-\d+)$/),
  digests('x963kdf-digest-check', /^kdf X963KDF$/, /^SHA[23]/),
  digests('x963kdf-digest-check', /^keyexch ECDH$/, /^SHA[23]/, 'kdf-digest'),
  // FIPS 140-3 Implementation Guidance, D.R.
  digests('drbg-no-trunc-md', /^rand (HASH|HMAC)-DRBG$/, /^SHA(1|[23]-(256|512))$/),
  {
    check: 'tls1-prf-ems-check',
    param: 'ems_check',
    covers: /^(kdf|keyexch) TLS1-PRF$/,
    isLate: true,
    problem: (use) => isPlainMasterSecret(use) && 'a master secret that is not extended (RFC 7627)',
  },
  {
    check: 'pbkdf2-lower-bound-check',
    param: 'pkcs5',
    isInverted: true,
    covers: /^kdf PBKDF2$/,
    problem: pbkdf2Problem,
  },
];
