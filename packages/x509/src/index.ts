export type { AltNameInput, NameInput, SubjectOptions } from './contents.js';
export {
  type CertificateOptions,
  createCertificate,
  createCertificateAsync,
  createRequest,
  createRequestAsync,
  type Issuer,
  type RequestOptions,
} from './create.js';
export {
  fingerprintOf,
  fingerprintOfAsync,
  publicKeyOf,
  publicKeyOfAsync,
  type Signed,
  verifySignature,
  verifySignatureAsync,
} from './inspect.js';
export {
  type Certificate,
  type CertificateRequest,
  type DecodedExtensions,
  readCertificate,
  readCertificates,
  readRequest,
} from './read.js';
export type { AlgorithmIdentifier } from './structures/algorithm.js';
export type { CertificateFields, RequestAttribute, RequestFields, SignedFields } from './structures/decode.js';
export type { BasicConstraints, ExtendedKeyUsage, Extension, KeyUsage } from './structures/extension.js';
export type { GeneralName } from './structures/general-name.js';
export type { Name, NameAttribute } from './structures/name.js';
export type { PublicKeyInfo } from './structures/public-key.js';
export type { SigningOptions, VerifyOptions } from './structures/signature.js';
