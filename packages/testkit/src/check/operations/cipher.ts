import { Cipher, type Param, timingSafeEqual } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { takesPieces } from '../../algorithms.js';
import { noBytes } from '../../bytes.js';
import { isRefusal } from '../../failure.js';
import { demand, Problem, refusalOf } from '../examination.js';
import { guessParams } from '../guess.js';
import type { Job, Steps } from '../job.js';
import { checkAgreement, checkJobs } from '../job-checks.js';
import { alterations, flipped, messageLengths, sample } from '../samples.js';
import { referenceOf, type Subject } from '../subject.js';
import { crypt, decrypts, jobFor, type Message, messageFor } from './cipher-jobs.js';

/** The messages that it takes. It may refuse a length with a coded error, or where its mode or block size says why. */
async function acceptedMessages(
  { method: cipher, call }: Subject<Cipher>,
  params: readonly Param[],
): Promise<Message[]> {
  const accepted: Message[] = [];
  for (const length of messageLengths) {
    const message = messageFor(cipher, params, length);
    const refusal = await refusalOf(() => crypt(call, cipher, 'encrypt', message));
    if (!refusal) accepted.push(message);
    else if (!isRefusal(refusal.error) && takesPieces(cipher) && length % cipher.blockSize === 0) throw refusal.error;
  }
  return accepted;
}

async function checkSizes({ method: cipher, call }: Subject<Cipher>, messages: readonly Message[]): Promise<void> {
  const { blockSize, tagLength, keyLength, ivLength } = cipher;
  for (const message of takesPieces(cipher) ? messages : []) {
    const added = (await crypt(call, cipher, 'encrypt', message)).length - message.data.length;
    const isPadded =
      blockSize > 1 && (message.data.length + added - tagLength) % blockSize === 0 && added - tagLength <= blockSize;
    const stated = `"blocksize" is ${blockSize} and the tag has ${tagLength} bytes`;
    demand(added === tagLength || isPadded, `${stated}, but encrypting ${message.data.length} bytes adds ${added}`);
  }
  const takes = async (change: Partial<Message>): Promise<boolean> =>
    !(await refusalOf(() => crypt(call, cipher, 'encrypt', { ...messages[0], ...change })));
  if (keyLength > 0) demand(!(await takes({ key: noBytes })), `"keylen" is ${keyLength}, but it takes an empty key`);
  if (ivLength > 1 && !cipher.isAead) {
    demand(!(await takes({ iv: sample(ivLength - 1, 0) })), `"ivlen" is ${ivLength}, but it takes a shorter IV`);
  }
}

async function checkTampering({ method: cipher, call }: Subject<Cipher>, sealed: readonly Message[]): Promise<void> {
  for (const message of sealed.filter(({ data }) => data.length <= 64)) {
    const { data, iv, aad, key } = message;
    const end = data.length - cipher.tagLength;
    const changes: (readonly [string, Partial<Message>])[] = [
      ...alterations(data.subarray(end)).map(
        (tag) => ['an altered tag', { data: concatBytes([data.subarray(0, end), tag]) }] as const,
      ),
      ...alterations(data.subarray(0, end)).map(
        (body) => ['altered ciphertext', { data: concatBytes([body, data.subarray(end)]) }] as const,
      ),
      ...(aad ? [['altered associated data', { aad: flipped(aad, aad.length - 1) }] as const] : []),
      ...(iv && end > 0 ? [['another IV', { iv: flipped(iv, 0) }] as const] : []),
      ...(key.length > 0 && end > 0 ? [['another key', { key: sample(key.length, 0xffff) }] as const] : []),
    ];
    for (const [what, change] of changes) {
      const { whole, steps, input = noBytes } = jobFor(cipher, 'decrypt', { ...message, ...change });
      demand(await refusalOf(() => whole(call)), `decrypt() accepts ${what}`);
      const inCtx = async (): Promise<unknown> => {
        const ctx = await (steps as Steps).open(call);
        await steps?.update?.(call, ctx, input);
        return steps?.final(call, ctx);
      };
      demand(await refusalOf(inCtx), `a context accepts ${what}`);
    }
  }
}

/** Streaming, stated sizes, round trips and, for an AEAD or key wrap, tampering. */
export async function checkCipher(subject: Subject<Cipher>): Promise<void> {
  const { method: cipher, exam, call, options } = subject;
  const { encryptInit, decryptInit } = cipher.implementation.functions;
  if (!encryptInit) return exam.note('its behaviour: it only decrypts, and nothing here encrypts for it');
  const messages = await exam.check('output', async () => {
    const attempt = (guess: readonly Param[]): Promise<unknown> =>
      crypt(call, cipher, 'encrypt', messageFor(cipher, guess, 32 * Math.max(1, cipher.blockSize))).catch((error) => {
        if (!/^ERR_(KEY|IV)_LENGTH$/.test(error.code)) throw error;
        throw new Problem(`it refuses the "keylen" and "ivlen" that it states: ${error.message}`, 'descriptors');
      });
    const accepted = await acceptedMessages(subject, await guessParams({ method: cipher, options, attempt }));
    demand(accepted.length > 0, 'it refuses every length of message');
    return accepted;
  });
  if (!messages) return;
  const jobsFor = (method: Cipher): Job[] => messages.map((message) => jobFor(method, 'encrypt', message));
  // A cipher that takes no IV may draw its own and send it along, as the key wrap of RFC 3217 does.
  const [once, twice] = [
    await crypt(call, cipher, 'encrypt', messages[0]),
    await crypt(call, cipher, 'encrypt', messages[0]),
  ];
  const isRandomised =
    cipher.ivLength === 0 &&
    once.length > messages[0].data.length &&
    !timingSafeEqual(once, twice) &&
    (await decrypts(cipher, messages[0], once));
  const jobs = jobsFor(cipher).map(
    (job, index): Job => (isRandomised ? { ...job, isRight: (data) => decrypts(cipher, messages[index], data) } : job),
  );
  if (!(await checkJobs(subject, jobs))) return;
  if (!isRandomised) await exam.check('descriptors', () => checkSizes(subject, messages));
  const reference = await referenceOf(subject, Cipher);
  if (reference && isRandomised) {
    await exam.check('agreement', async () =>
      demand(await decrypts(reference, messages[0], once), "Provender's own provider cannot decrypt what it encrypts"),
    );
  } else if (reference) await checkAgreement(subject, jobs, jobsFor(reference));
  if (!decryptInit) return exam.note('decryption, which it does not offer');

  const sealed = await exam.check('round-trip', async () => {
    const all: Message[] = [];
    for (const message of messages) {
      const encrypted = { ...message, data: await crypt(call, cipher, 'encrypt', message) };
      demand(
        await decrypts(cipher, message, encrypted.data),
        `${message.data.length} bytes do not decrypt to what was encrypted`,
      );
      all.push(encrypted);
    }
    return all;
  });
  if (!sealed) return;
  await checkJobs(
    subject,
    sealed.map((message) => jobFor(cipher, 'decrypt', message)),
  );
  if (cipher.isAead || cipher.mode === 'wrap') await exam.check('tampering', () => checkTampering(subject, sealed));
}
