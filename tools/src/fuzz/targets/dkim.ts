import { keyTarget, SampleKeys } from '../keys.js';
import { derSample, mutateDer } from '../mutations/der.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { oneLayerOf, type Prepare } from '../target.js';

const mutateText = textMutation(';', [
  'v=DKIM1',
  'k=rsa',
  'k=ed25519',
  'p=',
  't=y;',
  ';',
  '" "',
  '(',
  ')',
  '\\;',
  '\\059',
  '\\999',
]);
const FORMS = [
  '$&',
  '"$&"',
  'a._domainkey IN TXT ( "$&" ) ; a comment\n',
  '@ TXT "v=spf1 -all"\nb._domainkey.example. 300 IN TXT "$&"\n',
];

/** DKIM key records, alone and in zone files. */
export const prepare: Prepare = (seed) => {
  const samples = new SampleKeys(seed).map((key) => ({
    k: key.type === 'ED25519' ? 'ed25519' : 'rsa',
    info: derSample(key.encode({ output: 'DER', selection: 'public' })),
  }));
  return keyTarget((random) => {
    const layer = oneLayerOf(2, random);
    const { k, info } = random.pick(samples);
    const bytes = layer(info, mutateDer);
    const record = `v=DKIM1; k=${k}; p=${Buffer.from(k === 'rsa' ? bytes : bytes.subarray(12)).toString('base64')}`;
    return mangleText(layer(Buffer.from(record.replace(/.+/, random.pick(FORMS))), mutateText), random);
  });
};
