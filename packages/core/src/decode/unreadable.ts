import type { DataObject } from '../dispatch/object.js';

const OPENPGP =
  'the input is OpenPGP data, which Provender does not read. For a public key, "gpg --export-ssh-key" writes a line that it does read. For a private key, use an OpenPGP library.';

/** The sizes of the raw keys that are passed around: symmetric keys, scalars, Edwards keys and points. */
const RAW_SIZES = [16, 24, 32, 33, 48, 49, 56, 57, 64, 65, 66, 67, 97, 133];

/** Text that is often taken for a key, and what to do about it. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [
    /^(AGE-SECRET-KEY-1|age1)[\da-z]{50}/im,
    'the input is a key of age, which Provender does not read. Decode its Bech32, and pass the 32 bytes to Key.import as an X25519 key.',
  ],
  [
    /^(eyJ[\w-]+)(\.[\w-]*){2,4}$/,
    'the input is a JWT or another JOSE message, not a key. Pass the key of its issuer, which is usually in a JWK set.',
  ],
  [
    /^(?!file:)(https?|pkcs11|[a-z-]+-(kms|agent)):\S*$/,
    'the input looks like a URI, not the contents of a key file. Fetch it first, or open it with Store.open(libctx, uri).',
  ],
  [
    /^(undefined|null|\[object \w+\]|\$\{?\w+\}?|%\w+%)$/,
    'the input is a placeholder, not a key: a variable was not set, not expanded or not awaited.',
  ],
  [
    /^["']?(?:(?:file:|~?\/|\.\.?[\\/]|[a-z]:[\\/]|\\\\)[^\n]*|[^\n]*\.(?:pem|key|der|crt|cer|csr|pub|p8|p12|pfx|p7b|jwks?|json|ppk|pvk|jks|jceks|xml)|(?:[^\n]*[\\/])?id_[a-z\d_]+)["']?$/i,
    'the input looks like a path, not the contents of a key file. Read the file first, or open it with Store.open(libctx, path).',
  ],
];

/** RFC 9580, 4.2 and 5.5: the header of a key packet in either format, and then a version. */
function beginsLikeOpenPgp([tag, ...rest]: Uint8Array): boolean {
  const isOld = [0x94, 0x95, 0x98, 0x99].includes(tag);
  if (!isOld && tag !== 0xc5 && tag !== 0xc6) return false;
  const at = isOld ? 1 + (tag & 1) : rest[0] < 192 ? 1 : 2;
  return rest[at] >= 3 && rest[at] <= 6;
}

function rawKeyAdvice(size: number, form: string): string | undefined {
  if (!RAW_SIZES.includes(size)) return undefined;
  return (
    `the input looks like ${size} raw bytes${form}, which do not say what type of key they are. ` +
    "Pass the bytes to Key.import, such as Key.import(libctx, 'X25519', { priv }) for WireGuard, or to SecretKey.import."
  );
}

/** Returns what some bytes that no decoder took seem to be, and what to do next. It quotes none of them. */
export function describeUnreadable({ data, structure }: DataObject): string | undefined {
  if (structure) return structure.startsWith('PGP ') ? OPENPGP : undefined;
  const text = new TextDecoder().decode(data.subarray(0, 1024)).trim();
  if (/[\0-\b\ufffd]/.test(text.slice(0, -1))) {
    return rawKeyAdvice(data.length, '') ?? (beginsLikeOpenPgp(data.subarray(0, 4)) ? OPENPGP : undefined);
  }
  if (data.length > 1024) return undefined;
  const [, hex, base64] = /^(?:(?:0x)?([\da-f]+)|([\w+/-]+)={0,2})$/i.exec(text) ?? [];
  const setting = /^(?:Private|Public)Key *= *[\w+/]{43}=$/m.test(text) ? rawKeyAdvice(32, ' in base64') : undefined;
  // Base64 may begin with a slash, but a path of the same length has no padding and few capitals.
  const isBase64 = base64 && (text.endsWith('=') || /[A-Z].*[A-Z].*[A-Z]/.test(text));
  const raw = hex ? rawKeyAdvice(hex.length / 2, ' in hexadecimal') : setting;
  return (
    raw ??
    (isBase64 ? rawKeyAdvice((3 * base64.length) >> 2, ' in base64') : undefined) ??
    MISTAKES.find(([pattern]) => pattern.test(text))?.[1]
  );
}
