import { der } from '@provender/asn1';
import { type AlgorithmDefinition, param, Select } from '@provender/core/provider';
import { defineEddsa, defineXdh, ed25519, x25519 } from '@provender/rules/ecx';
import { jwkToParams, paramsToJwk } from '@provender/rules/jwk';
import { type Derivation, type KeyBackend, type KeyParts, RawKey, type RawKeyFacts } from '@provender/rules/raw-keys';
import { loadCryptoKeys } from './crypto-keys.js';
import { generateKey } from './generate.js';
import { agree, completeJwk, HeldWebKey, heldKeys, notSynchronous, webKeyOf } from './held-key.js';
import { attempt, attemptBytes, own, unsupported } from './platform.js';
import { type KeyTypeName, usagesOf, usualScheme } from './schemes.js';
import { WebKey } from './web-key.js';

const ED25519 = { name: 'Ed25519' };

/** Puts `CryptoKey`s that WebCrypto made, or that are known to be a pair, into an empty key. */
function fill(key: RawKey, web: WebKey): RawKey {
  const held = new HeldWebKey(web);
  key.reset(held.revealed() as KeyParts);
  key.held = held;
  key.recordPair(true);
  return key;
}

function keysOf({ names: [name, oid] }: RawKeyFacts): KeyBackend<RawKey> & Derivation {
  const type = name as KeyTypeName;
  const scheme = usualScheme(type);
  return {
    ...heldKeys,
    publicOf: notSynchronous,
    generationParams: { extractable: param.flag() },
    async generate(key, { extractable }) {
      const request = { selection: Select.keypair, template: undefined };
      fill(key, await generateKey(type, [scheme], {}, Boolean(extractable), request));
    },
    load: async (given) => fill(new RawKey({ publicOf: notSynchronous }, {}), await loadCryptoKeys(type, given)),
    async adopt(key) {
      if (!key.hasPublic) throw unsupported('parameters as keys');
      const whole =
        key.hasPrivate && (await completeJwk([oid], der.octetString(key.priv), scheme, usagesOf(scheme, 'private')));
      // If the halves differ, the rules refuse every use of the private one.
      const isPair = whole && key.confirmPublic(jwkToParams(whole).pub as Uint8Array);
      const jwk = isPair ? whole : paramsToJwk(type, { pub: key.pub }, 'public');
      key.held = new HeldWebKey(await WebKey.fromJwk(type, jwk));
    },
  };
}

/** Ed25519 and X25519. */
export const curve25519Algorithms: readonly AlgorithmDefinition[] = [
  ...defineEddsa(ed25519, {
    ...keysOf(ed25519),
    hash: (bytes) => attemptBytes('SHA-512', (subtle) => subtle.digest('SHA-512', own(bytes))),
    async sign(key, message) {
      const data = own(message);
      const privateKey = await webKeyOf(key).cryptoKey(ED25519, 'private');
      return attemptBytes('this signature', (subtle) => subtle.sign(ED25519, privateKey, data));
    },
    async verify(key, message, signature) {
      const [data, claimed] = [own(message), own(signature)];
      const publicKey = await webKeyOf(key).cryptoKey(ED25519, 'public');
      return attempt('this verification', (subtle) => subtle.verify(ED25519, publicKey, claimed, data));
    },
  }),
  ...defineXdh(x25519, { ...keysOf(x25519), agree: (key, peer) => agree('X25519', key, peer, x25519.lengths.pub) }),
];
