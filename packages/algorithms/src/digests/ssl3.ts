import type { CHash, Hash } from '@noble/hashes/utils.js';
import { concatBytes, type DigestState, param, type Values, wipe } from '@provender/core/provider';

/** The param that turns a hash of SSL 3.0 handshake messages into the one that CertificateVerify signs. */
export const ssl3Params = { 'ssl3-ms': param.bytes({ min: 48, max: 48 }) };

type Ssl3Values = Values<typeof ssl3Params>;

/** One or more hashes of the same input, side by side, that understand "ssl3-ms". */
export class Ssl3State implements DigestState<typeof ssl3Params> {
  readonly #kinds: readonly CHash[];
  #hashes: Hash<unknown>[];

  constructor(kinds: readonly CHash[], params: Ssl3Values, hashes = kinds.map((kind) => kind.create())) {
    this.#kinds = kinds;
    this.#hashes = hashes;
    this.setParams(params);
  }

  update(bytes: Uint8Array): void {
    for (const hash of this.#hashes) hash.update(bytes);
  }

  /** RFC 6101, 5.6.8. The pads are 48 bytes for MD5 and 40 for SHA-1. */
  setParams({ 'ssl3-ms': masterSecret }: Ssl3Values): void {
    if (!masterSecret) return;
    this.#hashes = this.#kinds.map((kind, index) => {
      const pad = new Uint8Array(48 - (48 % kind.outputLen));
      const inner = this.#hashes[index].update(masterSecret).update(pad.fill(0x36)).digest();
      const outer = kind.create().update(masterSecret).update(pad.fill(0x5c)).update(inner);
      wipe(inner);
      return outer;
    });
  }

  final(): Uint8Array {
    const outputs = this.#hashes.map((hash) => hash.digest());
    return outputs.length === 1 ? outputs[0] : concatBytes(outputs);
  }

  clone(): Ssl3State {
    return new Ssl3State(
      this.#kinds,
      {},
      this.#hashes.map((hash) => hash.clone() as Hash<unknown>),
    );
  }

  destroy(): void {
    for (const hash of this.#hashes) hash.destroy();
  }
}
