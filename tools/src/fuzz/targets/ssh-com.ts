import { sshComBlob, sshComFields, sshComFile } from '../../testing/key-formats.js';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { mutateBytes, stacked } from '../mutations/bytes.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { oneLayerOf, type Prepare } from '../target.js';

const mutate = stacked(mutateBytes);
const mutateText = textMutation('\n', [
  '---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----',
  '----',
  'Comment: ',
  'Subject: a',
  '\\\n',
  '==',
]);

/** The private keys of ssh.com. */
export const prepare: Prepare = (seed) => {
  const samples = new SampleKeys(seed)
    .map((key) => (/^[RD]SA$/.test(key.type) ? sshComFields(key.export()) : undefined))
    .filter((each) => each !== undefined);
  return keyTarget((random) => {
    const layer = oneLayerOf(3, random);
    const { type, numbers } = random.pick(samples);
    const blob = layer(
      sshComBlob(type, layer(numbers, mutate), random.oneIn(3) ? Buffer.from(PASSPHRASE) : undefined),
      mutate,
    );
    return mangleText(layer(Buffer.from(sshComFile(blob)), mutateText), random);
  });
};
