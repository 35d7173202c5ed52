/** One `Name = value` line. A key's PEM block belongs to the line that names the key. */
export interface Directive {
  readonly name: string;
  readonly value: string;
  readonly line: number;
  readonly pem?: string;
}

const pemDirectives = ['PrivateKey', 'PublicKey', 'ParamKey'];

/** Splits a file in the format of OpenSSL's `evp_test` into stanzas, which blank lines separate. */
export function* readStanzas(text: string): Generator<Directive[]> {
  // Trimming also removes a byte order mark.
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  let stanza: Directive[] = [];
  for (let index = 0; index < lines.length; index++) {
    const source = lines[index];
    if (source.startsWith('#')) continue;
    const equals = source.includes('=') ? source.indexOf('=') : source.length;
    const directive = { name: source.slice(0, equals).trim(), value: source.slice(equals + 1).trim(), line: index + 1 };
    const hasPem = pemDirectives.includes(directive.name);
    if (hasPem) {
      const end = endOfPem(lines, index + 1);
      stanza.push({ ...directive, pem: `${lines.slice(index + 1, end).join('\n')}\n` });
      index = end - 1;
    } else if (source !== '' && directive.name !== 'Title') stanza.push(directive);
    if ((source === '' || hasPem) && stanza.length > 0) {
      yield stanza;
      stanza = [];
    }
  }
  if (stanza.length > 0) yield stanza;
}

/**
 * Returns the index of the line after a PEM block. A block with no END line stops at the next directive, so no test is
 * lost.
 */
function endOfPem(lines: readonly string[], start: number): number {
  for (let index = start; index < lines.length; index++) {
    if (lines[index].startsWith('-----END')) return index + 1;
    if (/^[\w.-]+\s*=\s*[^=\s]/.test(lines[index])) return index;
  }
  return lines.length;
}
