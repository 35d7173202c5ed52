import { type Asn1Options, type Asn1Reader, contextTag, readSequence, Tag } from '@provender/asn1';
import { isProvenderError, ProvenderError } from '@provender/core';
import { wipe } from '@provender/core/provider';
import { decrypt, type Protected } from '../pbe/crypt.js';
import { type PbeScheme, readScheme } from '../pbe/scheme.js';
import type { Unlocking } from '../pbe/unlocking.js';
import { type KeyOpener, type Pkcs12Bag, readBags } from './bags.js';
import { type Pkcs12Mac, readMac, verifyMac } from './mac.js';
import { DATA, ENCRYPTED_DATA } from './oids.js';

/** One part of a PKCS#12 file, encrypted as a whole or not at all. */
export interface Pkcs12Safe {
  readonly encryption: PbeScheme | undefined;
  /** Empty for an encrypted part that was not needed. */
  readonly bags: readonly Pkcs12Bag[];
}

/** What a PKCS#12 file holds, in its own order. */
export interface Pkcs12 {
  readonly mac: Pkcs12Mac | undefined;
  readonly safes: readonly Pkcs12Safe[];
}

/** How much of a file to open. */
export interface Opening {
  /** With `keys`, encrypted parts stay shut if a key lies outside them. With `certificates`, keys stay encrypted. */
  readonly only?: 'keys' | 'certificates' | undefined;
  /** `false` is `-nomacver`. */
  readonly verifyMac?: boolean | undefined;
}

function requireData(contentType: string): void {
  if (contentType === DATA) return;
  throw new ProvenderError(
    'ERR_UNSUPPORTED',
    `the PKCS#12 file has content of type ${contentType}. Only files protected by a passphrase can be read.`,
  );
}

/** RFC 2315, 13. */
function readEncryptedData(fields: Asn1Reader): Protected {
  fields.number();
  const info = fields.sequence();
  requireData(info.oid());
  const scheme = readScheme(info);
  const ciphertext = info.octetString(contextTag(0, false));
  info.end();
  return { what: 'an encrypted part of the PKCS#12 file', firstTag: Tag.SEQUENCE, scheme, ciphertext };
}

function readSafes(unlocking: Unlocking, parts: Asn1Reader, rules: Asn1Options, only: Opening['only']): Pkcs12Safe[] {
  const safes: { bags: Pkcs12Bag[]; locked?: Protected }[] = [];
  const openKey: KeyOpener = (key) => (only === 'certificates' ? undefined : decrypt(unlocking, key));
  try {
    while (!parts.done) {
      const contentInfo = parts.sequence();
      const contentType = contentInfo.oid();
      const content = contentInfo.explicit(0);
      const bags: Pkcs12Bag[] = [];
      safes.push({ bags, locked: contentType === ENCRYPTED_DATA ? readEncryptedData(content.sequence()) : undefined });
      if (contentType === ENCRYPTED_DATA) continue;
      requireData(contentType);
      readBags(readSequence(content.octetString(), rules), openKey, bags);
    }
    // Certificates are often under 40-bit RC2, which the key beside them must not need.
    const satisfied = only === 'keys' && safes.some(({ bags }) => bags.some(({ type }) => type === 'key'));
    for (const { bags, locked } of safes) {
      if (!locked || satisfied) continue;
      const plaintext = decrypt(unlocking, locked);
      try {
        readBags(readSequence(plaintext, rules), openKey, bags);
      } finally {
        wipe(plaintext);
      }
    }
  } catch (error) {
    for (const { bags } of safes) for (const bag of bags) wipe(bag.der);
    throw error;
  }
  return safes.map(({ bags, locked }) => ({ encryption: locked?.scheme, bags }));
}

/** Many files have an empty passphrase, so that is tried where the caller has none to give. */
function withEmptyAsDefault<Result>(unlocking: Unlocking, open: (unlocking: Unlocking) => Result): Result {
  let missing: ProvenderError | undefined;
  function passphrase(): Uint8Array {
    try {
      return missing ? new Uint8Array(0) : unlocking.passphrase();
    } catch (error) {
      if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
      missing = error;
      return new Uint8Array(0);
    }
  }
  try {
    return open({ ...unlocking, passphrase });
  } catch (error) {
    throw missing && isProvenderError(error, 'ERR_PASSPHRASE_WRONG') ? missing : error;
  }
}

/** Verifies and opens a PFX: RFC 7292, 4 and 5.2. */
export function openPfx(
  unlocking: Unlocking,
  bytes: Uint8Array,
  opening: Opening,
  macPassphrase?: () => Uint8Array,
): Pkcs12 {
  const rules = { ber: true, maxDepth: unlocking.libctx.limits.asn1Depth };
  const pfx = readSequence(bytes, rules);
  if (pfx.number() !== 3) throw new ProvenderError('ERR_FORMAT_INVALID', 'this is not a PKCS#12 file of version 3.');
  const contentInfo = pfx.sequence();
  requireData(contentInfo.oid());
  const authenticated = contentInfo.explicit(0).octetString();
  const mac = pfx.done ? undefined : readMac(pfx.sequence());
  pfx.end();
  return withEmptyAsDefault(unlocking, (unlocking) => {
    if (mac && opening.verifyMac !== false) {
      verifyMac({ ...unlocking, passphrase: macPassphrase ?? unlocking.passphrase }, mac, authenticated);
    }
    return { mac, safes: readSafes(unlocking, readSequence(authenticated, rules), rules, opening.only) };
  });
}
