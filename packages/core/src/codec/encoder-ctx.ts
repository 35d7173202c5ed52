import { runAsync, runSync, type Task } from '../async/task.js';
import type { Bio } from '../bio/bio.js';
import { wipe } from '../bytes/bytes.js';
import { type Passphrase, PassphraseCache } from '../chain/passphrase.js';
import { ownedParams, StepContexts, settableParamsOf } from '../chain/step-contexts.js';
import type { LibCtx } from '../context/libctx.js';
import { Select } from '../dispatch/key-manager.js';
import { partOf, type Selection, selectionBits } from '../dispatch/selection.js';
import { encodeHandle, encodeObject } from '../encode/encode-run.js';
import { EncoderPlan, type EncoderStep, findEncoders, type Goal, planForKeys } from '../encode/encoder-plan.js';
import { noChainError } from '../encode/no-chain.js';
import { requireLibCtx, requireText, wrongArgument } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { requireOptions } from '../errors/options.js';
import { handleOf, neededPart } from '../keydata/assign.js';
import type { HasKeyHandle, KeyHandle } from '../keydata/key-handle.js';
import { findParam, type Param, type ParamsInput, ParamType } from '../params/param.js';
import { paramToText } from '../params/read.js';
import { ChainCtx } from './chain-ctx.js';
import { Encoder } from './encoder.js';

/** How to write a key. Formats and structures are named in any letter case. */
export interface EncodeOptions {
  /** By default all that the key has, or its public half if `structure` holds no more. */
  readonly selection?: Selection | undefined;
  /** `PEM` by default; `DER`, `TEXT`, `JWK` and whatever else the loaded providers write. */
  readonly output?: string | undefined;
  /** By default `PrivateKeyInfo` for a private key, and `SubjectPublicKeyInfo` for a public one. */
  readonly structure?: string | undefined;
  /** What to encrypt with. With only a passphrase it is AES-256-CBC, unless the format has a cipher of its own. */
  readonly cipher?: string | undefined;
  /** The property query for the cipher. */
  readonly cipherQuery?: string | undefined;
  readonly passphrase?: Passphrase | undefined;
  /** For the encoders, such as "save-parameters". */
  readonly params?: ParamsInput | undefined;
  /** The property query for the encoders. */
  readonly query?: string | undefined;
}

const ENCODE_OPTIONS = [
  'selection',
  'output',
  'structure',
  'cipher',
  'cipherQuery',
  'passphrase',
  'params',
  'query',
] as const;

/** An encoder in a context: `OSSL_ENCODER_INSTANCE`. */
export interface EncoderInstance {
  /** `OSSL_ENCODER_INSTANCE_get_encoder`. */
  readonly encoder: Encoder;
  /** The provider's context: `OSSL_ENCODER_INSTANCE_get_encoder_ctx`. */
  encoderCtx(): unknown;
  /** `OSSL_ENCODER_INSTANCE_get_output_type`. */
  readonly outputType: string | undefined;
  /** `OSSL_ENCODER_INSTANCE_get_output_structure`. */
  readonly outputStructure: string | undefined;
}

/** Gives the provider's object that a chain starts from: `OSSL_ENCODER_CONSTRUCT`. */
export type EncoderConstruct<Data = unknown> = (instance: EncoderInstance, data: Data) => unknown;

const CIPHER_PARAMS: readonly Param[] = [
  { key: 'cipher', type: ParamType.utf8String },
  { key: 'properties', type: ParamType.utf8String },
];

/** Encoders, and what is wanted of them: `OSSL_ENCODER_CTX`. `key.encode` is the short way to use one. */
export class EncoderCtx extends ChainCtx {
  readonly #libctx: LibCtx;
  readonly #contexts = new StepContexts();
  #plan: EncoderPlan = new EncoderPlan([]);
  #selection = 0;
  #output: string | undefined;
  #structure: string | undefined;
  /** `null` once the caller has asked for no encryption. */
  #cipher: string | null | undefined;
  #cipherQuery: string | undefined;
  #passphrase = new PassphraseCache(undefined);
  #key: { readonly handle: KeyHandle; readonly query: string | undefined } | undefined;
  #construct: EncoderConstruct<never> | undefined;

