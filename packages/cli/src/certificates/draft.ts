import { contextTag, der, Tag } from '@provender/asn1';
import { isProvenderError, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import type { CertificateFields, Extension } from '@provender/x509';
import { ExtensionOid, encodeGeneralName, findExtension, readName } from '@provender/x509/structures';
import {
  badValue,
  baseName,
  generalName,
  generate,
  type Item,
  itemsOf,
  parseHex,
  type ValueScope,
} from './config-values.js';
import { encodeExtensionValue } from './extension-values.js';

/** A line that asks for an extension. */
export interface ExtensionLine {
  readonly name: string;
  readonly value: string;
}

/** What the extensions of a new certificate can say of whoever signs it. */
export interface Authority {
  /** The CA's certificate. Without one, the new certificate is its own issuer. */
  readonly certificate: CertificateFields | undefined;
  /** The SHA-1 of the public half of the signing key. */
  readonly keyId: Uint8Array;
  /** Whether the signing key is the subject's. */
  readonly isSubjectKey: boolean;
  /** The issuer and serial number of the CA's certificate, or else of the new one. */
  readonly issuer: Uint8Array;
  readonly serialNumber: bigint;
}

/** The subject and the extensions of a certificate or request that is being made: `X509V3_CTX`. */
export class Draft {
  subject: Uint8Array;
  readonly #keyId: Uint8Array;
  readonly #scope: ValueScope;
  readonly #authority: Authority | undefined;
  /** By OID, in order. `undefined` records that the value `none` was asked for. */
  readonly #extensions = new Map<string, Extension | undefined>();

  /** `keyId` is the SHA-1 of the subject's public key. A request has no `authority`. */
  constructor(subject: Uint8Array, keyId: Uint8Array, scope: ValueScope, authority?: Authority) {
    this.subject = subject;
    this.#keyId = keyId;
    this.#scope = scope;
    this.#authority = authority;
  }

  get extensions(): Extension[] {
    return [...this.#extensions.values()].filter((extension) => extension !== undefined);
  }

  copy(extensions: readonly Extension[]): void {
    for (const extension of extensions) this.#set(extension.oid, extension);
  }

  /** Adds the extensions of x509v3_config(5). Each replaces any earlier one of its type. */
  add(lines: readonly ExtensionLine[]): void {
    // In a self-signed certificate the authority's identifier is a copy of the subject's, so that one is also added first.
    for (const line of [...lines.filter(({ name }) => name === 'subjectKeyIdentifier'), ...lines]) {
      try {
        this.#addLine(line);
      } catch (error) {
        if (!isProvenderError(error)) throw error;
        throw new ProvenderError(error.code, `the extension ${quote(line.name)}: ${error.message}`);
      }
    }
  }

  /** Adds the key identifiers that a version 3 certificate has unless they are given, or set to `none`. */
  addKeyIdentifiers(): void {
    if (!this.#extensions.has(ExtensionOid.subjectKeyIdentifier))
      this.add([{ name: 'subjectKeyIdentifier', value: 'hash' }]);
    if (this.#extensions.has(ExtensionOid.authorityKeyIdentifier) || this.#authority?.isSubjectKey) return;
    this.add([{ name: 'authorityKeyIdentifier', value: 'keyid, issuer' }]);
  }

  #set(oid: string, extension: Extension | undefined): void {
    this.#extensions.delete(oid);
    this.#extensions.set(oid, extension);
  }

  #addLine({ name, value: whole }: ExtensionLine): void {
    const [, critical, form, text] = /^(critical,\s*)?(?:(DER|ASN1):\s*)?(.*)$/s.exec(whole) as RegExpExecArray;
    const value = form === 'DER' ? parseHex(text) : form ? generate(text, this.#scope) : this.#encode(name, text);
    const oid = this.#scope.encoding.objects.oid(name);
    this.#set(oid, value && { oid, critical: critical !== undefined, value });
  }

  #encode(name: string, text: string): Uint8Array | undefined {
    const items = (): readonly Item[] => itemsOf(text, this.#scope);
    switch (name) {
      case 'subjectKeyIdentifier':
        return text === 'none' ? undefined : der.octetString(text === 'hash' ? this.#keyId : parseHex(text));
      case 'authorityKeyIdentifier':
        return text === 'none' ? undefined : this.#authorityKeyId(items());
      case 'subjectAltName':
      case 'issuerAltName': {
        const names = Buffer.concat(items().flatMap((item) => this.#altNames(item, name === 'subjectAltName')));
        // RFC 5280, 4.2.1.6 forbids an empty list, which `copy` can leave.
        return names.length > 0 ? der.sequence(names) : undefined;
      }
      default:
        return encodeExtensionValue(name, text, this.#scope);
    }
  }

  #altNames(item: Item, isSubject: boolean): Uint8Array[] {
    const { parser } = this.#scope;
    if (!isSubject && baseName(item) === 'issuer' && item.value === 'copy') {
      if (!this.#authority) throw badValue('a request has no issuer to copy from');
      const names = findExtension(
        this.#authority.certificate?.extensions ?? this.extensions,
        ExtensionOid.subjectAltName,
      );
      return names ? [parser.whole(names, (reader) => reader.element(Tag.SEQUENCE).content)] : [];
    }
    if (!isSubject || baseName(item) !== 'email' || !/^(copy|move)$/.test(item.value ?? ''))
      return [generalName(item, this.#scope)];
    const { rdns } = parser.whole(this.subject, (reader) => readName(reader, parser));
    if (item.value === 'move') {
      const kept = rdns.map((rdn) => rdn.filter(({ type }) => type !== 'emailAddress')).filter((rdn) => rdn.length > 0);
      this.subject = der.sequenceOf(
        kept.map((rdn) => der.set(...rdn.map((each) => der.sequence(der.oid(each.oid), each.der)))),
      );
    }
    return rdns
      .flat()
      .flatMap(({ type, value }) => (type === 'emailAddress' ? [encodeGeneralName('email', value ?? '')] : []));
  }

  #authorityKeyId(items: readonly Item[]): Uint8Array | undefined {
    const unknown = items.find(({ name, value = 'always' }) => !/^(keyid|issuer)$/.test(name) || value !== 'always');
    if (unknown) throw badValue('it takes keyid, issuer or both, each with :always or without, or else none');
    if (!this.#authority) {
      this.#scope.encoding.warn('authorityKeyIdentifier is left out, since a request has no issuer yet.');
      return undefined;
    }
    const { certificate, isSubjectKey, issuer, serialNumber } = this.#authority;
    const [byKey, byIssuer] = ['keyid', 'issuer'].map((name) => items.findLast((item) => item.name === name));
    let keyId: Uint8Array | undefined;
    if (byKey && (byKey.value || !isSubjectKey)) {
      const stated = findExtension(
        certificate?.extensions ?? (isSubjectKey ? this.extensions : []),
        ExtensionOid.subjectKeyIdentifier,
      );
      if (stated) keyId = this.#scope.parser.whole(stated, (reader) => reader.octetString());
      else if (!certificate) keyId = this.#authority.keyId;
      else if (byKey.value) throw badValue("keyid:always needs a subjectKeyIdentifier in the CA's certificate");
    }
    const hasIssuer = byIssuer && (byIssuer.value || !keyId);
    if (!keyId && !hasIssuer) return undefined;
    return der.sequence(
      keyId && der.element(contextTag(0, false), keyId),
      hasIssuer ? der.explicit(1, der.explicit(4, issuer)) : undefined,
      hasIssuer ? der.integer(serialNumber).fill(contextTag(2, false), 0, 1) : undefined,
    );
  }
}
