/** The curve y² = x³ + ax + b over the integers modulo p, with the generator (x, y). Text is hexadecimal. */
export interface CurveConstants {
  readonly p: string;
  readonly a: string;
  readonly b: string;
  readonly x: string;
  readonly y: string;
  readonly order: string;
  /** 1 unless given. */
  readonly cofactor?: bigint;
  readonly seed?: string;
}

/** Curves by OpenSSL's short name. */
export type CurveTable = Readonly<Record<string, CurveConstants>>;
