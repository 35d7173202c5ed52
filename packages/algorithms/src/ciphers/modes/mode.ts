import {
  type AlgorithmDefinition,
  type Answers,
  type CipherSpec,
  type CipherStart,
  type CipherState,
  type CipherValues,
  defineCipher,
  type ProviderContext,
  type Schema,
  wipe,
} from '@provender/core/provider';
import type { BlockAlgorithm, BlockCipher, ScheduleParams } from '../block-cipher.js';
import { CipherRun, ivAnswers, tooLate } from '../cipher-run.js';

/** Functions for whole messages that are faster than a mode's own. */
export type Shortcuts = Pick<CipherSpec, 'encrypt' | 'decrypt'>;

/** Defines a block cipher in one mode. */
export type Mode = (names: readonly string[], algorithm: BlockAlgorithm, shortcuts?: Shortcuts) => AlgorithmDefinition;

/** A `CipherSpec` without what the block cipher decides. */
interface ModeSpec<S extends Schema> extends Omit<CipherSpec<S>, 'names' | 'keyLength' | 'keyLengths' | 'create'> {
  create(cipher: BlockCipher, start: CipherStart<S>, provider: ProviderContext): CipherState<S>;
}

/** Joins a block cipher and a mode. */
export function defineMode<S extends Schema = Record<never, never>>(
  names: readonly string[],
  algorithm: BlockAlgorithm,
  spec: ModeSpec<S>,
): AlgorithmDefinition {
  return defineCipher<S>({
    ...spec,
    names,
    keyLength: algorithm.keyLength,
    keyLengths: algorithm.keyLengths,
    params: { ...algorithm.params, ...spec.params } as S,
    gettable: { ...ivAnswers, ...spec.gettable },
    create(start, provider) {
      const cipher = algorithm.create(start.key, start.params as ScheduleParams);
      wipe(start.key);
      try {
        return spec.create(cipher, start, provider);
      } catch (error) {
        cipher.destroy();
        throw error;
      }
    },
  });
}

/** A run of a block cipher in some mode. */
export class ModeRun extends CipherRun {
  protected readonly cipher: BlockCipher;

  constructor(cipher: BlockCipher, start: { encrypting: boolean; iv: Uint8Array }) {
    super(start);
    this.cipher = cipher;
  }

  setParams(changed: CipherValues): void {
    for (const key of Object.keys(this.cipher.getParams?.() ?? {})) if (key in changed) throw tooLate(key);
  }

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), ...this.cipher.getParams?.() };
  }

  /** Takes the block at an offset through the cipher, in this run's direction. */
  protected cryptBlock(bytes: Uint8Array, at: number): void {
    if (this.encrypting) this.cipher.encrypt(bytes, at);
    else this.cipher.decrypt(bytes, at);
  }
}
