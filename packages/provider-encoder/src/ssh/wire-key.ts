import type { ParamValues } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodedKey,
  type DecodeSession,
  defineDecoder,
  isProvenderError,
  ProvenderError,
  timingSafeEqual,
} from '@provender/core/provider';
import { chargedKey } from '../key-types/cost.js';
import { namesOf } from '../key-types/index.js';
import { findAlgorithm, readAlgorithm, readPublicBlob, type SshType } from './key-types.js';
import { malformedSsh, WireReader, writeWire } from './wire.js';

/** The format between the steps that open SSH's files and those that read each type of key. */
export const WIRE = 'SSH-wire';

/** A public key's blob, alone, from a private key that stays encrypted, or followed by the private fields. */
type Layout = 'ssh-public' | 'ssh-public-half' | 'openssh-private' | 'putty-private';

/** Returns a key's bytes with its type, by which core finds its decoder. An unknown type keeps its SSH name. */
export function wireObject(structure: Layout, data: Uint8Array, comment = ''): DataObject {
  const name = new WireReader(data).text();
  if (!/^[\w@.-]{1,64}$/.test(name)) throw malformedSsh('it does not begin with the name of a key type');
  const dataType = findAlgorithm(name)?.plain.type ?? name;
  return { kind: 'data', format: WIRE, structure, data, dataType, headers: new Map([['Comment', comment]]) };
}

/**
 * Whether to return only the public half of an encrypted file, which is in the clear: the caller wants no more, and has
 * no passphrase. `info` says what a passphrase would be for.
 */
export function readsOnlyPublicHalf(session: DecodeSession, info: string): boolean {
  if (session.wantedKey?.part !== 'public') return false;
  try {
    session.passphrase(info);
    return false;
  } catch (error) {
    if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
    return true;
  }
}

/** PROTOCOL.key, 3: the key, its comment, and padding that counts from 1. */
function readOpensshFields(wire: WireReader, plain: SshType, outer: ParamValues, session: DecodeSession) {
  const inner = readAlgorithm(wire);
  if (inner.plain !== plain) throw malformedSsh('its private and public keys are of different types');
  if (inner.isCertificate) {
    throw new ProvenderError('ERR_UNSUPPORTED', 'a private key with a certificate inside it cannot be read.');
  }
  const key = plain.readPrivate(wire);
  const [stated, actual] = [outer, key].map((each) => writeWire(...plain.writePublic(each, session)));
  if (!timingSafeEqual(stated, actual)) throw malformedSsh('it holds two different public keys');
  const comment = wire.text();
  if (wire.rest().some((byte, at) => byte !== ((at + 1) & 0xff))) throw malformedSsh('its padding is wrong');
  return { key, comment };
}

interface WireKey extends Pick<DecodedKey, 'standsForPrivate'> {
  readonly key: ParamValues;
  readonly comment: string | undefined;
}

function readKey({ data, structure, headers }: DataObject, session: DecodeSession): WireKey {
  const wire = new WireReader(data, session);
  const { plain, key, isSecurityKey } = readPublicBlob(wire);
  const comment = headers?.get('Comment');
  if (structure === 'ssh-public' || structure === 'ssh-public-half') {
    wire.end();
    return { key, comment, standsForPrivate: structure === 'ssh-public-half' };
  }
  if (isSecurityKey) {
    session.note('device', 'a FIDO security key');
    if (session.wantedKey?.part === 'public') return { key, comment, standsForPrivate: true };
    const message =
      'the private half of this SSH key is inside a FIDO security key. Read its .pub file, or pass the selection "public".';
    throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', message);
  }
  if (structure === 'putty-private') return { key: { ...key, ...plain.readPutty(wire) }, comment };
  return readOpensshFields(wire, plain, key, session);
}

/** Reads a key of one type from SSH's wire format. */
function wireDecoder(type: string): AlgorithmDefinition {
  return defineDecoder({
    names: namesOf(type),
    input: WIRE,
    decode(input, session) {
      if (input.format !== WIRE || input.dataType !== type) return undefined;
      const { key, comment, standsForPrivate } = readKey(input, session);
      if (comment) session.note('comment', comment);
      const decoded = chargedKey(session, type, key, comment || undefined);
      return standsForPrivate ? { ...decoded, standsForPrivate } : decoded;
    },
  });
}

/** The decoders of each type of key in SSH's wire format. PuTTY has Ed448 keys, and OpenSSH does not. */
export const wireDecoders: readonly AlgorithmDefinition[] = ['RSA', 'DSA', 'EC', 'ED25519', 'ED448'].map(wireDecoder);
