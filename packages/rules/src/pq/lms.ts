import { der } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineKeyManager,
  defineSignature,
  ProvenderError,
  param,
  required,
  Select,
  timingSafeEqual,
} from '@provender/core/provider';

/** The names of LMS keys and signatures. The last is the OID of RFC 9708, 3. */
export const lmsNames: readonly string[] = ['LMS', 'id-alg-hss-lms-hashsig', '1.2.840.113549.1.9.16.3.17'];

/** An LMS public key, and the parameter sets that it names: RFC 8554, 5.3 and SP 800-208, 4. */
export interface LmsKey {
  /** The whole key in XDR. The other byte strings are views of it. */
  readonly pub: Uint8Array;
  readonly treeType: number;
  readonly oneTimeType: number;
  /** I, which identifies the tree. */
  readonly id: Uint8Array;
  /** T[1]. Every hash is cut to its length. */
  readonly root: Uint8Array;
  readonly digest: 'SHA256' | 'SHAKE-256';
  /** h, the height of the tree. */
  readonly height: number;
  /** w, the bits that one hash chain signs. */
  readonly width: number;
}

/** What a back end supplies for LMS. */
export interface LmsPrimitives {
  /** Returns the first `length` bytes of a hash. */
  hash(digest: LmsKey['digest'], bytes: Uint8Array, length: number): Uint8Array;
}

/** The separators D_PBLC, D_MESG, D_LEAF and D_INTR of RFC 8554, 7.1. Each is its byte twice. */
const SEPARATORS = { publicKey: 0x80, message: 0x81, leaf: 0x82, interior: 0x83 } as const;

const wordAt = (bytes: Uint8Array, at: number): number => new DataView(bytes.buffer, bytes.byteOffset).getUint32(at);

/** Returns the fields of an LMS public key in XDR, or `undefined` if its types or its length are wrong. */
export function parseLmsKey(pub: Uint8Array): LmsKey | undefined {
  if (pub.length < 8) return undefined;
  const [treeType, oneTimeType] = [wordAt(pub, 0), wordAt(pub, 4)];
  // Both registers list SHA-256, SHA-256/192, SHAKE256/256 and SHAKE256/192 in turn, and a key must use one in both.
  const family = Math.floor((oneTimeType - 1) / 4);
  if (family < 0 || family > 3 || Math.floor(treeType / 5) !== family + 1) return undefined;
  if (pub.length !== 24 + (family % 2 === 0 ? 32 : 24)) return undefined;
  return {
    pub,
    treeType,
    oneTimeType,
    id: pub.subarray(8, 24),
    root: pub.subarray(24),
    digest: family < 2 ? 'SHA256' : 'SHAKE-256',
    height: 5 + 5 * (treeType % 5),
    width: 2 ** ((oneTimeType - 1) % 4),
  };
}

/** Returns u, p and ls of RFC 8554, appendix B, and the length of a signature. */
function sizesOf({ root, width, height }: LmsKey) {
  const hashDigits = (8 * root.length) / width;
  const checksumDigits = Math.ceil((32 - Math.clz32((2 ** width - 1) * hashDigits)) / width);
  const chains = hashDigits + checksumDigits;
  return { hashDigits, chains, shift: 16 - checksumDigits * width, length: 12 + root.length * (1 + chains + height) };
}

/** coef of RFC 8554, 3.1.3. */
function digitAt(bytes: Uint8Array, index: number, width: number): number {
  const bit = index * width;
  return (bytes[bit >> 3] >> (8 - width - (bit & 7))) & (2 ** width - 1);
}

