/** An elliptic curve that has a name and an object identifier. */
export interface NamedCurve {
  /** OpenSSL's short name, such as prime256v1. */
  readonly name: string;
  /** The object identifier, dotted. */
  readonly oid: string;
  /** The kind of field. */
  readonly field: 'prime' | 'binary';
  /** The name in FIPS 186, such as P-256. */
  readonly nist?: string;
}

/** The curves that have an object identifier, in OpenSSL's order: EC_get_builtin_curves. */
export const namedCurves: readonly NamedCurve[] = [
  { name: 'secp112r1', oid: '1.3.132.0.6', field: 'prime' },
  { name: 'secp112r2', oid: '1.3.132.0.7', field: 'prime' },
  { name: 'secp128r1', oid: '1.3.132.0.28', field: 'prime' },
  { name: 'secp128r2', oid: '1.3.132.0.29', field: 'prime' },
  { name: 'secp160k1', oid: '1.3.132.0.9', field: 'prime' },
  { name: 'secp160r1', oid: '1.3.132.0.8', field: 'prime' },
  { name: 'secp160r2', oid: '1.3.132.0.30', field: 'prime' },
  { name: 'secp192k1', oid: '1.3.132.0.31', field: 'prime' },
  { name: 'secp224k1', oid: '1.3.132.0.32', field: 'prime' },
  { name: 'secp224r1', oid: '1.3.132.0.33', field: 'prime', nist: 'P-224' },
  { name: 'secp256k1', oid: '1.3.132.0.10', field: 'prime' },
  { name: 'secp384r1', oid: '1.3.132.0.34', field: 'prime', nist: 'P-384' },
  { name: 'secp521r1', oid: '1.3.132.0.35', field: 'prime', nist: 'P-521' },
  { name: 'prime192v1', oid: '1.2.840.10045.3.1.1', field: 'prime', nist: 'P-192' },
  { name: 'prime192v2', oid: '1.2.840.10045.3.1.2', field: 'prime' },
  { name: 'prime192v3', oid: '1.2.840.10045.3.1.3', field: 'prime' },
  { name: 'prime239v1', oid: '1.2.840.10045.3.1.4', field: 'prime' },
  { name: 'prime239v2', oid: '1.2.840.10045.3.1.5', field: 'prime' },
  { name: 'prime239v3', oid: '1.2.840.10045.3.1.6', field: 'prime' },
  { name: 'prime256v1', oid: '1.2.840.10045.3.1.7', field: 'prime', nist: 'P-256' },
  { name: 'sect113r1', oid: '1.3.132.0.4', field: 'binary' },
  { name: 'sect113r2', oid: '1.3.132.0.5', field: 'binary' },
  { name: 'sect131r1', oid: '1.3.132.0.22', field: 'binary' },
  { name: 'sect131r2', oid: '1.3.132.0.23', field: 'binary' },
  { name: 'sect163k1', oid: '1.3.132.0.1', field: 'binary', nist: 'K-163' },
  { name: 'sect163r1', oid: '1.3.132.0.2', field: 'binary' },
  { name: 'sect163r2', oid: '1.3.132.0.15', field: 'binary', nist: 'B-163' },
  { name: 'sect193r1', oid: '1.3.132.0.24', field: 'binary' },
  { name: 'sect193r2', oid: '1.3.132.0.25', field: 'binary' },
  { name: 'sect233k1', oid: '1.3.132.0.26', field: 'binary', nist: 'K-233' },
  { name: 'sect233r1', oid: '1.3.132.0.27', field: 'binary', nist: 'B-233' },
  { name: 'sect239k1', oid: '1.3.132.0.3', field: 'binary' },
  { name: 'sect283k1', oid: '1.3.132.0.16', field: 'binary', nist: 'K-283' },
  { name: 'sect283r1', oid: '1.3.132.0.17', field: 'binary', nist: 'B-283' },
  { name: 'sect409k1', oid: '1.3.132.0.36', field: 'binary', nist: 'K-409' },
  { name: 'sect409r1', oid: '1.3.132.0.37', field: 'binary', nist: 'B-409' },
  { name: 'sect571k1', oid: '1.3.132.0.38', field: 'binary', nist: 'K-571' },
  { name: 'sect571r1', oid: '1.3.132.0.39', field: 'binary', nist: 'B-571' },
  { name: 'c2pnb163v1', oid: '1.2.840.10045.3.0.1', field: 'binary' },
  { name: 'c2pnb163v2', oid: '1.2.840.10045.3.0.2', field: 'binary' },
  { name: 'c2pnb163v3', oid: '1.2.840.10045.3.0.3', field: 'binary' },
  { name: 'c2pnb176v1', oid: '1.2.840.10045.3.0.4', field: 'binary' },
  { name: 'c2tnb191v1', oid: '1.2.840.10045.3.0.5', field: 'binary' },
  { name: 'c2tnb191v2', oid: '1.2.840.10045.3.0.6', field: 'binary' },
  { name: 'c2tnb191v3', oid: '1.2.840.10045.3.0.7', field: 'binary' },
  { name: 'c2pnb208w1', oid: '1.2.840.10045.3.0.10', field: 'binary' },
  { name: 'c2tnb239v1', oid: '1.2.840.10045.3.0.11', field: 'binary' },
  { name: 'c2tnb239v2', oid: '1.2.840.10045.3.0.12', field: 'binary' },
  { name: 'c2tnb239v3', oid: '1.2.840.10045.3.0.13', field: 'binary' },
  { name: 'c2pnb272w1', oid: '1.2.840.10045.3.0.16', field: 'binary' },
  { name: 'c2pnb304w1', oid: '1.2.840.10045.3.0.17', field: 'binary' },
  { name: 'c2tnb359v1', oid: '1.2.840.10045.3.0.18', field: 'binary' },
  { name: 'c2pnb368w1', oid: '1.2.840.10045.3.0.19', field: 'binary' },
  { name: 'c2tnb431r1', oid: '1.2.840.10045.3.0.20', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls1', oid: '2.23.43.1.4.1', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls3', oid: '2.23.43.1.4.3', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls4', oid: '2.23.43.1.4.4', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls5', oid: '2.23.43.1.4.5', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls6', oid: '2.23.43.1.4.6', field: 'prime' },
  { name: 'wap-wsg-idm-ecid-wtls7', oid: '2.23.43.1.4.7', field: 'prime' },
  { name: 'wap-wsg-idm-ecid-wtls8', oid: '2.23.43.1.4.8', field: 'prime' },
  { name: 'wap-wsg-idm-ecid-wtls9', oid: '2.23.43.1.4.9', field: 'prime' },
  { name: 'wap-wsg-idm-ecid-wtls10', oid: '2.23.43.1.4.10', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls11', oid: '2.23.43.1.4.11', field: 'binary' },
  { name: 'wap-wsg-idm-ecid-wtls12', oid: '2.23.43.1.4.12', field: 'prime' },
  { name: 'brainpoolP160r1', oid: '1.3.36.3.3.2.8.1.1.1', field: 'prime' },
  { name: 'brainpoolP160t1', oid: '1.3.36.3.3.2.8.1.1.2', field: 'prime' },
  { name: 'brainpoolP192r1', oid: '1.3.36.3.3.2.8.1.1.3', field: 'prime' },
  { name: 'brainpoolP192t1', oid: '1.3.36.3.3.2.8.1.1.4', field: 'prime' },
  { name: 'brainpoolP224r1', oid: '1.3.36.3.3.2.8.1.1.5', field: 'prime' },
  { name: 'brainpoolP224t1', oid: '1.3.36.3.3.2.8.1.1.6', field: 'prime' },
  { name: 'brainpoolP256r1', oid: '1.3.36.3.3.2.8.1.1.7', field: 'prime' },
  { name: 'brainpoolP256t1', oid: '1.3.36.3.3.2.8.1.1.8', field: 'prime' },
  { name: 'brainpoolP320r1', oid: '1.3.36.3.3.2.8.1.1.9', field: 'prime' },
  { name: 'brainpoolP320t1', oid: '1.3.36.3.3.2.8.1.1.10', field: 'prime' },
  { name: 'brainpoolP384r1', oid: '1.3.36.3.3.2.8.1.1.11', field: 'prime' },
  { name: 'brainpoolP384t1', oid: '1.3.36.3.3.2.8.1.1.12', field: 'prime' },
  { name: 'brainpoolP512r1', oid: '1.3.36.3.3.2.8.1.1.13', field: 'prime' },
  { name: 'brainpoolP512t1', oid: '1.3.36.3.3.2.8.1.1.14', field: 'prime' },
  { name: 'SM2', oid: '1.2.156.10197.1.301', field: 'prime' },
];

/** SEC 2 has names of its own for two curves that OpenSSL lists under their X9.62 names. */
const secNames = [
  ['secp192r1', 'prime192v1'],
  ['secp256r1', 'prime256v1'],
] as const;

let index: Map<string, NamedCurve> | undefined;

function buildIndex(): Map<string, NamedCurve> {
  const curves = new Map<string, NamedCurve>();
  for (const curve of namedCurves) {
    for (const name of [curve.name, curve.oid, curve.nist]) if (name) curves.set(name.toLowerCase(), curve);
  }
  for (const [alias, name] of secNames) curves.set(alias, curves.get(name) as NamedCurve);
  return curves;
}

/** Returns the curve with a short name, NIST name or dotted OID, in any letter case, or `undefined`: OBJ_txt2nid, EC_curve_nist2nid. */
export function findCurve(nameOrOid: string): NamedCurve | undefined {
  index ??= buildIndex();
  return index.get(nameOrOid.toLowerCase());
}
