import { copyBytes } from '@provender/core/provider';

type Fields = Record<string, unknown>;

function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return copyBytes(value);
  if (ArrayBuffer.isView(value)) return (value as Int32Array).slice();
  if (Array.isArray(value)) return value.map(copyOf);
  const copy: Fields = Object.create(Object.getPrototypeOf(value));
  for (const [name, field] of Object.entries(value)) copy[name] = copyOf(field);
  return copy;
}

function erase(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (ArrayBuffer.isView(value)) (value as Uint8Array).fill(0);
  else if (Array.isArray(value)) value.forEach(erase);
  else (value as Partial<OwnedState>).destroy?.();
}

/**
 * An object that alone owns all that its fields reach, so that copying and wiping cannot miss a field. A subclass
 * therefore keeps no shared table, no caller's bytes, no `#private` field and no object of another library.
 */
export class OwnedState {
  clone(): this {
    return copyOf(this) as this;
  }

  destroy(): void {
    for (const name in this) erase(this[name]);
  }
}
