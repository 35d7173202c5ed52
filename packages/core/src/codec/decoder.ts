import { type DecoderFunctions, decoderOperation } from '../chain/functions.js';
import { doesSelection, propertyText } from '../chain/step.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import type { Operation } from '../dispatch/operation.js';
import { type Selection, selectionBits } from '../dispatch/selection.js';

/**
 * Advanced: one step of reading an object, named for what it returns. `Key.decode` finds them by itself.
 * `OSSL_DECODER`.
 */
export class Decoder extends Method<DecoderFunctions> {
  /** Advanced: describes this operation to `libctx.fetch`. */
  static readonly operation: Operation<DecoderFunctions> = decoderOperation;

  /** Returns the best decoder of a name. `OSSL_DECODER_fetch`. Several share a name, so add a query such as `input=pem`. */
  static fetch: (libctx: LibCtx, name: string, query?: string) => Decoder = /* @__PURE__ */ fetchOf(Decoder);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<Decoder> =
    /* @__PURE__ */ asyncFetchOf(Decoder);

  /** The format that it reads, such as `pem`. */
  get inputType(): string | undefined {
    return propertyText(this.implementation, 'input');
  }

  /** The structure that it reads, if it reads only one. */
  get inputStructure(): string | undefined {
    return propertyText(this.implementation, 'structure');
  }

  /** Whether it can return those parts of a key. `OSSL_FUNC_decoder_does_selection`. */
  doesSelection(selection: Selection): boolean {
    return doesSelection(this.implementation, selectionBits(selection));
  }
}
