import { runAsync, runSync, type Task } from '../async/task.js';
import { type Passphrase, PassphraseCache } from '../chain/passphrase.js';
import { settableParamsOf } from '../chain/step-contexts.js';
import type { LibCtx } from '../context/libctx.js';
import { chooseKey } from '../decode/choose-key.js';
import type { DecodeInput } from '../decode/decode-input.js';
import type { Decoded, DecodeRun } from '../decode/decode-run.js';
import { DecoderPlan, type DecoderStep, planForQuery } from '../decode/decoder-plan.js';
import { type DecodeOptions, Decoding } from '../decode/decoding.js';
import { type DecodeReport, reportOf } from '../decode/report.js';
import type { AbstractObject } from '../dispatch/object.js';
import type { Selection } from '../dispatch/selection.js';
import { wrongArgument } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { Key } from '../key/key.js';
import type { Param, ParamsInput } from '../params/param.js';
import { ChainCtx } from './chain-ctx.js';
import { Decoder } from './decoder.js';

/** A decoder in a context: `OSSL_DECODER_INSTANCE`. */
export interface DecoderInstance {
  /** `OSSL_DECODER_INSTANCE_get_decoder`. */
  readonly decoder: Decoder;
  /** The provider's context: `OSSL_DECODER_INSTANCE_get_decoder_ctx`. */
  decoderCtx(): unknown;
  /** `OSSL_DECODER_INSTANCE_get_input_type`. */
  readonly inputType: string | undefined;
  /** `OSSL_DECODER_INSTANCE_get_input_structure`. */
  readonly inputStructure: string | undefined;
  /** The params of a key that the decoder gave by reference: `OSSL_DECODER_export`. */
  export(reference: unknown): readonly Param[] | PromiseLike<readonly Param[]>;
}

/**
 * Sees each object that a decoder gives, and returns true to take it, so that it is decoded no further:
 * `OSSL_DECODER_CONSTRUCT`. It must copy the bytes that it keeps.
 */
export type DecoderConstruct<Data = unknown> = (
  instance: DecoderInstance,
  object: AbstractObject,
  data: Data,
) => boolean;

/** Decoders, and what is wanted of them: `OSSL_DECODER_CTX`. `Key.decode` is the short way to use one. */
export class DecoderCtx extends ChainCtx {
  #decoding: Decoding;
  #report: DecodeReport | undefined;
  #construct: DecoderConstruct<never> | undefined;

  /** A context with no decoders: `OSSL_DECODER_CTX_new`. */
  constructor(libctx: LibCtx) {
    super('DecoderCtx');
    this.#decoding = new Decoding(libctx, {}, new DecoderPlan([]));
  }

  /** A context that is ready to read keys: `OSSL_DECODER_CTX_new_for_pkey`. */
  static forKey(libctx: LibCtx, options: DecodeOptions = {}): DecoderCtx {
    const ctx = new DecoderCtx(libctx);
    ctx.#decoding = new Decoding(libctx, options);
    return ctx;
  }

  /** `OSSL_DECODER_CTX_get_num_decoders`. */
  get decoderCount(): number {
    return this.#live().plan.steps.length;
  }

  /** What was learnt of the latest input, whether or not it gave a key. */
  get report(): DecodeReport | undefined {
    return this.#report;
  }

  /** `OSSL_DECODER_CTX_set_selection`. */
  setSelection(selection: Selection | undefined): this {
    return this.#set({ selection });
  }

  /** Without it, the format is detected: `OSSL_DECODER_CTX_set_input_type`. */
  setInputType(input: string | undefined): this {
    return this.#set({ input });
  }

  /** `OSSL_DECODER_CTX_set_input_structure`. */
  setInputStructure(structure: string | undefined): this {
    return this.#set({ structure });
  }

  /** `OSSL_DECODER_CTX_add_decoder`. */
  addDecoder(decoder: Decoder): this {
    if (!decoder?.implementation) throw wrongArgument('a decoder', 'a Decoder', decoder);
    if (!decoder.inputType) throw decoder.implementation.unsupported('join a chain without the property "input"');
    const decoding = this.#live();
    decoding.plan = new DecoderPlan([...decoding.plan.steps, decoder.implementation]);
    return this;
  }

