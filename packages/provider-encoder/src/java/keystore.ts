import { type DecodeSession, ProvenderError } from '@provender/core/provider';
import { beginsWith } from '../strings.js';
import { DataInput, malformedKeystore } from './data-input.js';
import { SHA1_SIZE } from './protection.js';
import { skipSerializedObject } from './serialization.js';

/** The `keyWork` of one entry or certificate. */
const ITEM_COST = 1 / 8;
const EntryTag = { privateKey: 1, trustedCertificate: 2, secretKey: 3 } as const;

/** One alias of a keystore. */
export interface KeystoreEntry {
  readonly kind: keyof typeof EntryTag;
  readonly alias: string;
  /** The EncryptedPrivateKeyInfo of a private key. */
  readonly key?: Uint8Array;
  /** Its X.509 certificates. Those of a private key begin with its own. */
  readonly certificates: readonly Uint8Array[];
}

/** A JKS or JCEKS file. Byte strings are views of the input. */
export interface Keystore {
  readonly entries: readonly KeystoreEntry[];
  /** The bytes that `check` covers. */
  readonly covered: Uint8Array;
  readonly check: Uint8Array;
  /** The bytes after the check. */
  readonly rest: Uint8Array;
}

/** Returns the type of keystore that bytes begin like. */
export function keystoreTypeOf(bytes: Uint8Array): 'JKS' | 'JCEKS' | undefined {
  if (beginsWith(bytes, '\xfe\xed\xfe\xed')) return 'JKS';
  return beginsWith(bytes, '\xce\xce\xce\xce') ? 'JCEKS' : undefined;
}

/** Parses a file as the `engineLoad` methods of OpenJDK do. Nothing is decrypted or verified yet. */
export function parseKeystore(bytes: Uint8Array, session: DecodeSession): Keystore {
  const input = new DataInput(bytes);
  input.take(4);
  const version = input.uint(4);
  if (version !== 1 && version !== 2) {
    throw new ProvenderError('ERR_UNSUPPORTED', `this Java keystore has version ${version}, and not 1 or 2.`);
  }

  function readCertificates(count: number): Uint8Array[] {
    const certificates: Uint8Array[] = [];
    for (let left = count; left > 0; left--) {
      session.spend('keyWork', ITEM_COST);
      const type = version === 2 ? input.text() : 'X.509';
      if (!/^X\.?509$/i.test(type)) throw malformedKeystore('it has a certificate that is not X.509');
      certificates.push(input.sized(4));
    }
    return certificates;
  }

  function readEntry(): KeystoreEntry {
    session.spend('keyWork', ITEM_COST);
    const [tag, alias] = [input.uint(4), input.text()];
    // The date of the entry.
    input.take(8);
    if (tag === EntryTag.privateKey) {
      return { kind: 'privateKey', alias, key: input.sized(4), certificates: readCertificates(input.uint(4)) };
    }
    if (tag === EntryTag.trustedCertificate)
      return { kind: 'trustedCertificate', alias, certificates: readCertificates(1) };
    if (tag !== EntryTag.secretKey) throw malformedKeystore('it has an entry of an unknown kind');
    skipSerializedObject(input, session);
    return { kind: 'secretKey', alias, certificates: [] };
  }

  const entries: KeystoreEntry[] = [];
  for (let left = input.uint(4); left > 0; left--) entries.push(readEntry());
  const covered = bytes.subarray(0, input.offset);
  return { entries, covered, check: input.take(SHA1_SIZE), rest: bytes.subarray(input.offset) };
}
