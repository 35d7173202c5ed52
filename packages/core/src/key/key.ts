import { runAsync, runSync, type Task, wait } from '../async/task.js';
import type { LibCtx } from '../context/libctx.js';
import { decodeKey } from '../decode/decode-key.js';
import type { DecodeInput } from '../decode/input.js';
import type { DecodeOptions } from '../decode/settings.js';
import { Select } from '../dispatch/key-manager.js';
import { type Selection, selectionBits } from '../dispatch/selection.js';
import { encodeKey } from '../encode/run.js';
import type { EncodeOptions } from '../encode/settings.js';
import { requireOptions } from '../errors/options.js';
import { handleOf, neededPart } from '../keydata/assign.js';
import { matchKeys } from '../keydata/compare.js';
import type { KeyHandle, Manager } from '../keydata/key-handle.js';
import { generateIn, importIn, makeKey, reduceKey } from '../keydata/make.js';
import type { GenerateParams, KeyTypeName } from '../operations/names.js';
import { copyParams } from '../params/copy.js';
import { type Param, type ParamsInput, ParamType, type ParamValues, paramValues } from '../params/param.js';
import { requestFor, resolveParams } from '../params/resolve.js';
import type { Provider } from '../provider/provider.js';
import { KeyOperations } from './key-operations.js';

/** How to make a key from params. */
export interface ImportOptions {
  /** The parts to take, by default all that are given. */
  readonly selection?: Selection;
  readonly query?: string;
}

/** How to check a key. */
export interface ValidateOptions {
  /** The parts to check, by default all that it has. */
  readonly selection?: Selection;
  /** Leave out the costly checks: `OSSL_KEYMGMT_VALIDATE_QUICK_CHECK`. */
  readonly quick?: boolean;
}

type Generation = ParamsInput<GenerateParams> | undefined;

function gettableParams({ functions, provctx }: Manager): readonly Param[] {
  return functions.gettableParams?.(provctx) ?? [];
}

function generate(
  libctx: LibCtx,
  type: string,
  selection: number,
  params: Generation,
  query: string | undefined,
  canWait: boolean,
): Task<KeyHandle> {
  return makeKey(libctx, type, query, canWait, (manager) => generateIn(manager, selection, params, query));
}

function fromData(
  libctx: LibCtx,
  type: string,
  params: ParamsInput,
  options: ImportOptions,
  canWait: boolean,
): Task<KeyHandle> {
  const { selection = Select.all, query } = requireOptions(options, ['selection', 'query']);
  return makeKey(libctx, type, query, canWait, (manager) => importIn(manager, selectionBits(selection), params, query));
}

/** A key pair, a public key or a set of domain parameters, held by a provider: `EVP_PKEY`. */
export class Key extends KeyOperations implements Disposable {
  /** A new key pair: `EVP_PKEY_Q_keygen`. */
  static generate(libctx: LibCtx, type: KeyTypeName, params?: Generation, query?: string): Key {
    return new Key(runSync(generate(libctx, type, Select.all, params, query, false)));
  }

  /** `generate` for async calls. */
  static async generateAsync(libctx: LibCtx, type: KeyTypeName, params?: Generation, query?: string): Promise<Key> {
    return new Key(await runAsync(generate(libctx, type, Select.all, copyParams(params), query, true)));
  }

  /** New domain parameters, with no key pair: `EVP_PKEY_paramgen`. */
  static generateParameters(libctx: LibCtx, type: KeyTypeName, params?: Generation, query?: string): Key {
    return new Key(runSync(generate(libctx, type, Select.allParameters, params, query, false)));
  }

  /** `generateParameters` for async calls. */
  static async generateParametersAsync(
    libctx: LibCtx,
    type: KeyTypeName,
    params?: Generation,
    query?: string,
  ): Promise<Key> {
    return new Key(await runAsync(generate(libctx, type, Select.allParameters, copyParams(params), query, true)));
  }

  /** A key from its numbers or raw bytes, such as `{ n, e }` or `{ group, pub }`: `EVP_PKEY_fromdata`. */
  static import(libctx: LibCtx, type: KeyTypeName, params: ParamsInput, options: ImportOptions = {}): Key {
    return new Key(runSync(fromData(libctx, type, params, options, false)));
  }

  /** `import` for async calls. */
  static async importAsync(
    libctx: LibCtx,
    type: KeyTypeName,
    params: ParamsInput,
    options: ImportOptions = {},
  ): Promise<Key> {
    return new Key(await runAsync(fromData(libctx, type, copyParams(params), options, true)));
  }

  /** Reads a key in any format that the loaded decoders know, and from a bundle its private key: `OSSL_DECODER_from_data`. */
  static decode(libctx: LibCtx, input: DecodeInput, options: DecodeOptions = {}): Key {
    return new Key(runSync(decodeKey(libctx, input, options, false)));
  }

  /** `decode` for async calls. */
  static async decodeAsync(libctx: LibCtx, input: DecodeInput, options: DecodeOptions = {}): Promise<Key> {
    return new Key(await runAsync(decodeKey(libctx, input, options, true)));
  }

  /** The context that it was made in. */
  get libctx(): LibCtx {
    return this.handle.libctx;
  }

  /** The provider that holds it: `EVP_PKEY_get0_provider`. */
  get provider(): Provider {
    return this.handle.manager.provider;
  }

  /** `EVP_PKEY_get_bits`. */
  get bits(): number {
    return this.#number('bits');
  }

  /** `EVP_PKEY_get_security_bits`. */
  get securityBits(): number {
    return this.#number('security-bits');
  }

