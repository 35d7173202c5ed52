// The package has no types. `sodium.ts` declares the part of it that is used.
declare module 'libsodium-sumo' {
  export default function instantiate(options: { getRandomValue(): number }): Promise<unknown>;
}
