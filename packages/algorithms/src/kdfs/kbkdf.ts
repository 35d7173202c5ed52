import type { Mac, Param } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineKdf,
  invalidParam,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { checkDigest, digestParams } from '@provender/rules/digests';
import { wrongLength } from '@provender/rules/kdfs';
import { bigEndian, noBytes } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';
import { fetchMac, macParams } from '../derivation/mac.js';

/** In the words of SP 800-108, "salt" is the Label, "info" the Context and "seed" the IV. */
const kbkdfParams = {
  ...digestParams,
  cipher: param.text(),
  mac: param.text(),
  mode: param.choice(['counter', 'feedback']),
  key: param.bytes(),
  salt: param.bytes(),
  info: param.bytes({ joined: true }),
  seed: param.bytes(),
  'use-l': param.flag(),
  'use-separator': param.flag(),
  r: param.int(),
};
type KbkdfValues = Values<typeof kbkdfParams>;

const MACS = ['HMAC', 'CMAC', 'KMAC-128', 'KMAC-256'];

function settingsOf({ digest, cipher, properties }: KbkdfValues): Param[] {
  return macParams({ digest, cipher, properties });
}

/** SP 800-108, 4.1 and 4.2. */
function deriveInBlocks(mac: Mac, key: Uint8Array, length: number, params: KbkdfValues): Uint8Array {
  const { mode, salt = noBytes, info = noBytes, seed = noBytes, r = 32 } = params;
  const { 'use-l': hasLength = true, 'use-separator': hasSeparator = true } = params;
  if (hasLength && length >= 2 ** 29) throw wrongLength('KBKDF', `fewer than ${2 ** 29}`, length);
  const fixed = [salt, new Uint8Array(hasSeparator ? 1 : 0), info, hasLength ? bigEndian(8 * length, 4) : noBytes];
  const settings = settingsOf(params);
  return fillWithBlocks(length, (counter, previous = seed) => {
    const message = concatBytes([mode === 'feedback' ? previous : noBytes, bigEndian(counter, r / 8), ...fixed]);
    const block = mac.compute(key, message, settings);
    wipe(message);
    if (seed.length > 0 && seed.length !== block.length) throw invalidParam('seed', `${block.length} bytes long`);
    // A counter that wrapped would repeat the output. With feedback the blocks differ all the same.
    const most = (2 ** r - 1) * block.length;
    if (mode !== 'feedback' && length > most) throw wrongLength('KBKDF', `at most ${most}`, length);
    return block;
  });
}

/** The KDFs of SP 800-108. The default is counter mode with a counter of 32 bits: EVP_KDF-KB(7). */
export const kbkdf: AlgorithmDefinition = defineKdf({
  names: ['KBKDF'],
  params: kbkdfParams,
  check(params, provider) {
    if (![8, 16, 24, 32].includes(params.r ?? 32)) throw invalidParam('r', '8, 16, 24 or 32');
    checkDigest(params, provider);
    if (params.mac === undefined) return;
    const mac = fetchMac(params, provider, MACS);
    if (params.key && params.cipher !== undefined) mac.newCtx(params.key, settingsOf(params)).dispose();
  },
  unusedParams(params, provider) {
    const mac = fetchMac(params, provider, MACS);
    const isFeedback = params.mode === 'feedback';
    if (mac.is('HMAC') || mac.is('CMAC'))
      return [mac.is('HMAC') ? 'cipher' : 'digest', ...(isFeedback ? [] : ['seed'])];
    return ['digest', 'cipher', 'seed', 'r', 'use-l', 'use-separator', ...(isFeedback ? ['mode'] : [])];
  },
  derive(length, params, provider) {
    const mac = fetchMac(params, provider, MACS);
    const key = required(params, 'key');
    if (key.length === 0) throw invalidParam('key', 'at least 1 byte long');
    if (mac.is('HMAC') || mac.is('CMAC')) return deriveInBlocks(mac, key, length, params);
    const { salt: custom, info = noBytes, properties } = params;
    return mac.compute(key, info, macParams({ custom, size: length, properties }));
  },
});