/** RFC 8554, algorithms 4b and 6a. */
function verify(primitives: LmsPrimitives, key: LmsKey, message: Uint8Array, signature: Uint8Array): boolean {
  const { id, root, width, height } = key;
  const [size, lastStep] = [root.length, 2 ** width - 1];
  const { hashDigits, chains, shift, length } = sizesOf(key);
  if (signature.length !== length) return false;
  const [leaf, pathAt] = [wordAt(signature, 0), length - size * height];
  if (leaf >= 2 ** height || wordAt(signature, 4) !== key.oneTimeType) return false;
  if (wordAt(signature, pathAt - 4) !== key.treeType) return false;

  const valueAt = (at: number): Uint8Array => signature.subarray(at, at + size);
  function hash(node: number, tag: readonly number[], ...parts: Uint8Array[]): Uint8Array {
    const prefix = Uint8Array.of(node >>> 24, node >>> 16, node >>> 8, node, ...tag);
    return primitives.hash(key.digest, concatBytes([id, prefix, ...parts]), size);
  }
  const separator = (name: keyof typeof SEPARATORS): number[] => [SEPARATORS[name], SEPARATORS[name]];

  const messageHash = hash(leaf, separator('message'), valueAt(8), message);
  let checksum = 0;
  for (let i = 0; i < hashDigits; i++) checksum += (lastStep - digitAt(messageHash, i, width)) << shift;
  const digits = concatBytes([messageHash, Uint8Array.of(checksum >> 8, checksum)]);
  const chainEnds = Array.from({ length: chains }, (_, i) => {
    let value = valueAt(8 + size * (1 + i));
    for (let step = digitAt(digits, i, width); step < lastStep; step++) value = hash(leaf, [i >> 8, i, step], value);
    return value;
  });

  let node = 2 ** height + leaf;
  let value = hash(node, separator('leaf'), hash(leaf, separator('publicKey'), ...chainEnds));
  for (let at = pathAt; node > 1; at += size, node >>= 1) {
    const children = node % 2 === 1 ? [valueAt(at), value] : [value, valueAt(at)];
    value = hash(node >> 1, separator('interior'), ...children);
  }
  return timingSafeEqual(value, root);
}

/**
 * Returns the key manager and the signature of LMS (RFC 8554, SP 800-208), which only verify: a private key has state
 * that must never be copied. EVP_PKEY-LMS(7), EVP_SIGNATURE-LMS(7).
 */
export function defineLms(primitives: LmsPrimitives): AlgorithmDefinition[] {
  const keyParams = { pub: param.bytes(), 'encoded-pub-key': param.bytes() };
  const has = (_key: LmsKey, selection: number): boolean => !(selection & Select.privateKey);
  return [
    defineKeyManager({
      names: lmsNames,
      keyParams,
      gettable: keyParams,
      has,
      validate: has,
      match: (a, b) => timingSafeEqual(a.pub, b.pub),
      describe: (key) => ({
        bits: 8 * key.pub.length,
        'security-bits': 8 * key.root.length,
        'security-category': key.root.length === 32 ? 5 : 3,
        'max-size': sizesOf(key).length,
        'mandatory-digest': '',
        pub: key.pub,
        'encoded-pub-key': key.pub,
      }),
      import(values, selection) {
        const encoded = values['encoded-pub-key'];
        const pub = required({ pub: selection & Select.publicKey ? (values.pub ?? encoded) : undefined }, 'pub');
        const key = parseLmsKey(pub);
        if (key && timingSafeEqual(pub, encoded ?? pub)) return key;
        const problem = key
          ? '"pub" and "encoded-pub-key" differ'
          : 'its types or its length are not those of SP 800-208';
        throw new ProvenderError('ERR_KEY_INVALID', `this LMS key is invalid: ${problem}.`);
      },
      export: (key, selection) => ({ pub: selection & Select.publicKey ? key.pub : undefined }),
    }),
    defineSignature<LmsKey>({
      names: lmsNames,
      gettable: { 'algorithm-id': param.bytes() },
      getParams: () => ({ 'algorithm-id': der.sequence(der.oid(lmsNames[2])) }),
      verify: (key, message, signature) => verify(primitives, key, message, signature),
    }),
  ];
}
