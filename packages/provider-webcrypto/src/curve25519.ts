import { der } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  defineKeyManager,
  defineSignature,
  type KeyFacts,
  ProvenderError,
  param,
  Select,
  wipe,
} from '@provender/core/provider';
import { agreement } from './agreement.js';
import { generateKey } from './generate.js';
import { bytesField, fieldBytes } from './jwk.js';
import { commonTo, completePrivateJwk } from './key-manager.js';
import { attempt, attemptBytes, own, unsupported } from './platform.js';
import { usagesOf, usualScheme } from './schemes.js';
import { WebKey } from './web-key.js';

const KEY_SIZE = 32;
const ED25519 = { name: 'Ed25519' };

function rawKeys(type: 'ED25519' | 'X25519', oid: string, facts: KeyFacts): AlgorithmDefinition {
  const scheme = usualScheme(type);
  return defineKeyManager({
    ...commonTo(type),
    names: [type, oid],
    keyParams: { pub: param.bytes(), priv: param.bytes() },
    generationParams: { extractable: param.flag() },
    describe: () => ({ 'security-bits': 128, ...facts }),
    generate: ({ extractable }, request) => generateKey(type, [scheme], {}, extractable, request),
    async import({ pub, priv }, selection) {
      try {
        const secret = selection & Select.privateKey ? priv : undefined;
        if ([pub, secret].some((bytes) => bytes && bytes.length !== KEY_SIZE)) {
          throw new ProvenderError('ERR_KEY_LENGTH', `each half of an ${type} key has ${KEY_SIZE} bytes.`);
        }
        const x = pub && bytesField(pub);
        if (!secret && !x) throw unsupported('a key with neither half');
        if (!secret) return await WebKey.fromJwk(type, { kty: 'OKP', crv: scheme.name, x });
        const jwk = await completePrivateJwk([oid], der.octetString(secret), scheme, usagesOf(scheme, 'private'));
        if (x && x !== jwk.x) throw unsupported('a key whose halves do not belong together');
        return await WebKey.fromJwk(type, jwk);
      } finally {
        wipe(priv);
      }
    },
    export(key, selection) {
      const { x, d } = key.jwk(selection);
      return { pub: x && fieldBytes(x), priv: d && fieldBytes(d) };
    },
  });
}

const eddsaParams = { instance: param.text(), 'context-string': param.bytes() };

const ed25519 = defineSignature<WebKey, typeof eddsaParams>({
  names: ['ED25519', '1.3.101.112'],
  params: eddsaParams,
  check(_, { instance = 'Ed25519', 'context-string': context }) {
    if (instance.toLowerCase() !== 'ed25519' || context?.length) throw unsupported('Ed25519ph or Ed25519ctx');
  },
  async sign(key, message) {
    const data = own(message);
    const privateKey = await key.cryptoKey(ED25519, 'private');
    return attemptBytes('this signature', (subtle) => subtle.sign(ED25519, privateKey, data));
  },
  async verify(key, message, signature) {
    const [data, claimed] = [own(message), own(signature)];
    const publicKey = await key.cryptoKey(ED25519, 'public');
    return (
      claimed.length === 2 * KEY_SIZE &&
      attempt('this verification', (subtle) => subtle.verify(ED25519, publicKey, claimed, data))
    );
  },
});

/** Ed25519 and X25519. */
export const curve25519Algorithms: readonly AlgorithmDefinition[] = [
  rawKeys('ED25519', '1.3.101.112', { bits: 256, 'max-size': 64, 'mandatory-digest': '' }),
  rawKeys('X25519', '1.3.101.110', { bits: 253, 'max-size': KEY_SIZE }),
  ed25519,
  agreement(['X25519', '1.3.101.110'], () => KEY_SIZE),
];
