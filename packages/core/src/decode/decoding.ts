import type { Task } from '../async/task.js';
import type { StoreSession } from '../chain/functions.js';
import { type Passphrase, PassphraseCache } from '../chain/passphrase.js';
import { ownedParams, StepContexts, settableParamsOf } from '../chain/step-contexts.js';
import type { LibCtx } from '../context/libctx.js';
import { type Selection, selectionBits } from '../dispatch/selection.js';
import { requireLibCtx, requireText } from '../errors/arguments.js';
import { requireOptions } from '../errors/options.js';
import type { KeyHandle } from '../keydata/key-handle.js';
import type { ParamsInput } from '../params/param.js';
import { chooseKey } from './choose-key.js';
import { type DecodeInput, readInput } from './decode-input.js';
import { type DecodeJob, DecodeRun } from './decode-run.js';
import { FileSession, type ReadOptions } from './decode-session.js';
import { type DecoderPlan, planForQuery } from './decoder-plan.js';

/** How to read a key. All of it is optional, and formats and structures are named in any letter case. */
export interface DecodeOptions extends ReadOptions {
  readonly passphrase?: Passphrase | undefined;
  /** Accept only keys of this type. */
  readonly type?: string | undefined;
  /** `private` insists on a private key. `public` and `parameters` give that part of whatever is there. */
  readonly selection?: Selection | undefined;
  /** Accept only this format, such as `PEM`. */
  readonly input?: string | undefined;
  /** Accept only this structure, such as `PrivateKeyInfo`. */
  readonly structure?: string | undefined;
  /** For the decoders. */
  readonly params?: ParamsInput | undefined;
}

const DECODE_OPTIONS = [
  'passphrase',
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

/** What lasts from one file to the next: the decoders, their contexts, the options and the passphrase. */
export class Decoding {
  readonly libctx: LibCtx;
  readonly contexts = new StepContexts();
  plan: DecoderPlan;
  options: Omit<DecodeOptions, 'passphrase' | 'params'>;
  passphrase: PassphraseCache;
  /** What a store's caller wants. */
  expect: StoreSession['expect'];

  constructor(libctx: LibCtx, options: DecodeOptions, plan?: DecoderPlan) {
    const { passphrase, params, ...rest } = requireOptions(options, DECODE_OPTIONS);
    this.libctx = requireLibCtx(libctx);
    this.plan = plan ?? planForQuery(libctx, options.query);
    this.options = rest;
    if (params) this.setParams(params);
    this.passphrase = new PassphraseCache(passphrase);
  }

  get wantsKeys(): boolean {
    return this.expect !== 'certificate' && this.expect !== 'crl';
  }

  setParams(input: ParamsInput): void {
    const { steps } = this.plan;
    this.contexts.setParams(steps, ownedParams(input, settableParamsOf(steps), 'this chain of decoders'));
  }

  /** The caller disposes of the run. */
  start(input: DecodeInput, wantsCertificates: boolean, intercept?: DecodeJob['intercept'], known = {}): DecodeRun {
    const { libctx, plan, options, passphrase, contexts } = this;
    const format = optionalText(options.input, 'an input type');
    const job: DecodeJob = {
      plan,
      session: new FileSession(libctx, options, passphrase, { keys: this.wantsKeys, certificates: wantsCertificates }),
      passphrase,
      contexts,
      selection: options.selection === 'all' ? 0 : selectionBits(options.selection ?? 0),
      hints: {
        type: optionalText(options.type, "a key's type"),
        structure: optionalText(options.structure, 'an input structure')?.toLowerCase(),
      },
      onRepair: options.onRepair,
      intercept,
    };
    return new DecodeRun(job, { format, ...known, kind: 'data', data: readInput(libctx, input) });
  }

  dispose(): void {
    this.passphrase.dispose();
    this.contexts.dispose();
  }
}

/** The work of `Key.decode`, and of its async form. */
export function* decodeKey(
  libctx: LibCtx,
  input: DecodeInput,
  options: DecodeOptions,
  canWait: boolean,
): Task<KeyHandle> {
  const decoding = new Decoding(libctx, options);
  let run: DecodeRun | undefined;
  try {
    run = decoding.start(input, false);
    return yield* chooseKey(run, canWait);
  } finally {
    run?.dispose();
    decoding.dispose();
  }
}
