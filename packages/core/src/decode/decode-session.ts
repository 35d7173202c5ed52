import type { DecodeSession } from '../chain/functions.js';
import type { PassphraseCache } from '../chain/passphrase.js';
import type { LibCtx } from '../context/libctx.js';
import { ProvenderError } from '../errors/error.js';
import { checkLimit } from '../errors/limits.js';

/** Damage to the input that was mended. */
export interface Repair {
  /** A stable name for the kind of damage. */
  readonly kind: string;
  readonly description: string;
}

/** What the caller decides for every file that is decoded. */
export interface ReadOptions {
  /** The property query for the key's provider, for ciphers and KDFs, and for the decoders. */
  readonly query?: string | undefined;
  /** Refuse damaged text instead of repairing it. */
  readonly strict?: boolean | undefined;
  /** Hears of each repair. */
  readonly onRepair?: ((repair: Repair) => void) | undefined;
}

type Work = Parameters<DecodeSession['spend']>[0];

/** The budget, repairs and facts of one file. Its functions are bound, so that a step may destructure it. */
export class FileSession implements DecodeSession {
  readonly libctx: LibCtx;
  readonly query: string | undefined;
  readonly strict: boolean;
  readonly wantsCertificates: boolean;
  readonly wantsKeys: boolean;
  readonly repairs: Repair[] = [];
  readonly facts = new Map<string, string | number>();
  /** Never changed in place, so that a step that is called again can start from what it was. */
  spent: Readonly<Partial<Record<Work, bigint>>> = {};
  readonly #passphrase: PassphraseCache;

  constructor(
    libctx: LibCtx,
    options: ReadOptions,
    passphrase: PassphraseCache,
    wants: { keys: boolean; certificates: boolean },
  ) {
    this.libctx = libctx;
    this.query = options.query;
    this.strict = Boolean(options.strict);
    this.wantsCertificates = wants.certificates;
    this.wantsKeys = wants.keys;
    this.#passphrase = passphrase;
  }

  get hasPassphrase(): boolean {
    return this.#passphrase.isGiven;
  }

  readonly passphrase = (info: string): Uint8Array => this.#passphrase.get(info, false);

  readonly spend = (limit: Work, amount: number | bigint): void => {
    const what = 'the work that this file asks for';
    checkLimit(this.libctx.limits, limit, amount, what);
    if (amount <= 0) return;
    const total = (this.spent[limit] ?? 0n) + BigInt(typeof amount === 'number' ? Math.ceil(amount) : amount);
    checkLimit(this.libctx.limits, limit, total, `${what}, in total,`);
    this.spent = { ...this.spent, [limit]: total };
  };

  readonly repair = (kind: string, description: string): void => {
    if (!this.repairs.some((repair) => repair.kind === kind)) this.repairs.push({ kind, description });
    if (!this.strict) return;
    const message = `the input needs a repair (${description}), and "strict" refuses that. Mend it, or leave "strict" out.`;
    throw new ProvenderError('ERR_FORMAT_INVALID', message);
  };

  readonly note = (fact: string, value: string | number): void => {
    this.facts.set(fact, value);
  };
}
