import { beginsWith } from '../strings.js';
import { OTHER_COMMENT } from './comments.js';
import type { Piece } from './damage.js';

/** How to find the keys of one format in a longer text. It holds no parser, so a bundle can leave the format out. */
interface TextFormat {
  /** A global pattern for the start of a key, with what usually comes before it in a file of its own. */
  readonly start: RegExp;
  readonly isOwnFile?: Piece['isOwnFile'];
  /** Returns the length of the key that `rest` begins with, or `undefined` if its end is missing. */
  length(rest: string, start: RegExpExecArray): number | undefined;
}

/** The most characters that a key in one of these formats is taken to have. */
const LONGEST = 65_536;

function lengthThrough(rest: string, ending: string): number | undefined {
  const at = rest.indexOf(ending);
  return at < 0 ? undefined : at + ending.length;
}

const isMultikeyDocument = (gaps: readonly string[]): boolean =>
  /^\s*[{[]/.test(gaps[0]) && gaps.some((gap) => /KeyMultibase"\s*:\s*"$/.test(gap.slice(-40)));

/** Whether each record is in quotes, alone on its line or after "TXT". */
const isZoneFile = (gaps: readonly string[]): boolean =>
  gaps.slice(0, -1).every((gap) => /(?:^|\n|\bTXT[\s(]*)"$/.test(gap.slice(-100)));

/** One tag, after the end of the one before. The value of "p" may have blanks in it, and be split into several strings. */
const DKIM_TAG =
  /(?:^|\\?;[\s"]{0,80})(?:(p) ?= ?(?:[A-Za-z\d+/]|"\s{0,80}"|\n?[ \t]{1,80}(?=[A-Za-z\d+/]{16}|[A-Za-z\d+/]{0,16}(?:[;"]|=(?![\w"']))))*={0,2}(?![%&\w+/=]|\\[^;nr"])|(?!p ?=)[a-z]{1,2} ?=[^;"\\\n]{0,200})/y;
const MOST_DKIM_TAGS = 16;

/** Returns the length of the tags that a text begins with, if one of them is "p": RFC 6376, 3.2. */
function lengthOfTags(text: string): number | undefined {
  let [end, hasKey] = [0, false];
  for (let count = 0; count < MOST_DKIM_TAGS; count++) {
    DKIM_TAG.lastIndex = end;
    const match = DKIM_TAG.exec(text);
    if (!match) break;
    end = DKIM_TAG.lastIndex;
    hasKey ||= match[1] !== undefined;
  }
  return hasKey ? end + Number(text[end] === ';') : undefined;
}

const TEXT_FORMATS: readonly TextFormat[] = [
  // XML Signature and .NET.
  {
    start: /(?:<\?xml[^<>]{0,200}>\s{0,80})?<((?:\w{1,20}:)?(?:(?:RSA|DSA|EC|ECDSA|ECDH)KeyValue|RSAParameters))[\s>]/g,
    length: (rest, [, name]) => lengthThrough(rest, `</${name}>`),
  },
  // did:key and the members of a Multikey document.
  {
    start: /did:key:[zu][\w-]{40}[\w-]*(?:#[\w-]+)?|(?<=KeyMultibase"\s{0,8}:\s{0,8}")[zu][\w-]+(?=")/g,
    isOwnFile: isMultikeyDocument,
    length: (_, [whole]) => whole.length,
  },
  // A Multikey alone, by the first digits that follow from its type and size.
  {
    start:
      /(?<![\w+/-])z(?:2C|2J|2W|2f|3u|3v|3w|42|4M|6G|6L|6M|82|Dn|EP|Jp|P7|Q3|gg|ru|rv)[^\W_0OIl]{44}[^\W_0OIl]*(?![\w+/=-])/g,
    isOwnFile: isMultikeyDocument,
    length: (_, [whole]) => whole.length,
  },
  // DKIM. The version is optional, and a key with no type is RSA.
  {
    start:
      /\bv ?= ?DKIM1\b|(?<![^\s"'=])(?:[ghnst]=[\w:*-]{0,40}\\?; ?){0,5}(?:k=(?:rsa|ed25519)\\?;|p=(?:MIG.MA0G|MII...ANBg|MIGJAoGB|MII.CgKC|[\w+/]{43}=\\?; ?k=))/g,
    isOwnFile: isZoneFile,
    length: lengthOfTags,
  },
];

/** Returns a key in its clean form. Escapes or typography inside it must be undone before it can be read. */
function cleanForm(raw: string): Pick<Piece, 'text' | 'isBroken'> {
  // A zone file splits a record into several strings, and dig escapes its semicolons.
  const text = raw.startsWith('<') ? raw.replaceAll(OTHER_COMMENT, '') : raw.replace(/"\s*"|\\(?=;)/g, '');
  return { text, isBroken: /\\|%[\da-f]{2}|<br\b|[^\0-~]/i.test(text) };
}

/** Yields the keys in XML, did:key, Multikey and DKIM records. */
export function* findOtherFormats(text: string): Generator<Piece> {
  for (const { start: pattern, length, isOwnFile } of TEXT_FORMATS) {
    if (text.search(pattern) < 0) continue;
    let end = 0;
    for (const match of text.matchAll(pattern)) {
      const start = match.index;
      if (start < end) continue;
      const rest = text.slice(start, start + LONGEST);
      const size = length(rest, match);
      // Prose may mention how a key begins.
      const isMention = !size && !/[A-Za-z\d+/]{32}/.test(rest.slice(0, 300).split('-----')[0]);
      end = start + (size ?? (isMention ? Math.min(300, rest.length) : rest.length));
      if (size) yield { start, end, damage: [], isOwnFile, ...cleanForm(rest.slice(0, size)) };
      else if (!isMention) yield { start, end, text: rest, damage: [], isBroken: true };
    }
  }
}

/** Microsoft's two BLOBs and PVK, JKS, JCEKS and ssh.com. */
const MAGIC_NUMBERS = [
  '\x06\x02\0\0',
  '\x07\x02\0\0',
  '\x1e\xf1\xb5\xb0',
  '\xfe\xed\xfe\xed',
  '\xce\xce\xce\xce',
  '\x3f\x6f\xf9\xeb',
];

/** RFC 9052, 7: a small map, whose key type is OKP, EC2 or RSA, and is followed by "kid", "alg", "key_ops" or "crv". */
function beginsLikeCose([map, label, type, next]: Uint8Array): boolean {
  return map >= 0xa3 && map <= 0xad && label === 1 && type >= 1 && type <= 3 && [2, 3, 4, 0x20].includes(next);
}

/** Whether bytes begin as a binary key file does, in a format other than DER and OpenSSH's. */
export function beginsLikeOtherFormat(head: Uint8Array): boolean {
  return MAGIC_NUMBERS.some((magic) => beginsWith(head, magic)) || beginsLikeCose(head);
}
