import { type Asn1Options, type Asn1Reader, contextTag, readSequence, Tag } from '@provender/asn1';
import { isProvenderError, ProvenderError } from '@provender/core';
import { wipe } from '@provender/core/provider';
import { decrypt, type EncryptedItem } from '../pbe/crypt.js';
import type { DecryptionContext } from '../pbe/decryption-context.js';
import { type PbeScheme, readScheme } from '../pbe/scheme.js';
import { type BagReading, type Pkcs12Bag, readBags } from './bags.js';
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
  /**
   * With `keys`, encrypted parts are not decrypted if a key lies outside them. With `certificates`, keys stay
   * encrypted.
   */
  readonly only?: 'keys' | 'certificates' | undefined;
  /** With `false`, the MAC is not verified, and an altered file goes unnoticed: `-nomacver`. */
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
function readEncryptedData(fields: Asn1Reader): EncryptedItem {
  fields.number();
  const info = fields.sequence();
  requireData(info.oid());
  const scheme = readScheme(info);
  const ciphertext = info.octetString(contextTag(0, false));
  info.end();
  return { what: 'an encrypted part of the PKCS#12 file', firstTag: Tag.SEQUENCE, scheme, ciphertext };
}

function readSafes(
  context: DecryptionContext,
  parts: Asn1Reader,
  rules: Asn1Options,
  only: Opening['only'],
): Pkcs12Safe[] {
  const safes: { bags: Pkcs12Bag[]; encrypted?: EncryptedItem }[] = [];
  const reading: BagReading = {
    openKey: (key) => (only === 'certificates' ? undefined : decrypt(context, key)),
    chargeForItem: () => context.spend('keyWork', 1 / 8),
  };
  try {
    while (!parts.done) {
      reading.chargeForItem();
      const contentInfo = parts.sequence();
      const contentType = contentInfo.oid();
      const content = contentInfo.explicit(0);
      const bags: Pkcs12Bag[] = [];
      safes.push({
        bags,
        encrypted: contentType === ENCRYPTED_DATA ? readEncryptedData(content.sequence()) : undefined,
      });
      if (contentType === ENCRYPTED_DATA) continue;
      requireData(contentType);
      readBags(readSequence(content.octetString(), rules), reading, bags);
    }
    // Certificates are often under 40-bit RC2, which the key beside them must not need.
    const satisfied = only === 'keys' && safes.some(({ bags }) => bags.some(({ type }) => type === 'key'));
    for (const { bags, encrypted } of safes) {
      if (!encrypted || satisfied) continue;
      const plaintext = decrypt(context, encrypted);
      try {
        readBags(readSequence(plaintext, rules), reading, bags);
      } finally {
        wipe(plaintext);
      }
    }
  } catch (error) {
    for (const { bags } of safes) for (const bag of bags) wipe(bag.der);
    throw error;
  }
  return safes.map(({ bags, encrypted }) => ({ encryption: encrypted?.scheme, bags }));
}

/** Many files have an empty passphrase, so that is tried if the caller gave none. */
function withEmptyAsDefault<Result>(context: DecryptionContext, open: (context: DecryptionContext) => Result): Result {
  let missing: ProvenderError | undefined;
  function passphrase(): Uint8Array {
    try {
      return missing ? new Uint8Array(0) : context.passphrase();
    } catch (error) {
      if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
      missing = error;
      return new Uint8Array(0);
    }
  }
  try {
    return open({ ...context, passphrase });
  } catch (error) {
    throw missing && isProvenderError(error, 'ERR_PASSPHRASE_WRONG') ? missing : error;
  }
}

/** Verifies and opens a PFX: RFC 7292, 4 and 5.2. */
export function openPfx(
  context: DecryptionContext,
  bytes: Uint8Array,
  opening: Opening,
  macPassphrase?: () => Uint8Array,
): Pkcs12 {
  const rules = { ber: true, maxDepth: context.libctx.limits.asn1Depth };
  const pfx = readSequence(bytes, rules);
  if (pfx.number() !== 3) throw new ProvenderError('ERR_FORMAT_INVALID', 'this is not a PKCS#12 file of version 3.');
  const contentInfo = pfx.sequence();
  requireData(contentInfo.oid());
  const authenticated = contentInfo.explicit(0).octetString();
  const mac = pfx.done ? undefined : readMac(pfx.sequence());
  pfx.end();
  return withEmptyAsDefault(context, (context) => {
    if (mac && opening.verifyMac !== false) {
      verifyMac({ ...context, passphrase: macPassphrase ?? context.passphrase }, mac, authenticated);
    }
    return { mac, safes: readSafes(context, readSequence(authenticated, rules), rules, opening.only) };
  });
}
