import { checkLimit, type DecodeSession, type ProvenderError } from '@provender/core/provider';
import { malformedKey, truncated } from '../errors.js';
import { without } from '../strings.js';

/** The `keyWork` of one tag, attribute or comment. */
const ITEM_COST = 1 / 8;

/** An XML element. Its name has no namespace prefix. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  text: string;
}

/** Returns the error for an XML key that breaks its format's rules. */
export const malformedXml = (reason: string): ProvenderError => malformedKey('XML', reason);

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Returns where a comment or processing instruction that starts at `at` ends, or `at` if none starts there. */
function skipComment(text: string, at: number): number {
  const closing = text.startsWith('<!--', at) ? '-->' : text.startsWith('<?', at) ? '?>' : undefined;
  if (!closing) return at;
  const end = text.indexOf(closing, at + 2);
  return end < 0 ? text.length : end + closing.length;
}

/** Returns the name of a text's root element, as its start tag or its DOCTYPE states it, if the text begins like XML. */
export function rootNameOf(text: string): string | undefined {
  const space = /\s*/y;
  for (let at = 0; ; ) {
    at += matchAt(space, text, at)?.[0].length ?? 0;
    const end = skipComment(text, at);
    if (end === at) {
      const name = matchAt(/<(?:!DOCTYPE\s+)?([\w.:-]{1,100})/y, text, at)?.[1];
      return name && localName(name);
    }
    at = end;
  }
}

/** Java writes the carriage returns in base64 as character references. No other reference is allowed. */
function plainText(raw: string): string {
  const text = without(raw, /&#(?:x0{0,3}[9ad]|9|1[03]);/gi);
  if (text.includes('&')) throw malformedXml('it uses an entity, and those are never expanded');
  return text;
}

function readStartTag(text: string, start: number, session: DecodeSession) {
  const name = matchAt(/<([\w.:-]+)/y, text, start)?.[1];
  if (!name) throw malformedXml('it has a tag with no name');
  const attributes = new Map<string, string>();
  const attribute = /\s+([\w.:-]+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')/y;
  let at = start + 1 + name.length;
  for (let match = matchAt(attribute, text, at); match; match = matchAt(attribute, text, at)) {
    session.spend('keyWork', ITEM_COST);
    if (attributes.has(match[1])) throw malformedXml('it has an attribute twice');
    attributes.set(match[1], plainText(match[2] ?? match[3]));
    at += match[0].length;
  }
  const closing = matchAt(/\s*(\/?)>/y, text, at);
  if (!closing) throw malformedXml('it has a broken tag');
  const element: XmlElement = { name: localName(name), attributes, children: [], text: '' };
  return { element, isEmpty: closing[1] === '/', end: at + closing[0].length };
}

/** Parses the part of XML that key files use, and returns the outermost elements. It refuses a DTD and entities. */
export function parseXml(text: string, session: DecodeSession): XmlElement[] {
  const top: XmlElement = { name: '', attributes: new Map(), children: [], text: '' };
  const open = [top];
  for (let at = 0; at < text.length; ) {
    const parent = open[open.length - 1];
    const start = text.indexOf('<', at);
    parent.text += plainText(text.slice(at, start < 0 ? undefined : start));
    if (start < 0) break;
    session.spend('keyWork', ITEM_COST);
    at = skipComment(text, start);
    if (at > start) continue;
    if (text[start + 1] === '!') throw malformedXml('it has a DTD or CDATA, and those are never read');
    if (!text.includes('>', start)) throw truncated('XML key');
    if (text[start + 1] === '/') {
      const tag = matchAt(/<\/([\w.:-]+)\s*>/y, text, start);
      if (!tag || parent === top || localName(tag[1]) !== parent.name) throw malformedXml('its tags do not match');
      open.pop();
      at = start + tag[0].length;
      continue;
    }
    checkLimit(session.libctx.limits, 'asn1Depth', open.length, 'the nesting of XML');
    const { element, isEmpty, end } = readStartTag(text, start, session);
    parent.children.push(element);
    if (!isEmpty) open.push(element);
    at = end;
  }
  if (open.length > 1) throw truncated('XML key');
  if (top.text.trim()) throw malformedXml('it has text outside its elements');
  return top.children;
}
