import type { ParamValues } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  type Found,
} from '@provender/core/provider';
import { chargedKey } from '../key-types/cost.js';
import { sized } from '../key-types/raw.js';
import { findAlgorithm, type SshType } from '../ssh/key-types.js';
import { WireReader } from '../ssh/wire.js';
import { beginsWith, fromUtf8 } from '../strings.js';
import { skipTrailingBytes } from '../trailing-bytes.js';

/** Returns `undefined` for a public key's blob, which begins in the same way. */
function readFields(wire: WireReader, sshType: SshType): ParamValues | undefined {
  const { type } = sshType;
  if (type === 'ED25519') {
    const pair = wire.string();
    if (pair.length <= 32) return undefined;
    sized(type, 'private key', pair, 64);
    return { priv: pair.subarray(0, 32), pub: pair.subarray(32) };
  }
  const key = sshType.readPublic(wire);
  if (wire.done) return undefined;
  if (type !== 'RSA') return { ...key, priv: wire.mpint() };
  const d = wire.mpint();
  // Early versions wrote no primes.
  return wire.done ? { ...key, d } : { ...key, d, 'rsa-factor1': wire.mpint(), 'rsa-factor2': wire.mpint() };
}

function decode({ data }: DataObject, session: DecodeSession): Found {
  if (!beginsWith(data, '\0\0\0')) return undefined;
  const algorithm = findAlgorithm(fromUtf8(data.subarray(4, 4 + data[3])));
  if (!algorithm || algorithm.isCertificate || algorithm.isSecurityKey || algorithm.plain.type === 'ED448')
    return undefined;
  const wire = new WireReader(data, session);
  wire.string();
  const key = readFields(wire, algorithm.plain);
  if (!key) return undefined;
  skipTrailingBytes(session, 'the Dropbear key', wire.rest());
  return session.wantsKeys ? chargedKey(session, algorithm.plain.type, key) : [];
}

/** The decoder of the private keys that `dropbearkey` writes: RSA, DSA, ECDSA and Ed25519. They are never encrypted. */
export const dropbearSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['Dropbear'], input: 'Dropbear', decode }),
];
