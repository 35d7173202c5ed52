import { Cipher, type CipherCtx, isProvenderError, makeParam, type Param } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { takesPieces } from '../../algorithms.js';
import { noBytes } from '../../bytes.js';
import { type CaseKind, type CaseRun, everyPass, knownParams } from '../case-run.js';
import { CaseFailure, StageError } from '../outcome.js';
import { bytesOf, type Stanza } from '../stanza.js';

const settings = {
  KeyBits: 'keybits',
  Rounds: 'rounds',
  CTSMode: 'cts_mode',
  XTSStandard: 'xts_standard',
  MACKey: 'hexmackey',
  TLSVersion: 'tls-version',
  TLSAAD: 'hextlsaad',
};

interface Vector {
  readonly cipher: Cipher;
  readonly key: Uint8Array;
  readonly iv: Uint8Array | undefined;
  readonly aad: readonly Uint8Array[];
  readonly tag: Uint8Array | undefined;
  readonly plaintext: Uint8Array;
  readonly ciphertext: Uint8Array;
  readonly params: readonly Param[];
}

type Purpose = 'encrypt' | 'decrypt';

/** OpenSSL sets the lengths, the key and the params in separate calls. Here the error's code tells them apart. */
function initResults(error: unknown): string[] {
  if (isProvenderError(error, 'ERR_IV_LENGTH')) return ['INVALID_IV_LENGTH'];
  if (isProvenderError(error, 'ERR_TAG_LENGTH')) return ['TAG_LENGTH_SET_ERROR', 'TAG_SET_ERROR'];
  if (isProvenderError(error, 'ERR_KEY_LENGTH')) return ['INVALID_KEY_LENGTH', 'KEY_SET_ERROR'];
  return ['CIPHERINIT_ERROR', 'KEY_SET_ERROR', 'INVALID_ROUNDS', 'INVALID KEY BITS', 'INVALID_CTS_MODE'];
}

async function open(caseRun: CaseRun, { cipher, key, iv, params }: Vector, purpose: Purpose): Promise<CipherCtx> {
  try {
    return await caseRun.open([], () => cipher.newCtx(purpose, key, iv, params));
  } catch (error) {
    throw error instanceof StageError ? new StageError(initResults(error.cause), error.message, error.cause) : error;
  }
}

async function stream(caseRun: CaseRun, stanza: Stanza, vector: Vector, purpose: Purpose): Promise<void> {
  const { cipher, tag, plaintext, ciphertext } = vector;
  const [input, expected] = purpose === 'encrypt' ? [plaintext, ciphertext] : [ciphertext, plaintext];
  const isDivisible = takesPieces(cipher);
  const cut = (bytes: Uint8Array): Uint8Array[] => (isDivisible ? caseRun.pieces(bytes) : [bytes]);
  const tagToCheck = purpose === 'decrypt' ? tag : undefined;
  const isTagLate = stanza.text('SetTagLate') === 'TRUE';
  const params = tagToCheck && !isTagLate ? [...vector.params, makeParam('tag', tagToCheck)] : vector.params;
  let ctx = caseRun.fork(await open(caseRun, { ...vector, params }, purpose));

  for (const piece of vector.aad.flatMap(cut)) await caseRun.stage('AAD_SET_ERROR', () => ctx.updateAadAsync(piece));
  if (tagToCheck && isTagLate) await caseRun.stage('TAG_SET_ERROR', () => ctx.setTag(tagToCheck));
  // A mode that needs the whole message may do its work in either call.
  const either = isDivisible ? [] : ['CIPHERUPDATE_ERROR', 'CIPHERFINAL_ERROR'];
  const output: Uint8Array[] = [];
  for (const piece of cut(input)) {
    output.push(await caseRun.stage(['CIPHERUPDATE_ERROR', ...either], () => ctx.updateAsync(piece)));
    if (isDivisible) ctx = caseRun.fork(ctx);
  }
  output.push(await caseRun.stage(['CIPHERFINAL_ERROR', ...either], () => ctx.finalAsync()));
  await caseRun.readIndicator(ctx);
  caseRun.compare('VALUE_MISMATCH', concatBytes(output), expected);
  if (tag && purpose === 'encrypt') {
    caseRun.compare('TAG_VALUE_MISMATCH', await caseRun.stage('TAG_RETRIEVE_ERROR', () => ctx.getTagAsync()), tag);
  }
  const nextIv = stanza.bytes('NextIV');
  if (nextIv) await checkNextIv(caseRun, vector, ctx, nextIv);
}

