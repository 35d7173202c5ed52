import { findCurve } from '@provender/asn1';

/**
 * OpenSSL's long names for the OIDs that are usual in keys and certificates. Each arc lists last numbers and their
 * names.
 */
const ARCS: Readonly<Record<string, string>> = {
  '0.9.2342.19200300.100.1': '1 userId; 25 domainComponent',
  '1.2.156.10197.1': '301 sm2; 401 sm3; 501 SM2-with-SM3; 504 sm3WithRSAEncryption',
  '1.2.156.10197.1.104': '1 sm4-ecb; 2 sm4-cbc; 3 sm4-ofb; 4 sm4-cfb; 5 sm4-cfb1; 6 sm4-cfb8; 7 sm4-ctr',
  '1.2.392.200011.61.1.1.1': '2 camellia-128-cbc; 3 camellia-192-cbc; 4 camellia-256-cbc',
  '1.2.840.10040.4': '1 dsaEncryption; 3 dsaWithSHA1',
  '1.2.840.10045.1': '1 prime-field; 2 characteristic-two-field',
  '1.2.840.10045.1.2.3': '1 onBasis; 2 tpBasis; 3 ppBasis',
  '1.2.840.10045.2': '1 id-ecPublicKey',
  '1.2.840.10045.4': '1 ecdsa-with-SHA1; 2 ecdsa-with-Recommended; 3 ecdsa-with-Specified',
  '1.2.840.10045.4.3': '1 ecdsa-with-SHA224; 2 ecdsa-with-SHA256; 3 ecdsa-with-SHA384; 4 ecdsa-with-SHA512',
  '1.2.840.10046.2': '1 X9.42 DH',
  '1.2.840.113533.7.66': '10 cast5-cbc; 12 pbeWithMD5AndCast5CBC; 13 password based MAC; 30 Diffie-Hellman based MAC',
  '1.2.840.113549.1.1': `1 rsaEncryption; 2 md2WithRSAEncryption; 3 md4WithRSAEncryption; 4 md5WithRSAEncryption;
    5 sha1WithRSAEncryption; 6 rsaOAEPEncryptionSET; 7 rsaesOaep; 8 mgf1; 9 pSpecified; 10 rsassaPss;
    11 sha256WithRSAEncryption; 12 sha384WithRSAEncryption; 13 sha512WithRSAEncryption; 14 sha224WithRSAEncryption;
    15 sha512-224WithRSAEncryption; 16 sha512-256WithRSAEncryption`,
  '1.2.840.113549.1.3': '1 dhKeyAgreement',
  '1.2.840.113549.1.5': `1 pbeWithMD2AndDES-CBC; 3 pbeWithMD5AndDES-CBC; 4 pbeWithMD2AndRC2-CBC;
    6 pbeWithMD5AndRC2-CBC; 10 pbeWithSHA1AndDES-CBC; 11 pbeWithSHA1AndRC2-CBC; 12 PBKDF2; 13 PBES2; 14 PBMAC1`,
  '1.2.840.113549.1.7': `1 pkcs7-data; 2 pkcs7-signedData; 3 pkcs7-envelopedData; 4 pkcs7-signedAndEnvelopedData;
    5 pkcs7-digestData; 6 pkcs7-encryptedData`,
  '1.2.840.113549.1.9': `1 emailAddress; 2 unstructuredName; 3 contentType; 4 messageDigest; 5 signingTime;
    6 countersignature; 7 challengePassword; 8 unstructuredAddress; 9 extendedCertificateAttributes;
    14 Extension Request; 15 S/MIME Capabilities; 16 S/MIME; 20 friendlyName; 21 localKeyID`,
  '1.2.840.113549.1.9.22': '1 x509Certificate; 2 sdsiCertificate',
  '1.2.840.113549.1.9.23': '1 x509Crl',
  '1.2.840.113549.1.12.1': `1 pbeWithSHA1And128BitRC4; 2 pbeWithSHA1And40BitRC4; 3 pbeWithSHA1And3-KeyTripleDES-CBC;
    4 pbeWithSHA1And2-KeyTripleDES-CBC; 5 pbeWithSHA1And128BitRC2-CBC; 6 pbeWithSHA1And40BitRC2-CBC`,
  '1.2.840.113549.1.12.10.1': '1 keyBag; 2 pkcs8ShroudedKeyBag; 3 certBag; 4 crlBag; 5 secretBag; 6 safeContentsBag',
  '1.2.840.113549.2': `2 md2; 4 md4; 5 md5; 6 hmacWithMD5; 7 hmacWithSHA1; 8 hmacWithSHA224; 9 hmacWithSHA256;
    10 hmacWithSHA384; 11 hmacWithSHA512; 12 hmacWithSHA512-224; 13 hmacWithSHA512-256`,
  '1.2.840.113549.3': '2 rc2-cbc; 4 rc4; 7 des-ede3-cbc; 8 rc5-cbc; 10 des-cdmf',
  '1.3.6.1.4.1.311.2.1': `14 Microsoft Extension Request; 21 Microsoft Individual Code Signing;
    22 Microsoft Commercial Code Signing`,
  '1.3.6.1.4.1.311.10.3': `1 Microsoft Trust List Signing; 3 Microsoft Server Gated Crypto;
    4 Microsoft Encrypted File System`,
  '1.3.6.1.4.1.311.17': '1 Microsoft CSP Name; 2 Microsoft Local Key set',
  '1.3.6.1.4.1.311.20.2': '2 Microsoft Smartcard Login; 3 Microsoft User Principal Name',
  '1.3.6.1.4.1.311.60.2.1': '1 jurisdictionLocalityName; 2 jurisdictionStateOrProvinceName; 3 jurisdictionCountryName',
  '1.3.6.1.4.1.3029.1': '2 bf-cbc',
  '1.3.6.1.4.1.11129.2.4': `2 CT Precertificate SCTs; 3 CT Precertificate Poison; 4 CT Precertificate Signer;
    5 CT Certificate SCTs`,
  '1.3.6.1.4.1.11591.4': '11 scrypt',
  '1.3.6.1.5.5.7.1': `1 Authority Information Access; 2 Biometric Info; 3 qcStatements; 4 ac-auditEntity;
    5 ac-targeting; 6 aaControls; 7 sbgp-ipAddrBlock; 8 sbgp-autonomousSysNum; 9 sbgp-routerIdentifier;
    10 ac-proxying; 11 Subject Information Access; 14 Proxy Certificate Information; 24 TLS Feature;
    28 sbgp-ipAddrBlockv2; 29 sbgp-autonomousSysNumv2`,
  '1.3.6.1.5.5.7.2': '1 Policy Qualifier CPS; 2 Policy Qualifier User Notice; 3 textNotice',
  '1.3.6.1.5.5.7.3': `1 TLS Web Server Authentication; 2 TLS Web Client Authentication; 3 Code Signing;
    4 E-mail Protection; 5 IPSec End System; 6 IPSec Tunnel; 7 IPSec User; 8 Time Stamping; 9 OCSP Signing; 10 dvcs;
    17 ipsec Internet Key Exchange; 18 Ctrl/provision WAP Access; 19 Ctrl/Provision WAP Termination; 21 SSH Client;
    22 SSH Server; 23 Send Router; 24 Send Proxied Router; 25 Send Owner; 26 Send Proxied Owner;
    27 CMC Certificate Authority; 28 CMC Registration Authority; 29 CMC Archive Server; 30 BGPsec Router;
    31 Brand Indicator for Message Identification; 32 Certificate Management Key Generation Authority`,
  '1.3.6.1.5.5.7.48': `1 OCSP; 2 CA Issuers; 3 AD Time Stamping; 4 ad dvcs; 5 CA Repository; 10 RPKI Manifest;
    11 Signed Object; 13 RPKI Notify`,
  '1.3.6.1.5.5.7.48.1': `1 Basic OCSP Response; 2 OCSP Nonce; 3 OCSP CRL ID; 4 Acceptable OCSP Responses;
    5 OCSP No Check; 6 OCSP Archive Cutoff; 7 OCSP Service Locator; 8 Extended OCSP Status; 9 valid; 10 path;
    11 Trust Root`,
  '1.3.14.3.2': `3 md5WithRSA; 6 des-ecb; 7 des-cbc; 8 des-ofb; 9 des-cfb; 11 rsaSignature; 12 dsaEncryption-old;
    13 dsaWithSHA; 15 shaWithRSAEncryption; 17 des-ede; 18 sha; 26 sha1; 27 dsaWithSHA1-old; 29 sha1WithRSA`,
  '1.3.36.3.2': '1 ripemd160',
  '1.3.101': '110 X25519; 111 X448; 112 ED25519; 113 ED448',
  '2.5.4': `3 commonName; 4 surname; 5 serialNumber; 6 countryName; 7 localityName; 8 stateOrProvinceName;
    9 streetAddress; 10 organizationName; 11 organizationalUnitName; 12 title; 13 description; 14 searchGuide;
    15 businessCategory; 16 postalAddress; 17 postalCode; 18 postOfficeBox; 19 physicalDeliveryOfficeName;
    20 telephoneNumber; 21 telexNumber; 22 teletexTerminalIdentifier; 23 facsimileTelephoneNumber; 24 x121Address;
    25 internationaliSDNNumber; 26 registeredAddress; 27 destinationIndicator; 28 preferredDeliveryMethod;
    29 presentationAddress; 30 supportedApplicationContext; 31 member; 32 owner; 33 roleOccupant; 34 seeAlso;
    35 userPassword; 36 userCertificate; 37 cACertificate; 38 authorityRevocationList; 39 certificateRevocationList;
    40 crossCertificatePair; 41 name; 42 givenName; 43 initials; 44 generationQualifier; 45 x500UniqueIdentifier;
    46 dnQualifier; 47 enhancedSearchGuide; 48 protocolInformation; 49 distinguishedName; 50 uniqueMember;
    51 houseIdentifier; 52 supportedAlgorithms; 53 deltaRevocationList; 54 dmdName; 65 pseudonym; 72 role;
    97 organizationIdentifier; 98 countryCode3c; 99 countryCode3n; 100 dnsName`,
  '2.5.29': `9 X509v3 Subject Directory Attributes; 14 X509v3 Subject Key Identifier; 15 X509v3 Key Usage;
    16 X509v3 Private Key Usage Period; 17 X509v3 Subject Alternative Name; 18 X509v3 Issuer Alternative Name;
    19 X509v3 Basic Constraints; 20 X509v3 CRL Number; 21 X509v3 CRL Reason Code; 23 Hold Instruction Code;
    24 Invalidity Date; 27 X509v3 Delta CRL Indicator; 28 X509v3 Issuing Distribution Point;
    29 X509v3 Certificate Issuer; 30 X509v3 Name Constraints; 31 X509v3 CRL Distribution Points;
    32 X509v3 Certificate Policies; 33 X509v3 Policy Mappings; 35 X509v3 Authority Key Identifier;
    36 X509v3 Policy Constraints; 37 X509v3 Extended Key Usage; 46 X509v3 Freshest CRL; 54 X509v3 Inhibit Any Policy;
    55 X509v3 AC Targeting; 56 X509v3 No Revocation Available`,
  '2.5.29.32': '0 X509v3 Any Policy',
  '2.5.29.37': '0 Any Extended Key Usage',
  '2.16.840.1.101.3.4.1': `1 aes-128-ecb; 2 aes-128-cbc; 3 aes-128-ofb; 4 aes-128-cfb; 5 id-aes128-wrap; 6 aes-128-gcm;
    7 aes-128-ccm; 8 id-aes128-wrap-pad; 21 aes-192-ecb; 22 aes-192-cbc; 23 aes-192-ofb; 24 aes-192-cfb;
    25 id-aes192-wrap; 26 aes-192-gcm; 27 aes-192-ccm; 28 id-aes192-wrap-pad; 41 aes-256-ecb; 42 aes-256-cbc;
    43 aes-256-ofb; 44 aes-256-cfb; 45 id-aes256-wrap; 46 aes-256-gcm; 47 aes-256-ccm; 48 id-aes256-wrap-pad`,
  '2.16.840.1.101.3.4.2': `1 sha256; 2 sha384; 3 sha512; 4 sha224; 5 sha512-224; 6 sha512-256; 7 sha3-224; 8 sha3-256;
    9 sha3-384; 10 sha3-512; 11 shake128; 12 shake256; 13 hmac-sha3-224; 14 hmac-sha3-256; 15 hmac-sha3-384;
    16 hmac-sha3-512; 19 kmac128; 20 kmac256`,
  '2.16.840.1.101.3.4.3': `1 dsa_with_SHA224; 2 dsa_with_SHA256; 3 dsa_with_SHA384; 4 dsa_with_SHA512;
    5 dsa_with_SHA3-224; 6 dsa_with_SHA3-256; 7 dsa_with_SHA3-384; 8 dsa_with_SHA3-512; 9 ecdsa_with_SHA3-224;
    10 ecdsa_with_SHA3-256; 11 ecdsa_with_SHA3-384; 12 ecdsa_with_SHA3-512; 13 RSA-SHA3-224; 14 RSA-SHA3-256;
    15 RSA-SHA3-384; 16 RSA-SHA3-512; 17 ML-DSA-44; 18 ML-DSA-65; 19 ML-DSA-87; 20 SLH-DSA-SHA2-128s;
    21 SLH-DSA-SHA2-128f; 22 SLH-DSA-SHA2-192s; 23 SLH-DSA-SHA2-192f; 24 SLH-DSA-SHA2-256s; 25 SLH-DSA-SHA2-256f;
    26 SLH-DSA-SHAKE-128s; 27 SLH-DSA-SHAKE-128f; 28 SLH-DSA-SHAKE-192s; 29 SLH-DSA-SHAKE-192f; 30 SLH-DSA-SHAKE-256s;
    31 SLH-DSA-SHAKE-256f`,
  '2.16.840.1.101.3.4.4': '1 ML-KEM-512; 2 ML-KEM-768; 3 ML-KEM-1024',
  '2.16.840.1.113730.1': `1 Netscape Cert Type; 2 Netscape Base Url; 3 Netscape Revocation Url;
    4 Netscape CA Revocation Url; 7 Netscape Renewal Url; 8 Netscape CA Policy Url; 12 Netscape SSL Server Name;
    13 Netscape Comment`,
};

/** Returns a new map from dotted OID to long name. */
export function objectNames(): Map<string, string> {
  const rows = Object.entries(ARCS).flatMap(([arc, text]) => text.split(/;\s+/).map((row) => `${arc}.${row}`));
  return new Map(rows.map((row) => row.split(/ (.*)/, 2) as [string, string]));
}

/** Returns the name of an OID, or the OID itself if it has no known name: `OBJ_obj2txt`. */
export function nameOfObject(names: ReadonlyMap<string, string>, oid: string): string {
  return names.get(oid) ?? findCurve(oid)?.name ?? oid;
}
