/** A table costs a few multiplications and makes each later one several times faster. */
const USES_BEFORE_TABLE = 8;

/** Bits in a window of the generator's table. */
export const GENERATOR_WINDOW = 6;
/** A curve has one generator but any number of public keys, whose tables are therefore smaller. */
export const PUBLIC_KEY_WINDOW = 4;

/** A point that may be multiplied many times. It gets a table of multiples once that has begun to happen. */
export class FixedPoint<Point extends { precompute(window: number): unknown }> {
  readonly #point: Point;
  readonly #window: number;
  #uses = 0;

  constructor(point: Point, window: number) {
    this.#point = point;
    this.#window = window;
    // noble would otherwise build a generator's table at its first multiplication.
    point.precompute(1);
  }

  get hasTable(): boolean {
    return this.#uses >= USES_BEFORE_TABLE;
  }

  /** The point, for one multiplication. */
  use(): Point {
    if (++this.#uses === USES_BEFORE_TABLE) this.#point.precompute(this.#window);
    return this.#point;
  }
}