async function checkNextIv(caseRun: CaseRun, vector: Vector, ctx: CipherCtx, nextIv: Uint8Array): Promise<void> {
  if (ctx.gettableParams().some(({ key }) => key === 'updated-iv')) {
    const { 'updated-iv': updated = noBytes } = await ctx.getParamsAsync(['updated-iv']);
    return caseRun.compare('INVALID_NEXT_IV', updated as Uint8Array, nextIv);
  }
  // An AEAD's IV does not chain, so it cannot be seen in the output.
  if (vector.cipher.isAead) return;
  // If the provider does not report its next IV, test it indirectly: a longer message must continue as a new one that
  // starts from that IV.
  const { cipher, key, iv, plaintext, params } = vector;
  const skipsRest = cipher.mode === 'ctr' || cipher.mode === 'ofb';
  const gap = new Uint8Array(skipsRest ? (nextIv.length - (plaintext.length % nextIv.length)) % nextIv.length : 0);
  const more = new Uint8Array(2 * nextIv.length);
  const longer = await cipher.encryptAsync(key, iv, concatBytes([plaintext, gap, more]), params);
  caseRun.compare(
    'INVALID_NEXT_IV',
    longer.subarray(-more.length),
    await cipher.encryptAsync(key, nextIv, more, params),
  );
}

/** The one-shot calls, which a provider may serve with other code than its contexts. */
async function oneShot(caseRun: CaseRun, stanza: Stanza, vector: Vector, purpose: Purpose): Promise<void> {
  const { cipher, key, iv, aad, tag = noBytes, plaintext, ciphertext, params } = vector;
  const options = {
    ...Object.fromEntries(params.map((param) => [param.key, param.data])),
    ...(aad.length > 0 && { aad: aad.length === 1 ? aad[0] : aad }),
  };
  const sealed = concatBytes([ciphertext, tag]);
  const [input, expected] = purpose === 'encrypt' ? [plaintext, sealed] : [sealed, plaintext];
  if (cipher.isAead && stanza.text('Tag') === undefined) return;
  const got = await caseRun.stage('CIPHERFINAL_ERROR', () => cipher[`${purpose}Async`](key, iv, input, options));
  caseRun.compare('VALUE_MISMATCH', got, expected);
}

function purposes(operation: string | undefined): Purpose[] {
  if (operation === undefined) return ['encrypt', 'decrypt'];
  if (operation === 'ENCRYPT' || operation === 'DECRYPT') return [operation.toLowerCase() as Purpose];
  throw new CaseFailure('Operation is neither ENCRYPT nor DECRYPT');
}

/** The cases that begin with `Cipher = NAME`. */
export const cipherKind: CaseKind = {
  directives: [
    ...['Key', 'IV', 'NextIV', 'AAD*', 'Tag', 'SetTagLate', 'Plaintext', 'Ciphertext', 'Operation', 'CtrlInit*'],
    ...Object.keys(settings),
  ],
  passes: everyPass,
  async run(caseRun, stanza) {
    const [key, plaintext, ciphertext] = ['Key', 'Plaintext', 'Ciphertext'].map((name) => stanza.required(name));
    const cipher = await caseRun.fetch(Cipher, stanza.head.value);
    const tag = stanza.bytes('Tag');
    const params = knownParams(cipher.settableCtxParams(), [
      ...stanza.options(settings),
      ...stanza.controls('CtrlInit'),
    ]);
    const pads = cipher.settableCtxParams().some((param) => param.key === 'padding');
    if (pads && cipher.blockSize > 1 && !cipher.isAead) params.push(makeParam('padding', 0));
    if (tag && tag.length !== cipher.tagLength) params.push(makeParam('taglen', tag.length));
    const iv = stanza.bytes('IV');
    const vector = { cipher, key, iv, aad: stanza.all('AAD').map(bytesOf), tag, plaintext, ciphertext, params };
    for (const purpose of purposes(stanza.text('Operation'))) {
      await stream(caseRun, stanza, vector, purpose);
      if (caseRun.pass === 'whole') await oneShot(caseRun, stanza, vector, purpose);
    }
  },
};
