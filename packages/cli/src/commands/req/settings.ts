import { type Config, parseConfig } from '@provender/core';
import { readConfig } from '../../certificates/files.js';
import type { Invocation } from '../../invocation/invocation.js';

/** What `req` takes from the openssl.cnf that OpenSSL installs. */
const STOCK_CONFIG = `[req]
default_keyfile = privkey.pem
distinguished_name = req_distinguished_name
attributes = req_attributes
x509_extensions = v3_ca
[req_distinguished_name]
countryName = Country Name (2 letter code)
countryName_default = AU
countryName_min = 2
countryName_max = 2
stateOrProvinceName = State or Province Name (full name)
stateOrProvinceName_default = Some-State
localityName = Locality Name (eg, city)
0.organizationName = Organization Name (eg, company)
0.organizationName_default = Internet Widgits Pty Ltd
organizationalUnitName = Organizational Unit Name (eg, section)
commonName = Common Name (e.g. server FQDN or YOUR name)
commonName_max = 64
emailAddress = Email Address
emailAddress_max = 64
[req_attributes]
challengePassword = A challenge password
challengePassword_min = 4
challengePassword_max = 20
unstructuredName = An optional company name
[usr_cert]
basicConstraints = CA:FALSE
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid,issuer
[v3_req]
basicConstraints = CA:FALSE
keyUsage = nonRepudiation, digitalSignature, keyEncipherment
[v3_ca]
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid:always,issuer
basicConstraints = critical,CA:true
`;

/** The config of `req`. */
export interface Settings {
  readonly config: Config;
  /** Returns a value of the section that `-section` names, or else of the default section. */
  get(name: string): string | undefined;
}

/** Reads the file of `-config`, or else that of `OPENSSL_CONF`, or else the stock config. Call it before the context is made. */
export async function readSettings(invocation: Invocation): Promise<Settings> {
  const { args, io } = invocation;
  const path = args.text('config') ?? io.env.OPENSSL_CONF;
  const config =
    path === undefined ? parseConfig(STOCK_CONFIG) : path === '' ? parseConfig('') : await readConfig(invocation, path);
  if (args.has('config')) invocation.ownConfig = config;
  const section = args.text('section') ?? 'req';
  if (!config.section(section)) await invocation.warnIgnored(['section'], 'since the config has no such section');
  return { config, get: (name) => config.get(section, name) };
}
