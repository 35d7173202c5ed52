import type { Key } from '@provender/core';
import { byId, showProblem } from './elements.js';
import { convert, type Format, formatsFor } from './formats.js';

const choice = byId<HTMLSelectElement>('format');
const passphrase = byId<HTMLInputElement>('new-passphrase');
const download = byId<HTMLButtonElement>('download');

function save(bytes: Uint8Array, fileName: string): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}

/** Converts a key with the passphrase that is in the field now, and shows and returns the result. */
function showOutput(key: Key, format: Format): Uint8Array | undefined {
  try {
    const bytes = convert(key, format, passphrase.value);
    const text = format.isBinary ? `${bytes.length} bytes of ${format.output}` : new TextDecoder().decode(bytes);
    byId('output').textContent = text;
    download.disabled = false;
    showProblem('convert-problem', undefined);
    return bytes;
  } catch (error) {
    byId('output').textContent = '';
    download.disabled = true;
    showProblem('convert-problem', error);
    return undefined;
  }
}

/** Shows the formats that a key can be converted to, or empties the panel. */
export function showConversions(key: Key | undefined): void {
  const formats = key ? formatsFor(key) : [];
  const refresh = key && formats.length > 0 ? () => showOutput(key, formats[choice.selectedIndex]) : null;
  choice.replaceChildren(...formats.map(({ label }) => new Option(label)));
  byId('output').textContent = '';
  byId('convert').hidden = !refresh;
  // A field can change with no event, as when a password manager fills it, so Download never saves an earlier result.
  download.onclick = () => {
    const bytes = refresh?.();
    if (bytes) save(bytes, formats[choice.selectedIndex].fileName);
  };
  // Encrypting is too slow to do at each keystroke, so what was written with another passphrase is only taken away.
  passphrase.oninput = () => {
    byId('output').textContent = '';
    download.disabled = false;
  };
  function showFormat(): void {
    const { encrypts, selection } = formats[choice.selectedIndex] ?? {};
    // The field stays in view while it holds a passphrase that the format cannot use, so that it can be emptied.
    byId('protect').hidden = !encrypts && !(selection === 'private' && passphrase.value);
    refresh?.();
  }
  choice.onchange = showFormat;
  passphrase.onchange = refresh;
  showFormat();
}
