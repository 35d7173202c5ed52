// The format has no specification. This follows the notes in PuTTY's import.c, and is tested against puttygen.
import { bytesToBigint, decodeBase64 } from '@provender/asn1';
import { Cipher, Digest, type ParamValues } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  type DataObject,
  type DecodedKey,
  type DecodeSession,
  defineDecoder,
  type Found,
  isProvenderError,
  ProvenderError,
  quote,
  wipe,
} from '@provender/core/provider';
import { malformedKey, truncated, wrongPassphrase } from '../errors.js';
import type { Fetching } from '../fetching.js';
import { chargedKey } from '../key-types/cost.js';
import { withLatin1Fallback } from '../passphrase-encoding.js';
import { WireReader } from '../ssh/wire.js';
import { beginsWith, fromUtf8, linesOf, without } from '../strings.js';
import { skipTrailingBytes } from '../trailing-bytes.js';

const BEGIN = '---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----';
const END = '---- END SSH2 ENCRYPTED PRIVATE KEY ----';
const MAGIC = '\x3f\x6f\xf9\xeb';
const WHAT = 'the ssh.com private key';
const BLOCK_SIZE = 8;

const malformed = (reason: string): ProvenderError => malformedKey('ssh.com', reason);

/** A key type, by how its name begins, with the params of its numbers in the file's order. */
const TYPES = [
  // The file's coefficient is the inverse of its first prime, which is therefore the second prime of PKCS#1.
  { prefix: 'if-modn{sign{rsa', type: 'RSA', names: ['e', 'd', 'n', 'rsa-coefficient1', 'rsa-factor2', 'rsa-factor1'] },
  { prefix: 'dl-modp{sign{dsa', type: 'DSA', names: ['p', 'g', 'q', 'pub', 'priv'] },
] as const;

/** Reads the private section. Each number states its length in bits. */
function readNumbers(section: Uint8Array, { type, names }: (typeof TYPES)[number]): ParamValues {
  const wire = new WireReader(new WireReader(section).string());
  if (type === 'DSA' && wire.uint32() !== 0) throw malformed('it names a predefined group');
  return Object.fromEntries(names.map((name) => [name, bytesToBigint(wire.take(Math.ceil(wire.uint32() / 8)))]));
}

/** 3DES with an IV of zeros. Its key is MD5 of the passphrase, and then MD5 of the passphrase and that hash. */
function decrypt({ libctx, query }: Fetching, pass: Uint8Array, sealed: Uint8Array): Uint8Array {
  const [md5, cipher] = [Digest.fetch(libctx, 'MD5', query), Cipher.fetch(libctx, 'DES-EDE3-CBC', query)];
  const first = md5.digest(pass);
  const input = concatBytes([pass, first]);
  const second = md5.digest(input);
  const key = concatBytes([first, second.subarray(0, 8)]);
  try {
    return cipher.decrypt(key, new Uint8Array(BLOCK_SIZE), sealed, { padding: false });
  } finally {
    wipe(first, input, second, key);
  }
}

function openSealed(session: DecodeSession, sealed: Uint8Array, type: (typeof TYPES)[number]): ParamValues {
  if (sealed.length === 0 || sealed.length % BLOCK_SIZE !== 0) throw malformed('it is not a whole number of blocks');
  session.note('encryption', '3des-cbc, MD5');
  session.spend('keyWork', 1);
  const key = withLatin1Fallback(session, session.passphrase(WHAT), (pass) => {
    const section = decrypt(session, pass, sealed);
    try {
      return readNumbers(section, type);
    } catch (error) {
      // The file has no MAC, so only its lengths show a wrong passphrase.
      if (isProvenderError(error)) return undefined;
      throw error;
    } finally {
      wipe(section);
    }
  });
  if (!key) throw wrongPassphrase(WHAT);
  return key;
}

function readBlob(blob: Uint8Array, comment: string | undefined, session: DecodeSession): DecodedKey {
  if (!beginsWith(blob, MAGIC)) throw malformed('it does not begin with the magic number');
  const wire = new WireReader(blob);
  // The magic number and the total length.
  wire.take(8);
  const [name, cipher, section] = [wire.text(), wire.text(), wire.string()];
  // In a damaged file a length may take in what follows, which may be secret.
  if (![name, cipher].every((text) => /^[!-~]{1,200}$/.test(text))) throw malformed('its header is damaged');
  const type = TYPES.find(({ prefix }) => name.startsWith(prefix));
  if (!type) {
    const message = `${WHAT} has the type ${quote(name)}, and only RSA and DSA can be read. Export it as PKCS#8.`;
    throw new ProvenderError('ERR_KEY_TYPE_UNKNOWN', message);
  }
  if (cipher !== 'none' && cipher !== '3des-cbc') {
    throw new ProvenderError('ERR_UNSUPPORTED', `${WHAT} uses the cipher ${quote(cipher)}, not 3des-cbc.`);
  }
  skipTrailingBytes(session, WHAT, wire.rest());
  if (comment) session.note('comment', comment);
  const key = cipher === 'none' ? readNumbers(section, type) : openSealed(session, section, type);
  return chargedKey(session, type.type, key, comment || undefined);
}

/** Yields each block of a text. Its headers are those of RFC 4716, 3.3. */
function* blocksOf(text: string): Generator<{ base64: string; comment: string }> {
  let block: { base64: string; comment: string } | undefined;
  for (const each of linesOf(without(text, /\\(?:\r\n?|\n)/g))) {
    const line = each.line.trim();
    if (!block) {
      if (line === BEGIN) block = { base64: '', comment: '' };
      else if (line && !line.startsWith('#')) throw malformed('other text follows its END line');
    } else if (line === END) {
      yield block;
      block = undefined;
    } else if (/^comment:/i.test(line)) {
      const value = line.slice('comment:'.length).trim();
      block.comment = /^".*"$/s.test(value) ? value.slice(1, -1) : value;
    } else if (!line.includes(':')) block.base64 += line;
  }
  if (block) throw truncated('ssh.com private key');
}

function decode({ data }: DataObject, session: DecodeSession): Found {
  const isBare = beginsWith(data, MAGIC);
  if (!isBare && !beginsWith(data.subarray(data.findIndex((byte) => byte > 0x20)), BEGIN)) return undefined;
  if (!session.wantsKeys) return [];
  if (isBare) return readBlob(data, undefined, session);
  return Array.from(blocksOf(fromUtf8(data)), ({ base64, comment }) => {
    session.spend('keyWork', 1 / 16);
    const blob = decodeBase64(base64);
    if (!blob) throw malformed('it is not valid base64');
    try {
      return readBlob(blob, comment, session);
    } finally {
      wipe(blob);
    }
  });
}

/** The decoder of the RSA and DSA private keys of ssh.com's SSH2 and Tectia, encrypted or not. */
export const sshComSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({ names: ['SSHCOM'], input: 'SSHCOM', decode }),
];
