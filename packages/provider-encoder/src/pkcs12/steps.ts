import { readAsn1, readPem, Tag } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import {
  type AbstractObject,
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  defineEncoder,
  encodeHex,
  type Found,
  param,
  wipe,
} from '@provender/core/provider';
import { fetchingOf } from '../fetching.js';
import { pbeParams, pbeSettings } from '../pbe/params.js';
import { describeScheme } from '../pbe/scheme.js';
import { unlockingOf } from '../pbe/unlocking.js';
import type { Pkcs12Bag } from './bags.js';
import { openPfx, type Pkcs12 } from './read.js';
import { writePfx } from './write.js';

const INFO = 'the PKCS#12 file';

/** A SEQUENCE that opens with version 3 and a ContentInfo. Only the start is looked at, so a cut file is still ours. */
function isPfx(data: Uint8Array): boolean {
  const start = data[1] > 0x80 ? 2 + (data[1] & 0x7f) : 2;
  return data[0] === Tag.SEQUENCE && [Tag.INTEGER, 1, 3, Tag.SEQUENCE].every((byte, i) => data[start + i] === byte);
}

function noteFacts(session: DecodeSession, { mac, safes }: Pkcs12, key: Pkcs12Bag | undefined): void {
  const encryption = key?.encryption ?? safes.find((safe) => safe.encryption && safe.bags.length > 0)?.encryption;
  if (encryption) session.note('encryption', describeScheme(encryption));
  if (mac) {
    const { kdf, iterations } = mac.derivation;
    session.note('mac', `${kdf === 'PBKDF2' ? 'PBMAC1, ' : ''}${mac.digest}, Iteration ${iterations}`);
  }
  if (key?.friendlyName !== undefined) session.note('friendlyName', key.friendlyName);
  if (key?.localKeyId) session.note('localKeyID', encodeHex(key.localKeyId));
}

function decode({ data, structure }: DataObject, session: DecodeSession): Found {
  if (!structure && !isPfx(data)) return undefined;
  const file = openPfx(unlockingOf(session, INFO), data, { only: session.wantsCertificates ? undefined : 'keys' });
  const bags = file.safes.flatMap((safe) => safe.bags);
  const keys = bags.filter(({ type }) => type === 'key');
  noteFacts(session, file, keys[0]);
  // Core wipes what it is given. A secret bag goes no further than here.
  for (const { type, der } of bags) if (type === 'other') wipe(der);
  // The keys come first, as they do from OpenSSL's store.
  return [...keys, ...bags.filter(({ type }) => type !== 'key')].flatMap(
    ({ type, der, friendlyName: description }): AbstractObject[] => {
      if (!der || type === 'other') return [];
      return [
        type === 'key'
          ? { kind: 'data', structure: 'PrivateKeyInfo', data: der, description }
          : { kind: type, data: der, description },
      ];
    },
  );
}

/** Splits DER certificates that follow each other, or a PEM bundle. */
function splitCertificates(bytes: Uint8Array | undefined): Uint8Array[] {
  if (!bytes?.length) return [];
  const certificates: Uint8Array[] = [];
  if (bytes[0] === Tag.SEQUENCE) {
    for (const reader = readAsn1(bytes); !reader.done; ) certificates.push(reader.element(Tag.SEQUENCE).encoding);
    return certificates;
  }
  const blocks = readPem(new TextDecoder().decode(bytes)).filter(({ label }) => label === 'CERTIFICATE');
  if (blocks.length > 0) return blocks.map((block) => block.bytes);
  throw new ProvenderError('ERR_PARAM_INVALID', 'the param "certificates" holds no certificate in DER or PEM.');
}

const isNone = (name: string | undefined): boolean => name?.toLowerCase() === 'none';

/** PKCS#12 (RFC 7292) to its keys and certificates, and back. */
export const pkcs12Steps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['DER'], input: 'PKCS12', decode }),
  defineDecoder({ names: ['DER'], input: 'DER', structure: 'PKCS12', decode }),
  defineEncoder({
    names: ['DER'],
    input: 'PrivateKeyInfo',
    output: 'PKCS12',
    parts: ['private'],
    encrypts: 'always',
    params: {
      ...pbeParams(),
      certificates: param.bytes({ joined: true }),
      name: param.text(),
      certpbe: param.text(),
      macalg: param.text(),
      maciter: param.uint({ min: 1 }),
      pbmac1: param.flag(),
    },
    encodeData({ data }, request) {
      const { certificates, name: friendlyName, certpbe, macalg, maciter, iter, saltlen, pbmac1 } = request.params;
      const keyEncryption = pbeSettings(request.cipher, request.params);
      return writePfx(
        fetchingOf(request),
        { key: { der: data, friendlyName }, certificates: splitCertificates(certificates).map((der) => ({ der })) },
        {
          keyEncryption,
          certificateEncryption:
            !isNone(certpbe) && (certpbe ? { cipher: certpbe, iterations: iter, saltLength: saltlen } : keyEncryption),
          mac: !isNone(macalg) && { digest: macalg, iterations: maciter ?? iter, saltLength: saltlen, pbmac1 },
        },
        () => request.passphrase(INFO),
      );
    },
  }),
];
