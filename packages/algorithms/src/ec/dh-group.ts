import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { ProvenderError } from '@provender/core/provider';
import { byteLength, randomScalar } from '@provender/rules/integers';
import type { DhGroup, DhkemSuite } from '../dhkem/suite.js';
import type { Curve } from './curve.js';
import { EcKey, readPublicPoint } from './key.js';
import { decodePoint, encodePoint } from './points.js';

/** Diffie-Hellman on a named curve, with keys as bytes of fixed length. */
export function dhGroup(curve: Curve): DhGroup {
  const privateLength = byteLength(curve.order);
  return {
    privateLength,
    publicLength: 1 + 2 * curve.fieldLength,
    randomPrivate: (libctx) => bigintToBytes(randomScalar(libctx, curve.order), privateLength),
    isPrivate(bytes) {
      const secret = bytesToBigint(bytes);
      return secret > 0n && secret < curve.order;
    },
    isPublic: (bytes) => decodePoint(curve, bytes) !== undefined,
    publicOf: (priv) => encodePoint(curve, curve.multiply(bytesToBigint(priv))),
    agree(priv, pub) {
      const peer = new EcKey(curve).setPair(undefined, readPublicPoint(curve, pub));
      return bigintToBytes(curve.multiply(bytesToBigint(priv), peer.requireElement()).x, curve.fieldLength);
    },
  };
}

/** RFC 9180, 7.1. */
const SUITES = [
  { curve: 'prime256v1', id: 0x10, digest: 'SHA2-256', secretLength: 32, bitmask: 0xff },
  { curve: 'secp384r1', id: 0x11, digest: 'SHA2-384', secretLength: 48, bitmask: 0xff },
  { curve: 'secp521r1', id: 0x12, digest: 'SHA2-512', secretLength: 64, bitmask: 0x01 },
];

/** The DHKEM of a curve, or `ERR_UNSUPPORTED`. */
export function dhkemSuite(curve: Curve): DhkemSuite {
  const suite = SUITES.find((row) => row.curve === curve.domain.name);
  if (suite) return { ...suite, group: dhGroup(curve) };
  throw new ProvenderError('ERR_UNSUPPORTED', `there is no DHKEM on ${curve.label}. Use P-256, P-384 or P-521.`);
}
