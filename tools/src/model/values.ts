import { createHash } from 'node:crypto';

export type Params = Readonly<Record<string, unknown>>;

/** The functions below as JavaScript, for the top of a printed program. */
export const VALUE_FUNCTIONS = `const bytes = (length, first) => new Uint8Array(length).map((_, i) => first + 7 * i + (i >> 8));
const hex = (text) => new Uint8Array(Buffer.from(text, 'hex'));
const concat = (...parts) => new Uint8Array(Buffer.concat(parts));
const flip = (data) => data.map((byte, i) => (i === data.length - 1 ? byte ^ 1 : byte));`;

const expressions = new WeakMap<object, () => string>();

/** Records how a printed program writes a value, and returns the value. */
export function printedAs<T extends object>(value: T, expression: () => string): T {
  expressions.set(value, expression);
  return value;
}

/** Bytes that depend only on the arguments. */
export function bytes(length: number, first = 1): Uint8Array {
  const data = new Uint8Array(length);
  for (let i = 0; i < length; i++) data[i] = first + 7 * i + (i >> 8);
  return printedAs(data, () => `bytes(${length}, ${first})`);
}

export function hex(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, 'hex'));
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  return printedAs(new Uint8Array(Buffer.concat(parts)), () => `concat(${parts.map(sourceOf).join(', ')})`);
}

export function slice(data: Uint8Array, start: number, end = data.length): Uint8Array {
  if (start === 0 && end >= data.length) return data;
  return printedAs(data.subarray(start, end), () => `${sourceOf(data)}.slice(${start}, ${end})`);
}

/** A copy with one bit of the last byte changed. */
export function flip(data: Uint8Array): Uint8Array {
  const copy = Uint8Array.from(data);
  copy[copy.length - 1] ^= 1;
  return printedAs(copy, () => `flip(${sourceOf(data)})`);
}

export function isPlainObject(value: unknown): value is Params {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function without(params: Params, ...keys: string[]): Params {
  return Object.fromEntries(Object.entries(params).filter(([key]) => !keys.includes(key)));
}

/** A JavaScript expression for a value. */
export function sourceOf(value: unknown): string {
  const expression = expressions.get(value as object);
  if (expression) return expression();
  if (value instanceof Uint8Array) return `hex('${Buffer.from(value).toString('hex')}')`;
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(', ')}]`;
  if (isPlainObject(value)) {
    const members = Object.entries(value).map(([key, member]) => `'${key}': ${sourceOf(member)}`);
    return `{ ${members.join(', ')} }`;
  }
  if (typeof value === 'bigint') return `0x${value.toString(16)}n`;
  return typeof value === 'string' ? `'${value}'` : String(value);
}

/** A short text that is the same for equal results. The members of an object have a line each. */
export function summaryOf(value: unknown): string {
  if (value instanceof Uint8Array) {
    if (value.length <= 16) return `${value.length} bytes <${Buffer.from(value).toString('hex')}>`;
    return `${value.length} bytes <SHA-256 ${createHash('sha256').update(value).digest('hex').slice(0, 24)}>`;
  }
  if (typeof value === 'bigint' && value > 2n ** 64n) return `integer of ${summaryOf(Buffer.from(value.toString(16)))}`;
  if (isPlainObject(value)) {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return members
      .map(([key, member]) => `${key}: ${summaryOf(member)}`)
      .sort()
      .join('\n');
  }
  return typeof value === 'object' ? 'an object' : String(value);
}

export function isSame(one: unknown, other: unknown): boolean {
  return summaryOf(one) === summaryOf(other);
}
