import { der } from '@provender/asn1';
import { type AlgorithmDefinition, param } from '@provender/core/provider';
import { defineEddsa, defineXdh, ed25519, x25519 } from '@provender/rules/ecx';
import { jwkToParams, paramsToJwk } from '@provender/rules/jwk';
import { type Derivation, type KeyBackend, type KeyParts, RawKey, type RawKeyFacts } from '@provender/rules/raw-keys';
import { loadCryptoKeys } from './crypto-keys.js';
import { generateKey } from './generate.js';
import { agree, completeJwk, notSynchronous, opaqueKeys, webKeyOf } from './opaque-key.js';
import { attemptBytes, own, unsupported } from './platform.js';
import { type KeyTypeName, usagesOf, usualScheme } from './schemes.js';
import { WebKey } from './web-key.js';

const ED25519 = { name: 'Ed25519' };

/** Puts `CryptoKey`s that WebCrypto made, or that are known to be a pair, into an empty key. */
function fill(key: RawKey, web: WebKey): RawKey {
  key.reset(web.revealed() as KeyParts);
  key.opaque = web;
  key.recordPair(true);
  return key;
}

function keysOf({ names: [name, oid] }: RawKeyFacts): KeyBackend<RawKey> & Derivation {
  const type = name as KeyTypeName;
  const scheme = usualScheme(type);
  return {
    ...opaqueKeys,
    publicOf: notSynchronous,
    generationParams: { extractable: param.flag() },
    async generate(key, { extractable }) {
      fill(key, await generateKey(type, [scheme], {}, Boolean(extractable)));
    },
    load: async (given) => fill(new RawKey({ publicOf: notSynchronous }, {}), await loadCryptoKeys(type, given)),
    async adopt(key) {
      if (!key.hasPublic) throw unsupported('parameters as keys');
      const whole =
        key.hasPrivate && (await completeJwk([oid], der.octetString(key.priv), scheme, usagesOf(scheme, 'private')));
      // If the halves differ, the rules refuse every use of the private one.
      const isPair = whole && key.confirmPublic(jwkToParams(whole).pub as Uint8Array);
      const jwk = isPair ? whole : paramsToJwk(type, { pub: key.pub }, 'public');
      key.opaque = await WebKey.fromJwk(type, jwk);
    },
  };
}

/** Ed25519 and X25519. */
export const curve25519Algorithms: readonly AlgorithmDefinition[] = [
  ...defineEddsa(ed25519, {
    ...keysOf(ed25519),
    hash: (bytes) => attemptBytes('SHA-512', (subtle) => subtle.digest('SHA-512', own(bytes))),
    sign: (key, message) => webKeyOf(key).sign(ED25519, {}, message),
    verify: (key, message, signature) => webKeyOf(key).verify(ED25519, {}, message, signature),
  }),
  ...defineXdh(x25519, { ...keysOf(x25519), agree: (key, peer) => agree('X25519', key, peer, x25519.lengths.pub) }),
];
