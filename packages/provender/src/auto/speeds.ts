/** The providers that may be faster than the portable one, the fastest first. */
export const fastProviders: readonly string[] = ['node', 'wasm'];

/** The providers that take every param of an algorithm. */
export const portableProviders: readonly string[] = ['default', 'legacy'];

/** Below these sizes, in bytes, the cost of calling a provider is more than it saves. They come from `pnpm bench`. */
const breakEven: readonly (readonly [provider: string, name: RegExp, bytes: number])[] = [
  ['node', /^chacha20-poly1305$/i, 256],
  ['wasm', /^(sha2-(224|256)|blake2s-256|ripemd-160)$/i, 128],
];

/** The smallest whole message that is worth sending to a provider. */
export function smallestMessage(provider: string, name: string): number {
  return breakEven.find((row) => row[0] === provider && row[1].test(name))?.[2] ?? 0;
}
