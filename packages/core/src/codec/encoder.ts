import { type EncoderFunctions, encoderOperation } from '../chain/functions.js';
import { doesSelection, propertyText } from '../chain/step.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import type { Operation } from '../dispatch/operation.js';
import { type Selection, selectionBits } from '../dispatch/selection.js';

/** Advanced: one step of writing an object, named for what it takes. `key.encode` finds them by itself. `OSSL_ENCODER`. */
export class Encoder extends Method<EncoderFunctions> {
  /** Advanced: describes this operation to `libctx.fetch`. */
  static readonly operation: Operation<EncoderFunctions> = encoderOperation;

  /**
   * Returns the best encoder of a name. `OSSL_ENCODER_fetch`. Several share a name, so add a query such as
   * `output=der,structure=privatekeyinfo`.
   */
  static fetch: (libctx: LibCtx, name: string, query?: string) => Encoder = /* @__PURE__ */ fetchOf(Encoder);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<Encoder> =
    /* @__PURE__ */ asyncFetchOf(Encoder);

  /** The format that it writes, such as `der`. */
  get outputType(): string | undefined {
    return propertyText(this.implementation, 'output');
  }

  /** The structure that it writes, if it has one of its own. */
  get outputStructure(): string | undefined {
    return propertyText(this.implementation, 'structure');
  }

  /** Whether it can write those parts of a key. `OSSL_FUNC_encoder_does_selection`. */
  doesSelection(selection: Selection): boolean {
    return doesSelection(this.implementation, selectionBits(selection));
  }
}
