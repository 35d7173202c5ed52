import { attempt } from './platform.js';
import { type KeyTypeName, type Scheme, usagesOf } from './schemes.js';
import { WebKey } from './web-key.js';

type Size = Partial<Pick<RsaKeyGenParams, 'modulusLength' | 'publicExponent'> & Pick<EcKeyGenParams, 'namedCurve'>>;

/**
 * Returns one private key as a non-extractable `CryptoKey` for each scheme. It passes between them encrypted, so its value is
 * never in JavaScript's memory, and nothing that could extract it outlives this call.
 */
async function bindToEach(
  subtle: SubtleCrypto,
  key: CryptoKey,
  schemes: readonly Scheme[],
  size: Size,
): Promise<CryptoKey[]> {
  const wrapper = await subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, ['wrapKey', 'unwrapKey']);
  // The wrapping key is used once, so its IV need not be random.
  const wrapping = { name: 'AES-GCM', iv: new Uint8Array(12) };
  const wrapped = await subtle.wrapKey('pkcs8', key, wrapper, wrapping);
  return Promise.all(
    schemes.map((scheme) =>
      subtle.unwrapKey('pkcs8', wrapped, wrapper, wrapping, { ...scheme, ...size }, false, usagesOf(scheme, 'private')),
    ),
  );
}

/** Generates a key pair that serves all the schemes. Its private half cannot be extracted unless that is asked for. */
export function generateKey(
  type: KeyTypeName,
  schemes: readonly Scheme[],
  size: Size,
  extractable: boolean | undefined,
): Promise<WebKey> {
  const [scheme] = schemes;
  const usages = [...usagesOf(scheme, 'private'), ...usagesOf(scheme, 'public')];
  const isForMany = schemes.length > 1 && !extractable;
  return attempt('generating such a key', async (subtle) => {
    const generated = await subtle.generateKey({ ...scheme, ...size }, extractable || isForMany, usages);
    const { privateKey, publicKey } = generated as CryptoKeyPair;
    return WebKey.around(type, [
      ...(isForMany ? await bindToEach(subtle, privateKey, schemes, size) : [privateKey]),
      publicKey,
    ]);
  });
}
