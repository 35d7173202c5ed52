import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LibCtx } from '@provender/core';
import { expect } from 'vitest';

export const moduleFile = fileURLToPath(new URL('../dist/fips.mjs', import.meta.url));
export const file = readFileSync(moduleFile);
export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** Writes the module with one byte changed, and gives the path back. */
export function changedCopy(path: string, offset: number): string {
  const copy = Buffer.from(file);
  copy[offset] = copy[offset] === 0x61 ? 0x62 : 0x61;
  writeFileSync(path, copy);
  return path;
}

/** A context with the module alone, and all that its callbacks were told. `corrupt` picks tests to spoil. */
export async function withFips({ params = {}, hooks = {}, corrupt = (_event) => false, module = moduleFile } = {}) {
  const events = [];
  const indicated = [];
  function selfTest(event) {
    events.push(event);
    return event.phase !== 'Corrupt' || !corrupt(event);
  }
  const libctx = new LibCtx({ hooks: { selfTest, indicator: (event) => indicated.push(event), ...hooks } });
  const provider = await libctx.load('fips', { module, params });
  const passed = () => events.filter(({ phase }) => phase === 'Pass').map(({ type, name }) => `${type} ${name}`);
  return { libctx, provider, events, indicated, passed };
}

export const bytes = (length: number) => Uint8Array.from({ length }, (_, at) => at + 1);

export const failsWith = (code: string, text = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
