// Node.js decodes arguments and environment variables as UTF-8, and puts U+FFFD in place of each invalid byte. So
// different passwords or file names can arrive as the same string.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

/** Returns the process's arguments and variables that are not UTF-8, or `undefined` if the system does not show them. */
function invalidWords(): Buffer[] | undefined {
  try {
    return ['cmdline', 'environ']
      .flatMap((name) => readFileSync(`/proc/self/${name}`, 'latin1').split('\0'))
      .map((word) => Buffer.from(word, 'latin1'))
      .filter((word) => !isUtf8(word));
  } catch {
    return undefined;
  }
}

/** Whether text has U+FFFD, or a lone surrogate, which UTF-8 encodes as U+FFFD. */
export function hasReplacement(text: string): boolean {
  return /[\ufffd\p{Cs}]/u.test(text);
}

/** Whether an argument or a variable has lost bytes in decoding. A U+FFFD counts unless it is known to have been typed. */
export function hasLostBytes(text: string): boolean {
  if (!hasReplacement(text)) return false;
  // npx is a Node.js program too, and passes on what it has decoded.
  if (/\p{Cs}/u.test(text) || /^["']?provender\b/.test(process.env.npm_lifecycle_script ?? '')) return true;
  return invalidWords()?.some((word) => word.toString().endsWith(text)) ?? true;
}

/** Returns the original bytes of a path in the arguments that is not UTF-8, if exactly one argument can be that path. */
export function originalBytes(path: string): Buffer | undefined {
  if (!hasReplacement(path)) return undefined;
  const candidates = (invalidWords() ?? []).flatMap((word) => {
    const text = word.toString();
    // What comes before the path, such as `-in=` or `file:`, is ASCII.
    return text.endsWith(path) ? [word.subarray(text.length - path.length)] : [];
  });
  const [first] = candidates;
  return candidates.every((each) => each.equals(first)) && first?.toString() === path ? first : undefined;
}
