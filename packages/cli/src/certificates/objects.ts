import { isOid } from '@provender/asn1';
import { type Config, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { findAttributeType } from '@provender/x509/structures';
import { nameOfObject, objectNames } from '../asn1/objects.js';

/** OpenSSL's short names, where they differ from the long ones. Each arc lists last numbers and their names. */
const SHORT_NAMES: Readonly<Record<string, string>> = {
  '2.5.29': `9 subjectDirectoryAttributes 14 subjectKeyIdentifier 15 keyUsage 16 privateKeyUsagePeriod 17 subjectAltName
    18 issuerAltName 19 basicConstraints 30 nameConstraints 31 crlDistributionPoints 32 certificatePolicies
    33 policyMappings 35 authorityKeyIdentifier 36 policyConstraints 37 extendedKeyUsage 46 freshestCRL
    54 inhibitAnyPolicy 56 noRevAvail`,
  '2.5.29.32': '0 anyPolicy',
  '2.5.29.37': '0 anyExtendedKeyUsage',
  '1.3.6.1.4.1.311.2.1': '21 msCodeInd 22 msCodeCom',
  '1.3.6.1.4.1.311.10.3': '1 msCTLSign 3 msSGC 4 msEFS',
  '1.3.6.1.4.1.311.20.2': '2 msSmartcardLogin 3 msUPN',
  '1.3.6.1.4.1.11129.2.4': '2 ct_precert_scts 3 ct_precert_poison 4 ct_precert_signer 5 ct_cert_scts',
  '1.3.6.1.5.2.3': '4 pkInitClientAuth 5 pkInitKDC',
  '1.3.6.1.5.5.7.1': '1 authorityInfoAccess 11 subjectInfoAccess 14 proxyCertInfo 24 tlsfeature',
  '1.3.6.1.5.5.7.3': `1 serverAuth 2 clientAuth 3 codeSigning 4 emailProtection 5 ipsecEndSystem 6 ipsecTunnel
    7 ipsecUser 8 timeStamping 9 OCSPSigning 10 DVCS 17 ipsecIKE 18 capwapAC 19 capwapWTP 21 secureShellClient
    22 secureShellServer 27 cmcCA 28 cmcRA 32 cmKGA`,
  '1.3.6.1.5.5.7.8': '5 id-on-xmppAddr 7 id-on-dnsSRV 8 id-on-NAIRealm 9 id-on-SmtpUTF8Mailbox',
  '1.3.6.1.5.5.7.21': '0 id-ppl-anyLanguage 1 id-ppl-inheritAll 2 id-ppl-independent',
  '1.3.6.1.5.5.7.48': '2 caIssuers 3 ad_timestamping 5 caRepository',
  '1.3.6.1.5.5.7.48.1': '5 noCheck',
  '2.16.840.1.113730.1': `1 nsCertType 2 nsBaseUrl 3 nsRevocationUrl 4 nsCaRevocationUrl 7 nsRenewalUrl
    8 nsCaPolicyUrl 12 nsSslServerName 13 nsComment`,
  '2.16.840.1.113730.4': '1 nsSGC',
};

/** Long names that only certificates need. */
const LONG_NAMES: Readonly<Record<string, string>> = {
  '1.3.6.1.5.2.3.4': 'PKINIT Client Auth',
  '1.3.6.1.5.2.3.5': 'Signing KDC Response',
  '1.3.6.1.5.5.7.8.5': 'XmppAddr',
  '1.3.6.1.5.5.7.8.7': 'SRVName',
  '1.3.6.1.5.5.7.8.8': 'NAIRealm',
  '1.3.6.1.5.5.7.8.9': 'Smtp UTF8 Mailbox',
  '1.3.6.1.5.5.7.21.0': 'Any language',
  '1.3.6.1.5.5.7.21.1': 'Inherit all',
  '1.3.6.1.5.5.7.21.2': 'Independent',
  '1.3.36.3.3.1.2': 'ripemd160WithRSA',
  '2.16.840.1.113730.4.1': 'Netscape Server Gated Crypto',
  '2.23.42.7.0': 'setCext-hashedRoot',
};

/** The names of the OIDs in certificates, and those that a config file adds. */
export class Objects {
  readonly longNames: Map<string, string> = new Map([...objectNames(), ...Object.entries(LONG_NAMES)]);
  readonly #shortNames = new Map<string, string>();

  constructor(config?: Config) {
    for (const [arc, text] of Object.entries(SHORT_NAMES)) {
      for (const [, last, name] of text.matchAll(/(\d+) (\S+)/g)) this.#shortNames.set(`${arc}.${last}`, name);
    }
    const section = config?.get('default', 'oid_section');
    for (const { name, value } of (section !== undefined && config?.section(section)) || []) {
      const [, longName = name, oid = ''] = /^(?:(.*),)?([^,]*)$/.exec(value) ?? [];
      if (!isOid(oid.trim()))
        throw new ProvenderError('ERR_CONFIG_INVALID', `${quote(name)} in oid_section is no OID.`);
      this.longNames.set(oid.trim(), longName.trim());
      this.#shortNames.set(oid.trim(), name);
    }
  }

  /** Returns the long name, or else the OID: `OBJ_obj2txt`. */
  long(oid: string): string {
    return (!this.longNames.has(oid) && findAttributeType(oid)?.longName) || nameOfObject(this.longNames, oid);
  }

  /** Returns the short name, or else the OID: `OBJ_nid2sn`. */
  short(oid: string): string {
    return this.#shortNames.get(oid) ?? findAttributeType(oid)?.shortName ?? this.long(oid);
  }

  /** Returns the OID of a short name, a long name or an OID, or `undefined`: `OBJ_txt2obj`. */
  find(name: string): string | undefined {
    if (isOid(name)) return name;
    const named = ([, each]: [string, string]): boolean => each === name;
    return findAttributeType(name)?.oid ?? ([...this.#shortNames].find(named) ?? [...this.longNames].find(named))?.[0];
  }

  /** As `find`, but throws for an unknown name. */
  oid(name: string): string {
    const oid = this.find(name);
    if (oid) return oid;
    throw new ProvenderError('ERR_INVALID_ARGUMENT', `${quote(name)} is neither an OID nor the name of one.`);
  }
}
