import { createHash } from 'node:crypto';
import { ED25519_TORSION_SUBGROUP, ed25519 } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';

/** Signatures that satisfy the cofactored equation, with A and R in every kind of coset. Verifiers disagree on them. */
export function* edgeSignatures() {
  const { BASE, Fn, Fp } = ed25519.Point;
  const torsion = ED25519_TORSION_SUBGROUP.map((hex) => ed25519.Point.fromHex(hex));
  const points = (scalar) => [
    ...torsion.flatMap((small) => [
      [0n, small.toBytes()],
      [scalar, BASE.multiply(scalar).add(small).toBytes()],
    ]),
    // The neutral point, with y unreduced and with a negative zero for x.
    [0n, numberToBytesLE(Fp.ORDER + 1n, 32)],
    [0n, numberToBytesLE(2n ** 255n + 1n, 32)],
  ];
  const commitments = points(987654321n);
  const message = Uint8Array.of(1);
  for (const [secret, pub] of points(123456789n)) {
    for (const [nonce, commitment] of commitments) {
      const challenge = bytesToNumberLE(createHash('sha512').update(commitment).update(pub).update(message).digest());
      const s = Fn.create(nonce + challenge * secret);
      for (const encoded of secret && nonce ? [s, s + Fn.ORDER] : [s])
        yield { pub, message, signature: Buffer.concat([commitment, numberToBytesLE(encoded, 32)]) };
    }
  }
}