  /** The most bytes that a signature, ciphertext or secret can have: `EVP_PKEY_get_size`. */
  get maxSize(): number {
    return this.#number('max-size');
  }

  /** Whether a name or OID is one of its type's: `EVP_PKEY_is_a`. */
  is(type: KeyTypeName): boolean {
    return this.handle.manager.is(type);
  }

  /** Whether it has a part, such as `private`. */
  has(selection: Selection): boolean {
    return this.handle.has(selection === 'private' ? Select.privateKey : selectionBits(selection));
  }

  /** `EVP_PKEY_gettable_params`. */
  gettableParams(): readonly Param[] {
    return this.handle.manager.memo(gettableParams);
  }

  /** What it tells of itself, such as "group": `EVP_PKEY_get_params`. Its numbers come from `export`. */
  getParams(keys?: readonly string[]): ParamValues {
    return paramValues(this.#ask(requestFor(keys, this.gettableParams(), this.handle.manager.subject)));
  }

  /** Changes a setting, such as "point-format": `EVP_PKEY_set_params`. */
  setParams(params: ParamsInput): this {
    const { functions, provctx, subject } = this.handle.manager;
    functions.setParams?.(
      this.handle.keydata,
      resolveParams(params, functions.settableParams?.(provctx) ?? [], subject),
    );
    this.handle.forgetCopies();
    return this;
  }

  /** Its numbers and raw bytes, in the form that `import` takes; by default all it has: `EVP_PKEY_todata`. */
  export(selection?: Selection): ParamValues {
    return paramValues(runSync(this.#export(selection)));
  }

  /** `export` for async calls. */
  async exportAsync(selection?: Selection): Promise<ParamValues> {
    return paramValues(await runAsync(this.#export(selection)));
  }

  /** Its provider's own handle of it, if the provider shows one. The provider's manual says what that is. */
  reference(): unknown {
    return this.handle.manager.functions.reference?.(this.handle.keydata);
  }

  /** Writes it, by default as PEM: `OSSL_ENCODER_CTX_new_for_pkey` and `OSSL_ENCODER_to_data`. */
  encode(options?: EncodeOptions): Uint8Array {
    return runSync(encodeKey(this.handle, options, false));
  }

  /** `encode` for async calls. */
  async encodeAsync(options?: EncodeOptions): Promise<Uint8Array> {
    return runAsync(encodeKey(this.handle, options, true));
  }

  /** A new key with only the public half of this one. */
  publicKey(): Key {
    return new Key(runSync(this.#publicHalf(false)));
  }

  /** `publicKey` for async calls. */
  async publicKeyAsync(): Promise<Key> {
    return new Key(await runAsync(this.#publicHalf(true)));
  }

  /** A new key pair with this key's domain parameters: `EVP_PKEY_CTX_new_from_pkey` and `EVP_PKEY_keygen`. */
  generate(params?: Generation): Key {
    return new Key(
      runSync(generateIn(this.handle.manager.requireSync(), Select.keypair, params, this.handle.query, this.handle)),
    );
  }

  /** `generate` for async calls. */
  async generateAsync(params?: Generation): Promise<Key> {
    return new Key(
      await runAsync(generateIn(this.handle.manager, Select.keypair, params, this.handle.query, this.handle)),
    );
  }

  /** Whether another key is the same one, whoever holds it: `EVP_PKEY_eq`, `EVP_PKEY_parameters_eq`. */
  matches(other: Key, selection: Selection = 'public'): boolean {
    return runSync(matchKeys(this.handle, handleOf(other), selectionBits(selection)));
  }

  /** `matches` for async calls. */
  async matchesAsync(other: Key, selection: Selection = 'public'): Promise<boolean> {
    return runAsync(matchKeys(this.handle, handleOf(other), selectionBits(selection)));
  }

  /** Whether its parts are sound and belong together: `EVP_PKEY_check`, `EVP_PKEY_public_check` and their kin. */
  validate(options: ValidateOptions = {}): boolean {
    return runSync(this.#validate(options));
  }

  /** `validate` for async calls. */
  validateAsync(options: ValidateOptions = {}): Promise<boolean> {
    return runAsync(this.#validate(options));
  }

  /** Frees it in every provider that has it, which wipe what they can: `EVP_PKEY_free`. */
  dispose(): void {
    this.handle.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #ask(request: Param[]): Param[] {
    this.handle.manager.functions.getParams?.(this.handle.keydata, request);
    return request;
  }

  #number(key: string): number {
    return Number(this.#ask([{ key, type: ParamType.integer, data: undefined }])[0].data ?? 0);
  }

  #export(selection: Selection | undefined): Task<Param[]> {
    if (selection === 'private' || selection === 'public')
      neededPart(this.handle, { verb: 'export', isPrivate: selection === 'private' });
    return this.handle.export(selection === undefined ? this.handle.contents : selectionBits(selection));
  }

  *#publicHalf(canWait: boolean): Task<KeyHandle> {
    neededPart(this.handle, { verb: 'export', isPrivate: false });
    return yield* reduceKey(this.handle, selectionBits('public'), canWait);
  }

  *#validate({ selection = this.handle.contents, quick = false }: ValidateOptions): Task<boolean> {
    const { manager, keydata } = this.handle;
    const { validate } = manager.functions;
    // As in OpenSSL, a key type with no checks has nothing that can be wrong.
    return !validate || (yield* wait(validate(keydata, selectionBits(selection), quick ? 1 : 0))) === true;
  }
}
