import type { RsaKey } from '@provender/algorithms/rsa';
import type { LibCtx, ParamData } from '@provender/core';
import { Select, timingSafeEqual, wipe } from '@provender/core/provider';
import { fromHex } from '../hex.js';
import { KeyCalls } from './key-calls.js';
import { counting } from './known-answer.js';
import { spoilt, type TestBody, type TestName } from './runner.js';

type Trial = (calls: KeyCalls, key: unknown, isCorrupt: boolean) => boolean;

const bySigning: Trial = (calls, key, isCorrupt) => {
  const message = counting(32);
  return calls.verify(key, message, spoilt(calls.sign(key, message), isCorrupt));
};

/** The restrictions of an RSA-PSS key are the caller's, and may allow no signature. That is no fault of the module. */
const bySigningUnrestricted: Trial = (calls, key, isCorrupt) =>
  bySigning(calls, { ...(key as RsaKey), isPss: false, restrictions: undefined }, isCorrupt);

const byEncapsulating: Trial = (calls, key, isCorrupt) => {
  const { ciphertext, secret } = calls.encapsulate(key);
  return timingSafeEqual(calls.decapsulate(key, spoilt(ciphertext, isCorrupt)), secret);
};

function bytesOf(value: ParamData | undefined): Uint8Array {
  if (typeof value === 'object') return value;
  const hex = (value as bigint).toString(16);
  return fromHex(hex.length % 2 === 0 ? hex : `0${hex}`);
}

/**
 * SP 800-56A, 5.6.2.1.4. DSA takes this too: its domain may be the caller's, and an unsound one must not stop the
 * module. For SLH-DSA, where one signature can take many seconds, it compares the copies of the public key.
 */
const byRecomputing: Trial = (calls, key, isCorrupt) => {
  const { pub, ...rest } = calls.save(key, Select.all);
  const again = calls.load(rest);
  try {
    return timingSafeEqual(spoilt(bytesOf(calls.save(again, Select.publicKey).pub), isCorrupt), bytesOf(pub));
  } finally {
    calls.free(again);
    wipe(rest.priv);
  }
};

const trials: readonly { name: string; types: RegExp; algorithm?: string; trial: Trial }[] = [
  { name: 'RSA', types: /^RSA/, algorithm: 'RSA', trial: bySigningUnrestricted },
  { name: 'ECDSA', types: /^EC$/, algorithm: 'ECDSA', trial: bySigning },
  { name: 'EDDSA', types: /^ED/, trial: bySigning },
  { name: 'ML-DSA', types: /^ML-DSA/, trial: bySigning },
  { name: 'ML-KEM', types: /ML-?KEM/, trial: byEncapsulating },
  { name: 'DSA', types: /^DSA$/, trial: byRecomputing },
  { name: 'DH', types: /^DHX?$/, trial: byRecomputing },
  { name: 'XDH', types: /^X\d+$/, trial: byRecomputing },
  { name: 'SLH-DSA', types: /^SLH-DSA/, trial: byRecomputing },
];

/** The pairwise consistency test of a new key. The keys of MACs and KDFs are no pairs, and have none. */
export function pairwiseTest(libctx: LibCtx, type: string, key: unknown): [TestName, TestBody] | undefined {
  const row = trials.find(({ types }) => types.test(type));
  return (
    row && [
      { type: 'Conditional_PCT', name: row.name },
      (isCorrupt) => row.trial(new KeyCalls(libctx, type, row.algorithm), key, isCorrupt),
    ]
  );
}
