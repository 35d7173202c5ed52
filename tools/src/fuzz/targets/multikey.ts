import { multikeyOf } from '../../testing/key-formats.js';
import { keyTarget, SampleKeys } from '../keys.js';
import { mutateBytes, mutateValue } from '../mutations/bytes.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { oneLayerOf, type Prepare } from '../target.js';

const mutateText = textMutation(':', ['did:key:', 'z', 'u', '1', '#', '"', '"secretKeyMultibase":"', '{', 'z6Mk']);
const CODES = [0xe7, 0xea, 0xec, 0xed, 0x1200, 0x1202, 0x1203, 0x1205, 0x1206, 0x1300, 0x1301, 0x1305, 0x1306, 0xeb51];
const FORMS = ['$&', 'did:key:$&', 'did:key:$&#$&', '{"type":"Multikey","publicKeyMultibase":"$&"}'];

/** Multikey values, alone, as a did:key and in JSON. */
export const prepare: Prepare = (seed) => {
  const lists = new SampleKeys(seed).map((key): [number, Uint8Array][] => {
    const { pub, priv } = key.export() as Record<string, Uint8Array>;
    if (key.type === 'ED25519')
      return [
        [0xed, pub],
        [0x1300, priv],
        [0xeb51, key.encode({ output: 'JWK', selection: 'public' })],
      ];
    if (key.type === 'RSA') return [[0x1205, key.encode({ output: 'DER', structure: 'PKCS1', selection: 'public' })]];
    return key.type === 'EC' ? [[0x1200, pub]] : [];
  });
  const samples = lists.flat();
  return keyTarget((random) => {
    const layer = oneLayerOf(3, random);
    const [code, bytes] = random.pick(samples);
    const value = multikeyOf(
      random.oneIn(8) ? random.pick(CODES) : code,
      layer(layer(bytes, mutateValue), mutateBytes).subarray(0, 600),
    );
    return mangleText(layer(Buffer.from(value.replace(/.+/, random.pick(FORMS))), mutateText), random);
  });
};