  /** Adds the decoders that give what those already added read: `OSSL_DECODER_CTX_add_extra`. */
  addExtra(query?: string): this {
    const decoding = this.#live();
    decoding.plan = decoding.plan.withExtras(planForQuery(decoding.libctx, query).steps);
    return this;
  }

  /** What `setParams` takes. */
  settableParams(): readonly Param[] {
    return settableParamsOf(this.#live().plan.steps);
  }

  /** Gives params to every decoder: `OSSL_DECODER_CTX_set_params`. */
  setParams(params: ParamsInput): this {
    this.#live().setParams(params);
    return this;
  }

  /** `OSSL_DECODER_CTX_set_passphrase`, `_set_passphrase_cb`, `_set_pem_password_cb` and `_set_passphrase_ui`. */
  setPassphrase(passphrase: Passphrase | undefined): this {
    const decoding = this.#live();
    decoding.passphrase.dispose();
    decoding.passphrase = new PassphraseCache(passphrase);
    return this;
  }

  /** `OSSL_DECODER_CTX_set_construct`. */
  setConstruct<Data>(construct: DecoderConstruct<Data>): this {
    this.requireLive();
    this.#construct = construct;
    return this;
  }

  /** The key in the input, as `Key.decode` chooses it: `OSSL_DECODER_from_data` and `OSSL_DECODER_from_bio`. */
  decode(input: DecodeInput): Key {
    return new Key(runSync(this.#run(input, false, (run) => chooseKey(run, false))));
  }

  /** `decode` for async calls. */
  async decodeAsync(input: DecodeInput): Promise<Key> {
    return new Key(await runAsync(this.#run(input, false, (run) => chooseKey(run, true))));
  }

  /** Decodes for the construct callback alone, and makes no key. Gives how many objects the callback took. */
  construct(input: DecodeInput): number {
    return runSync(this.#drain(input, false));
  }

  /** `construct` for async calls. */
  constructAsync(input: DecodeInput): Promise<number> {
    return runAsync(this.#drain(input, true));
  }

  /** @internal */
  protected release(): void {
    this.#decoding.dispose();
  }

  #live(): Decoding {
    this.requireLive();
    return this.#decoding;
  }

  #set(options: DecodeOptions): this {
    Object.assign(this.#live().options, options);
    return this;
  }

  #instance(step: DecoderStep): DecoderInstance {
    const decoder = new Decoder(step);
    const decoderCtx = (): unknown => this.#live().contexts.of(step);
    return {
      decoder,
      decoderCtx,
      inputType: decoder.inputType,
      inputStructure: decoder.inputStructure,
      export(reference) {
        if (!step.functions.exportObject) throw step.unsupported('export an object');
        return step.functions.exportObject(decoderCtx(), reference);
      },
    };
  }

  *#run<T>(
    input: DecodeInput,
    wantsCertificates: boolean,
    use: (run: DecodeRun, taken: Decoded[]) => Task<T>,
  ): Task<T> {
    const taken: Decoded[] = [];
    const intercept = (decoded: Decoded): boolean => {
      const step = decoded.chain[decoded.chain.length - 1];
      const isTaken = this.#construct?.(this.#instance(step), decoded.object, this.constructData) === true;
      if (isTaken) taken.push(decoded);
      return isTaken;
    };
    this.#report = undefined;
    const run = this.#live().start(input, wantsCertificates, intercept);
    try {
      return yield* use(run, taken);
    } finally {
      this.#report = reportOf(run);
      run.dispose();
    }
  }

  *#drain(input: DecodeInput, canWait: boolean): Task<number> {
    if (!this.#construct) throw new ProvenderError('ERR_BAD_STATE', 'call setConstruct before construct.');
    return yield* this.#run(input, true, function* (run, taken) {
      while (yield* run.next(canWait));
      if (taken.length === 0 && run.passedOver) throw run.passedOver;
      return taken.length;
    });
  }
}
