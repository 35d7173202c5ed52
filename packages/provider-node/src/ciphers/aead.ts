import { concatBytes, copyBytes, ProvenderError, wipe } from '@provender/core/provider';
import type { CipherEnd, CipherJob, CipherStream } from '@provender/rules/ciphers';
import { computingEngine, directEngine, type Engine, takesAadInPieces } from './aead-engines.js';
import { FULL_TAG } from './native.js';

/** How much associated data and message a stream keeps a copy of. */
const MAX_KEPT = 65_536;

/**
 * An AEAD in progress. `node:crypto` cannot copy one, so the stream keeps its input up to `MAX_KEPT` bytes, and a copy
 * runs through that again. A decryption that has not been told its tag's length expects a full tag for as long as it
 * could start over, and computes the tag itself after that.
 */
export class AeadStream implements CipherStream {
  readonly #id: string;
  readonly #key: Uint8Array;
  #kept: { readonly aad: Uint8Array[]; readonly message: Uint8Array[] } | undefined = { aad: [], message: [] };
  #engine: Engine | undefined;
  #expectsFullTag = false;

  constructor(id: string, key: Uint8Array) {
    this.#id = id;
    this.#key = copyBytes(key);
  }

  aad(bytes: Uint8Array, job: CipherJob): void {
    const isKept = job.aadLength + bytes.length <= MAX_KEPT || !takesAadInPieces(this.#id);
    if (this.#kept && isKept) this.#kept.aad.push(copyBytes(bytes));
    else this.#lastEngine(job).aad(bytes);
  }

  update(bytes: Uint8Array, job: CipherJob): Uint8Array {
    if (job.aadLength + job.length + bytes.length > MAX_KEPT) return this.#lastEngine(job).update(bytes);
    this.#engine ??= this.#start(job, true);
    this.#kept?.message.push(copyBytes(bytes));
    return this.#engine.update(bytes);
  }

  final(job: CipherJob, tag: Uint8Array | undefined): CipherEnd {
    return { tag: this.#lastEngine(job, job.tagLength === FULL_TAG).final(job, tag) };
  }

  clone({ aadLength, length }: CipherJob): AeadStream {
    if (!this.#kept || aadLength + length > MAX_KEPT) {
      throw new ProvenderError(
        'ERR_UNSUPPORTED',
        `node:crypto cannot duplicate ${this.#id} after more than 64 KiB. Fetch the cipher with "provider=default".`,
      );
    }
    const copy = new AeadStream(this.#id, this.#key);
    copy.#kept = { aad: [concatBytes(this.#kept.aad)], message: [concatBytes(this.#kept.message)] };
    return copy;
  }

  destroy(): void {
    this.#forgetInput();
    this.#engine?.destroy?.();
    this.#engine = undefined;
  }

  /** Starts an engine, and runs it through the input so far. */
  #start(job: CipherJob, mayExpectFullTag: boolean): Engine {
    const isOpen = !job.encrypting && !job.isTagLengthFixed;
    const tagLength = job.isTagLengthFixed ? job.tagLength : FULL_TAG;
    this.#expectsFullTag = isOpen && mayExpectFullTag;
    const engine =
      isOpen && !mayExpectFullTag
        ? computingEngine(this.#id, this.#key, job)
        : directEngine(this.#id, this.#key, job, tagLength);
    const { aad = [], message = [] } = this.#kept ?? {};
    if (aad.length > 1) aad.push(concatBytes(aad));
    if (aad.length > 0) engine.aad(aad[aad.length - 1]);
    for (const piece of aad.splice(0, aad.length - 1)) wipe(piece);
    for (const piece of message) if (piece.length > 0) wipe(engine.update(piece));
    return engine;
  }

  /** Returns an engine that will not have to start over, and forgets the input. */
  #lastEngine(job: CipherJob, isTagFull = false): Engine {
    if (!this.#engine || (this.#expectsFullTag && !isTagFull)) this.#engine = this.#start(job, isTagFull);
    this.#forgetInput();
    return this.#engine;
  }

  #forgetInput(): void {
    if (!this.#kept) return;
    for (const secret of [this.#key, ...this.#kept.aad, ...this.#kept.message]) wipe(secret);
    this.#kept = undefined;
  }
}
