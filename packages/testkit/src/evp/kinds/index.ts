import type { CaseKind } from '../case-run.js';
import { Skip } from '../outcome.js';
import { cipherKind } from './cipher.js';
import { digestKind } from './digest.js';
import { kdfKind, pbeKind, pkeyKdfKind } from './kdf.js';
import { keyGenKind, keyPairKind } from './key.js';
import { decryptKind, deriveKind, kemKind } from './key-transport.js';
import { macKind } from './mac.js';
import { randKind } from './rand.js';
import { digestSignatureKind, signatureKind } from './signature.js';

const encodingKind: CaseKind = {
  directives: ['Input', 'Output'],
  passes: ['whole'],
  run: () => Promise.reject(new Skip('base64 is not offered: it is no operation of a provider')),
};

/** Every kind of case, by the directive that begins it. */
export const kinds: ReadonlyMap<string, CaseKind> = new Map([
  ['Cipher', cipherKind],
  ['Decrypt', decryptKind],
  ['Derive', deriveKind],
  ['Digest', digestKind],
  ['DigestSign', digestSignatureKind('sign', true)],
  ['DigestVerify', digestSignatureKind('verify', true)],
  ['Encoding', encodingKind],
  ['KDF', kdfKind],
  ['Kem', kemKind],
  ['KeyGen', keyGenKind],
  ['MAC', macKind],
  ['OneShotDigestSign', digestSignatureKind('sign', false)],
  ['OneShotDigestVerify', digestSignatureKind('verify', false)],
  ['PBE', pbeKind],
  ['PKEYKDF', pkeyKdfKind],
  ['PrivPubKeyPair', keyPairKind],
  ['RAND', randKind],
  ['Sign', signatureKind('sign-digest')],
  ['Sign-Message', signatureKind('sign')],
  ['Verify', signatureKind('verify-digest')],
  ['Verify-Message', signatureKind('verify')],
  ['Verify-Message-Public', signatureKind('verify')],
  ['VerifyRecover', signatureKind('verify-recover')],
]);
