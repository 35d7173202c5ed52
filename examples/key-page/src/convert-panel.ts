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

function showOutput(key: Key, format: Format): void {
  byId('protect').hidden = !format.encrypts;
  try {
    const bytes = convert(key, format, passphrase.value);
    const isBinary = format.output === 'DER';
    byId('output').textContent = isBinary ? `${bytes.length} bytes of DER` : new TextDecoder().decode(bytes);
    download.onclick = () => save(bytes, format.fileName);
    download.disabled = false;
    showProblem('convert-problem', undefined);
  } catch (error) {
    byId('output').textContent = '';
    download.disabled = true;
    showProblem('convert-problem', error);
  }
}

/** Shows the formats that a key can be converted to, or empties the panel. */
export function showConversions(key: Key | undefined): void {
  const formats = key ? formatsFor(key) : [];
  const refresh = key && formats.length > 0 ? () => showOutput(key, formats[choice.selectedIndex]) : null;
  choice.replaceChildren(...formats.map(({ label }) => new Option(label)));
  byId('output').textContent = '';
  byId('convert').hidden = !refresh;
  download.onclick = null;
  choice.onchange = refresh;
  passphrase.onchange = refresh;
  refresh?.();
}
