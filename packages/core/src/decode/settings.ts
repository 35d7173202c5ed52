import type { DecodeSession, StoreSession } from '../chain/functions.js';
import { type Passphrase, PassphraseCache } from '../chain/passphrase.js';
import { ownedParams, StepContexts, settableParamsOf } from '../chain/step-contexts.js';
import type { LibCtx } from '../context/libctx.js';
import { partOf, type Selection, selectionBits } from '../dispatch/selection.js';
import { requireLibCtx, requireText, wrongArgument } from '../errors/arguments.js';
import { requireOptions } from '../errors/options.js';
import type { ParamsInput } from '../params/param.js';
import { type DecoderSet, decodersFor } from './decoder-set.js';
import type { Repair } from './report.js';

/** The options that reading a key and opening a store have in common. */
export interface ReadOptions {
  /** For a key in a PKCS#12, JKS or JCEKS file that has its own passphrase. Used only if `passphrase` does not open it. */
  readonly keyPassphrase?: Passphrase | undefined;
  /** The property query for the key's provider, for ciphers and KDFs, and for the decoders. */
  readonly query?: string | undefined;
  /** Throws `ERR_FORMAT_INVALID` for damaged text. By default it is repaired. */
  readonly strict?: boolean | undefined;
  /** Is called once for each kind of damage that is repaired. */
  readonly onRepair?: ((repair: Repair) => void) | undefined;
}

/** How to read a key. Every option may be left out, and formats and structures are named in any letter case. */
export interface DecodeOptions extends ReadOptions {
  /** Used only if the input is encrypted. */
  readonly passphrase?: Passphrase | undefined;
  /** Accepts only keys of this type, such as `RSA`. */
  readonly type?: string | undefined;
  /** `private` demands a private key. `public` and `parameters` return that part of whatever key is there. */
  readonly selection?: Selection | undefined;
  /** Accepts only this format, such as `PEM`. By default the format is detected. */
  readonly input?: string | undefined;
  /** Accepts only this structure, such as `PrivateKeyInfo`. */
  readonly structure?: string | undefined;
  /** Params for the decoders. Those of `@provender/provider-encoder` have none. */
  readonly params?: ParamsInput | undefined;
}

const DECODE_OPTIONS = [
  'passphrase',
  'keyPassphrase',
  'strict',
  'onRepair',
  'query',
  'type',
  'selection',
  'input',
  'structure',
  'params',
] as const;

function optionalText(value: string | undefined, what: string): string | undefined {
  return value === undefined ? value : requireText(value, what);
}

/** What lasts from one file to the next: the checked options, the passphrase, the decoders and their contexts. */
export class DecodeSettings {
  readonly libctx: LibCtx;
  readonly query: string | undefined;
  readonly strict: boolean;
  readonly onRepair: ReadOptions['onRepair'];
  readonly type: string | undefined;
  readonly contexts = new StepContexts();
  decoders: DecoderSet;
  readonly passphrase: PassphraseCache;
  /** Bits of `Select`, or 0 for any part. */
  selection = 0;
  format: string | undefined;
  /** In lower case. */
  structure: string | undefined;
  /** The one kind of entry that a store's caller wants. */
  expect: StoreSession['expect'];
  /** Whether the caller is a store, which lists every key. */
  isStore = false;

  /** Without `decoders`, it has all that meet the query. */
  constructor(libctx: LibCtx, options: DecodeOptions, decoders?: DecoderSet) {
    const { query, onRepair, params } = requireOptions(options, DECODE_OPTIONS);
    if (onRepair && typeof onRepair !== 'function') throw wrongArgument('"onRepair"', 'a function', onRepair);
    this.libctx = requireLibCtx(libctx);
    this.query = query;
    this.strict = Boolean(options.strict);
    this.onRepair = onRepair;
    this.type = optionalText(options.type, "a key's type");
    this.decoders = decoders ?? decodersFor(libctx, query);
    this.setSelection(options.selection);
    this.setFormat(options.input);
    this.setStructure(options.structure);
    this.passphrase = new PassphraseCache(options.passphrase, options.keyPassphrase);
    try {
      if (params) this.setParams(params);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** False if a store's caller wants only certificates or CRLs. */
  get wantsKeys(): boolean {
    return this.expect !== 'certificate' && this.expect !== 'crl';
  }

  /** What the caller named of the key that it reads, or `undefined` for a store. */
  get wantedKey(): DecodeSession['wantedKey'] {
    return this.isStore
      ? undefined
      : { type: this.type, part: this.selection === 0 ? undefined : partOf(this.selection) };
  }

  setSelection(selection: Selection | undefined): void {
    this.selection = selection === 'all' ? 0 : selectionBits(selection ?? 0);
  }

  setFormat(format: string | undefined): void {
    this.format = optionalText(format, 'an input type');
  }

  setStructure(structure: string | undefined): void {
    this.structure = optionalText(structure, 'an input structure')?.toLowerCase();
  }

  setParams(input: ParamsInput): void {
    const { steps } = this.decoders;
    this.contexts.setParams(steps, ownedParams(input, settableParamsOf(steps), 'this chain of decoders'));
  }

  dispose(): void {
    this.passphrase.dispose();
    this.contexts.dispose();
  }
}
