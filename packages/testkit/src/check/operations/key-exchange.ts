import { type Key, KeyExchange, type Param, timingSafeEqual } from '@provender/core';
import type { Call } from '../caller.js';
import { demand, unlessRefused } from '../examination.js';
import { guessParams } from '../guess.js';
import type { Job } from '../job.js';
import { checkAgreement, checkJobs } from '../job-checks.js';
import { isPosingKdf } from '../sample-keys.js';
import { referenceOf, type Subject } from '../subject.js';
import { usualKdfParams } from './kdf.js';

function deriving(exchange: KeyExchange, key: Key, peer: Key | undefined, params: readonly Param[]): Job {
  async function whole(call: Call): Promise<Uint8Array> {
    const ctx = await call(exchange, 'newCtx', key, peer, params);
    return call(ctx, 'derive', peer ? undefined : 32).finally(() => ctx.dispose());
  }
  return { label: 'deriving a secret', whole };
}

/** Both sides must arrive at one secret, which depends on the peer. */
export async function checkKeyExchange(subject: Subject<KeyExchange>): Promise<void> {
  const { method, exam, call, keys, options } = subject;
  const start = await exam.check('output', async () => {
    const [key, other] = await keys.for(method);

    const peer = method.implementation.functions.setPeer && !isPosingKdf(method) ? other : undefined;
    const attempt = (guess: readonly Param[]): Promise<unknown> => deriving(method, key, peer, guess).whole(call);
    return { key, peer, params: await guessParams({ method, options, usual: peer ? [{}] : usualKdfParams, attempt }) };
  });
  if (!start) return;
  const { key, peer, params } = start;
  const job = deriving(method, key, peer, params);
  if (!(await checkJobs(subject, [job]))) return;
  if (peer) {
    await exam.check('round-trip', async () => {
      const secret = await job.whole(call);
      demand(
        timingSafeEqual(secret, await deriving(method, peer, key, params).whole(call)),
        'the two sides derive different secrets',
      );
      const alone = await unlessRefused(() => deriving(method, key, key, params).whole(call));
      demand(!alone || !timingSafeEqual(secret, alone), "the secret does not depend on the peer's key");
    });
  }
  const reference = await referenceOf(subject, KeyExchange);
  const [theirKey, theirPeer] = [
    await keys.inReference(key, 'private'),
    peer && (await keys.inReference(peer, 'public')),
  ];
  if (!reference) return;
  if (!theirKey) return exam.note('agreement, because its private keys cannot be exported');
  await checkAgreement(subject, [job], [deriving(reference, theirKey, theirPeer, params)]);
}
