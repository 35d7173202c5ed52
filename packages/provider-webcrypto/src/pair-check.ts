import { isProvenderError, timingSafeEqual } from '@provender/core/provider';
import { usagesOf } from './schemes.js';
import type { WebKey } from './web-key.js';

async function worksTogether(key: WebKey): Promise<boolean> {
  const { subtle } = crypto;
  const { scheme, namedCurve } = key;
  const [privateKey, publicKey] = [await key.cryptoKey(scheme, 'private'), await key.cryptoKey(scheme, 'public')];
  const algorithm = { name: scheme.name, hash: 'SHA-256', saltLength: 0, namedCurve };
  const message = new TextEncoder().encode('pairwise');
  const [usage] = usagesOf(scheme, 'private');
  if (usage === 'sign')
    return subtle.verify(algorithm, publicKey, await subtle.sign(algorithm, privateKey, message), message);
  if (usage === 'decrypt') {
    const opened = await subtle.decrypt(algorithm, privateKey, await subtle.encrypt(algorithm, publicKey, message));
    return timingSafeEqual(new Uint8Array(opened), message);
  }
  const other = (await subtle.generateKey(algorithm, false, ['deriveBits'])) as CryptoKeyPair;
  const agree = async (own: CryptoKey, peer: CryptoKey): Promise<Uint8Array> =>
    new Uint8Array(await subtle.deriveBits({ name: scheme.name, public: peer }, own, 256));
  return timingSafeEqual(await agree(privateKey, other.publicKey), await agree(other.privateKey, publicKey));
}

/** Whether the two halves belong together. Where one is missing, or their usages allow no test, nothing speaks against it. */
export async function isPair(key: WebKey): Promise<boolean> {
  if (!key.has('private') || !key.has('public')) return true;
  return worksTogether(key).catch((error) => isProvenderError(error, 'ERR_UNSUPPORTED'));
}
