import type { Param, ParamData } from '../params/param.js';

/** How much of a key there is. Each includes the ones after it. */
export type KeyPart = 'private' | 'public' | 'parameters';

/** Bytes on their way from one step of a chain to the next. */
export interface DataObject {
  readonly kind: 'data';
  readonly data: Uint8Array;
  /** Such as `DER`. A decoder that leaves it out means its own name, and a store means "detect it". */
  readonly format?: string | undefined;
  /** Such as `PrivateKeyInfo`: "data-structure". */
  readonly structure?: string | undefined;
  /** The key type inside, by name or OID: "data-type". */
  readonly dataType?: string | undefined;
  /** What the armour said of the bytes, such as `DEK-Info`. */
  readonly headers?: ReadonlyMap<string, string> | undefined;
  /** A label for what is decoded from the bytes, unless that has its own: "desc". */
  readonly description?: string | undefined;
}

/** A key or domain parameters, by value or by reference: `OSSL_OBJECT_PKEY`. */
export interface KeyObject {
  readonly kind: 'key';
  /** The key type, by name or OID. */
  readonly dataType: string;
  readonly part: KeyPart;
  /** What any key manager of the type can import. */
  readonly params?: readonly Param[] | Readonly<Record<string, ParamData | boolean | undefined>>;
  /** In place of `params`: what the key manager of the same provider can `load`. */
  readonly reference?: unknown;
  /** True for the public half of a private key that stays encrypted or in a device. No other key may win over it. */
  readonly standsForPrivate?: boolean | undefined;
  /** A label or comment: "desc". */
  readonly description?: string | undefined;
}

/** A key as a decoder or store loader returns it. It is `KeyObject`, under a name that Node.js's class does not share. */
export type DecodedKey = KeyObject;

/** A certificate or a revocation list, as DER: `OSSL_OBJECT_CERT` and `OSSL_OBJECT_CRL`. */
export interface CertificateObject {
  readonly kind: 'certificate' | 'crl';
  readonly data: Uint8Array;
  readonly description?: string | undefined;
}

/** Another URI to open, such as a file in a folder: `OSSL_OBJECT_NAME`. */
export interface NameObject {
  readonly kind: 'name';
  readonly uri: string;
  readonly description?: string | undefined;
}

/** What decoders and store loaders return: provider-object(7). */
export type AbstractObject = DataObject | KeyObject | CertificateObject | NameObject;

/** One object or several. `undefined` means "not mine", and an empty list means "mine, but empty". */
export type Found = AbstractObject | readonly AbstractObject[] | undefined;
