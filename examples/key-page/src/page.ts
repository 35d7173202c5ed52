import { LibCtx } from '@provender/core';
import { showConversions } from './convert-panel.js';
import { byId, element } from './elements.js';
import { contextWith, providers } from './providers.js';
import { read, sampleKey } from './reading.js';
import { showReading } from './reading-panel.js';

const text = byId<HTMLTextAreaElement>('text');
const picker = byId<HTMLInputElement>('file');
const passphrase = byId<HTMLInputElement>('passphrase');
const keyPassphrase = byId<HTMLInputElement>('key-passphrase');

let libctx = new LibCtx();
let fileBytes: Uint8Array | undefined;

const switches = providers.map(({ name, job, isOn }) => {
  const box = Object.assign(document.createElement('input'), {
    type: 'checkbox',
    name,
    checked: isOn,
    onchange: refresh,
  });
  byId('providers').append(element('label', box, element('b', name), job));
  return box;
});

function refresh(): void {
  libctx.dispose();
  libctx = contextWith(switches.filter(({ checked }) => checked).map(({ name }) => name));
  const input = fileBytes ?? text.value;
  const reading = input === '' ? undefined : read(libctx, input, passphrase.value, keyPassphrase.value);
  showReading(reading);
  showConversions(reading?.key);
}

function setInput(bytes: Uint8Array | undefined, note: string): void {
  fileBytes?.fill(0);
  fileBytes = bytes;
  byId('file-name').textContent = note;
  refresh();
}

async function takeFile(file: File): Promise<void> {
  text.value = '';
  try {
    // One byte over the limit is enough for the decoder to refuse the file.
    const start = await file.slice(0, libctx.limits.fileSize + 1).arrayBuffer();
    setInput(new Uint8Array(start), `${file.name}, ${file.size} bytes`);
  } catch {
    setInput(undefined, `${file.name} could not be opened.`);
  }
}

function takeText(value: string): void {
  text.value = value;
  setInput(undefined, '');
}

/** Whether text is dragged over a passphrase field, where the browser inserts it. The key box would show it. */
function isForField({ target, dataTransfer }: DragEvent): boolean {
  return target instanceof HTMLInputElement && target.type === 'password' && !dataTransfer?.types.includes('Files');
}

text.oninput = () => setInput(undefined, '');
byId('choose').onclick = () => picker.click();
byId('sample').onclick = () => takeText(sampleKey());
byId('unlock').onclick = refresh;
byId('clear').onclick = () => {
  for (const field of [passphrase, keyPassphrase, byId<HTMLInputElement>('new-passphrase')]) field.value = '';
  takeText('');
};
for (const field of [passphrase, keyPassphrase]) {
  field.onkeydown = ({ key }) => {
    if (key === 'Enter') refresh();
  };
}
picker.onchange = async () => {
  if (picker.files?.[0]) await takeFile(picker.files[0]);
  picker.value = '';
};
document.ondragover = (event) => {
  document.body.classList.toggle('dragging', !isForField(event));
  if (!isForField(event)) event.preventDefault();
};
document.ondragleave = () => document.body.classList.remove('dragging');
document.ondrop = (event) => {
  document.body.classList.remove('dragging');
  if (isForField(event)) return;
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) void takeFile(file);
  else takeText(event.dataTransfer?.getData('text/plain') ?? '');
};