  /** A context with no encoders: `OSSL_ENCODER_CTX_new`. */
  constructor(libctx: LibCtx) {
    super('EncoderCtx');
    this.#libctx = requireLibCtx(libctx);
  }

  /** A context that is ready to write a key, or has no encoders if none fits: `OSSL_ENCODER_CTX_new_for_pkey`. */
  static forKey(key: HasKeyHandle, options: EncodeOptions = {}): EncoderCtx {
    const {
      selection,
      output = 'PEM',
      structure,
      cipher,
      cipherQuery,
      passphrase,
      params,
      query,
    } = requireOptions(options, ENCODE_OPTIONS);
    const handle = handleOf(key);
    const plan = planForKeys(handle.libctx, handle.manager, query);
    const ctx = new EncoderCtx(handle.libctx).setOutputType(output).setOutputStructure(structure);
    const fits = (bits: number): boolean => plan.chain({ ...ctx.#goal(true), selection: bits }) !== undefined;
    const bits = selection === undefined || selection === 'all' ? handle.contents : selectionBits(selection);
    const half = bits & ~Select.privateKey;
    ctx.#selection = selection === undefined && structure && !fits(bits) && fits(half) ? half : bits;
    ctx.#key = { handle, query };
    ctx.#cipherQuery = cipherQuery;
    if (cipher !== undefined) ctx.setCipher(cipher, cipherQuery);
    if (fits(ctx.#selection)) ctx.#plan = plan;
    try {
      if (params && ctx.encoderCount > 0) ctx.setParams(params);
      return ctx.setPassphrase(passphrase);
    } catch (error) {
      ctx.dispose();
      throw error;
    }
  }

  /** `OSSL_ENCODER_CTX_get_num_encoders`. */
  get encoderCount(): number {
    return this.#live().steps.length;
  }

  /** Its encoders, in the order that they were added. */
  get instances(): EncoderInstance[] {
    return this.#live().steps.map((step) => this.#instance(step));
  }

  /** `OSSL_ENCODER_CTX_set_selection`. */
  setSelection(selection: Selection): this {
    this.requireLive();
    this.#selection = selectionBits(selection);
    return this;
  }

  /** The format that the chain ends in, which must be set: `OSSL_ENCODER_CTX_set_output_type`. */
  setOutputType(output: string): this {
    this.requireLive();
    this.#output = requireText(output, 'an output type');
    return this;
  }

  /** `OSSL_ENCODER_CTX_set_output_structure`. */
  setOutputStructure(structure: string | undefined): this {
    this.requireLive();
    this.#structure = structure === undefined ? structure : requireText(structure, 'an output structure');
    return this;
  }

  /** `OSSL_ENCODER_CTX_add_encoder`. Add the one that takes the object first. */
  addEncoder(encoder: Encoder): this {
    if (!encoder?.implementation) throw wrongArgument('an encoder', 'an Encoder', encoder);
    if (!encoder.outputType) throw encoder.implementation.unsupported('join a chain without the property "output"');
    this.#plan = new EncoderPlan([...this.#live().steps, encoder.implementation]);
    return this;
  }

  /** Adds the encoders that take what those already added write: `OSSL_ENCODER_CTX_add_extra`. */
  addExtra(query?: string): this {
    this.#plan = this.#live().withExtras(findEncoders(this.#libctx, query));
    return this;
  }

  /** What `setParams` takes. */
  settableParams(): readonly Param[] {
    const own = settableParamsOf(this.#live().steps);
    return [...CIPHER_PARAMS, ...own.filter(({ key }) => !findParam(CIPHER_PARAMS, key))];
  }

  /** Gives params to every encoder: `OSSL_ENCODER_CTX_set_params`. */
  setParams(input: ParamsInput): this {
    const params = ownedParams(input, this.settableParams(), 'this chain of encoders');
    const [cipher, query] = CIPHER_PARAMS.map(({ key }) => findParam(params, key));
    const others = params.filter(({ key }) => !findParam(CIPHER_PARAMS, key));
    this.#contexts.setParams(this.#live().steps, others);
    if (cipher) this.setCipher(cipher.data === undefined ? null : paramToText(cipher), query && paramToText(query));
    return this;
  }

  /** Encrypts the output. `null` writes it in the clear, even with a passphrase: `OSSL_ENCODER_CTX_set_cipher`. */
  setCipher(cipher: string | null, query?: string): this {
    this.requireLive();
    this.#cipher = cipher === null ? null : requireText(cipher, "a cipher's name");
    this.#cipherQuery = query;
    return this;
  }

  /** `OSSL_ENCODER_CTX_set_passphrase`, `_set_passphrase_cb`, `_set_pem_password_cb` and `_set_passphrase_ui`. */
  setPassphrase(passphrase: Passphrase | undefined): this {
    this.requireLive();
    this.#passphrase.dispose();
    this.#passphrase = new PassphraseCache(passphrase);
    return this;
  }

  /** Sets what is called at the start of each run: `OSSL_ENCODER_CTX_set_construct`. */
  setConstruct<Data>(construct: EncoderConstruct<Data>): this {
    this.requireLive();
    this.#construct = construct;
    return this;
  }

  /** `OSSL_ENCODER_to_data`. */
  encode(): Uint8Array {
    return runSync(this.#run(false));
  }

  /** `encode` for async calls. */
  encodeAsync(): Promise<Uint8Array> {
    return runAsync(this.#run(true));
  }

  /** Writes the whole output, or nothing if encoding fails: `OSSL_ENCODER_to_bio`. */
  encodeTo(bio: Bio): void {
    runSync(this.#write(bio, false));
  }

  /** `encodeTo` for async calls. */
  encodeToAsync(bio: Bio): Promise<void> {
    return runAsync(this.#write(bio, true));
  }

  /** @internal */
  protected release(): void {
    this.#passphrase.dispose();
    this.#contexts.dispose();
  }

  #live(): EncoderPlan {
    this.requireLive();
    return this.#plan;
  }

  #instance(step: EncoderStep): EncoderInstance {
    const encoder = new Encoder(step);
    const { outputType, outputStructure } = encoder;
    return { encoder, outputType, outputStructure, encoderCtx: () => this.#live() && this.#contexts.of(step) };
  }

  #goal(canWait: boolean): Goal {
    if (this.#output === undefined) throw new ProvenderError('ERR_BAD_STATE', 'call setOutputType before encoding.');
    return {
      selection: this.#selection,
      output: this.#output.toLowerCase(),
      structure: this.#structure?.toLowerCase(),
      encrypts: this.#cipher === undefined ? this.#passphrase.isGiven : this.#cipher !== null,
      canWait,
    };
  }

  *#run(canWait: boolean): Task<Uint8Array> {
    const [plan, goal, key] = [this.#live(), this.#goal(canWait), this.#key];
    const part = partOf(goal.selection);
    if (key && part !== 'parameters') neededPart(key.handle, { verb: 'encode', isPrivate: part === 'private' });
    const chain = plan.chain(goal);
    if (!chain) throw noChainError(this.#libctx, plan, goal, key);
    const job = {
      libctx: this.#libctx,
      chain,
      selection: goal.selection,
      contexts: this.#contexts,
      passphrase: this.#passphrase,
      encryption: goal.encrypts ? { cipher: this.#cipher ?? undefined, query: this.#cipherQuery } : undefined,
    };
    if (key && !this.#construct) return yield* encodeHandle(job, key.handle);
    const object = this.#construct?.(this.#instance(chain[0]), this.constructData);
    if (object === undefined || object === null) {
      throw new ProvenderError(
        'ERR_BAD_STATE',
        'there is nothing to encode: give setConstruct a function that returns it.',
      );
    }
    return yield* encodeObject(job, () => object, chain[0].names[0]);
  }

  *#write(bio: Bio, canWait: boolean): Task<void> {
    if (!bio?.write) throw wrongArgument('the output', 'a Bio that can be written', bio);
    const bytes = yield* this.#run(canWait);
    try {
      bio.write(bytes);
    } finally {
      wipe(bytes);
    }
  }
}
