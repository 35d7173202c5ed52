import { certificateFor } from '../../testing/certificate.js';
import {
  jceksProtected,
  jksProtected,
  keystoreEntry,
  keystoreOf,
  serializedObject,
} from '../../testing/key-formats.js';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { mutateBytes, stacked } from '../mutations/bytes.js';
import { derSample, mutateDer } from '../mutations/der.js';
import { encryptedKeyInfo } from '../seal.js';
import { oneLayerOf, type Prepare } from '../target.js';

const mutate = stacked(mutateBytes);

/** JKS and JCEKS, with the serialized objects of secret entries. */
export const prepare: Prepare = (seed) => {
  const samples = new SampleKeys(seed).map((key) => ({
    key: derSample(key.encode({ output: 'DER' })),
    certificate: certificateFor(key.encode({ output: 'DER', selection: 'public' })),
  }));
  const secret = serializedObject();
  return keyTarget((random) => {
    const layer = oneLayerOf(6, random);
    const { key, certificate } = random.pick(samples);
    const protect = random.pick([jksProtected, jceksProtected, encryptedKeyInfo]);
    const sealed = layer(protect(layer(key, mutateDer), PASSPHRASE), mutateDer);
    const entries = [
      keystoreEntry.secret('secret', layer(layer(secret, mutateBytes), mutate)),
      layer(keystoreEntry.key('key', sealed, certificate), mutate),
      keystoreEntry.certificate('trusted', certificate),
    ];
    return layer(keystoreOf(entries, PASSPHRASE), mutate);
  });
};
