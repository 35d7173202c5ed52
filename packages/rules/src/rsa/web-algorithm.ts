import { AsymCipher, type Key, type ParamValues } from '@provender/core';
import { isProvenderError } from '@provender/core/provider';
import { type WebAlgorithm, webHashName } from '../jwk/index.js';
import { rsaNames } from './key.js';

/** WebCrypto's algorithm for each "pad-mode". */
const webRsaNames = { pkcs1: 'RSASSA-PKCS1-v1_5', pss: 'RSA-PSS', oaep: 'RSA-OAEP' } as const;

async function startingParams(opening: Promise<{ getParams(): ParamValues; dispose(): void }>): Promise<ParamValues> {
  try {
    const ctx = await opening;
    const params = ctx.getParams();
    ctx.dispose();
    return params;
  } catch (error) {
    // A key that no provider will use for this operation has no defaults for it.
    if (isProvenderError(error)) return {};
    throw error;
  }
}

/**
 * Advanced: completes a WebCrypto algorithm with the padding and the digest that an RSA key uses when the caller names
 * none. That is OAEP for a key that was made for it, and otherwise the padding of its signatures. A member stays
 * `undefined` if the key has no default for it.
 */
export async function completeRsaAlgorithm(key: Key, asked: WebAlgorithm): Promise<WebAlgorithm> {
  const method = AsymCipher.fetchAsync(key.libctx, rsaNames[0]);
  const cipher = await startingParams(method.then((found) => found.newCtxAsync('encrypt', key)));
  const isForOaep = cipher['pad-mode'] === 'oaep';
  const own = isForOaep ? cipher : await startingParams(key.newSignatureCtxAsync('verify'));
  const { name = webRsaNames[own['pad-mode'] as keyof typeof webRsaNames] } = asked;
  const digest = own.digest ?? (isForOaep && name.toUpperCase() === webRsaNames.oaep ? 'SHA1' : undefined);
  return { name, hash: asked.hash ?? webHashName(digest as string | undefined) };
}
