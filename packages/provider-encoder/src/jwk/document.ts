const MOST_NESTING = 64;

/** Returns how many brackets are open at the end of some JSON, or Infinity if they nest further than any JWK does. */
export function openBrackets(text: string): number {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MOST_NESTING) return Infinity;
  }
  return depth;
}

const hasMember = (value: unknown, name: string): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, name);

/**
 * Returns the JWKs of a text that is one JWK, a set (RFC 7517, 5) or a plain list of them. `others` has the values of a
 * set's members other than "keys".
 */
export function parseJwks(text: string): { keys: unknown[]; isSet: boolean; others?: unknown[] } | undefined {
  if (!/^[ \t\r\n]*[{[]/.test(text) || !/"k(ty|eys)"/.test(text) || openBrackets(text) !== 0) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The engine's message quotes the text, which is secret.
    return undefined;
  }
  if (hasMember(value, 'kty')) return { keys: [value], isSet: false };
  const keys = hasMember(value, 'keys') ? value.keys : value;
  if (!Array.isArray(keys)) return undefined;
  if (keys.length > 0 && !keys.some((key) => hasMember(key, 'kty'))) return undefined;
  return {
    keys,
    isSet: true,
    others: keys === value ? [] : Object.values(value as object).filter((each) => each !== keys),
  };
}
