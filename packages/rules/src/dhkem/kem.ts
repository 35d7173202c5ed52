import {
  type AlgorithmDefinition,
  concatBytes,
  defineKem,
  ProvenderError,
  type ProviderContext,
  param,
  wipe,
} from '@provender/core/provider';
import type { KeyPair } from '../key-pairs/key-pair.js';
import { checkIkme, requireCiphertext, takeIkme } from '../key-pairs/peer.js';
import { type DhkemSuite, derivePrivateKey, labelledHkdf } from './suite.js';

/** What DHKEM needs to know of a type of key. */
export interface DhkemKeys<K> {
  readonly names: readonly string[];
  suite(key: K): DhkemSuite;
  publicBytes(key: K): Uint8Array;
  /** A copy, which is wiped after use. */
  privateBytes(key: K): Uint8Array;
}

const dhkemParams = { operation: param.choice(['DHKEM']), ikme: param.bytes() };

type Agreement = readonly [priv: Uint8Array, pub: Uint8Array];

/** ExtractAndExpand of RFC 9180, 4.1, over each agreement in turn. It wipes the private keys. */
function sharedSecret(
  suite: DhkemSuite,
  agreements: readonly Agreement[],
  publicKeys: readonly Uint8Array[],
  provider: ProviderContext,
): Uint8Array {
  const secrets: Uint8Array[] = [];
  try {
    for (const [priv, pub] of agreements) secrets.push(suite.group.agree(priv, pub));
    const input = { label: 'eae_prk', data: concatBytes(secrets) };
    secrets.push(input.data);
    const context = { label: 'shared_secret', data: concatBytes(publicKeys) };
    return labelledHkdf(suite, input, context, suite.secretLength, provider);
  } finally {
    wipe(...secrets, ...agreements.map(([priv]) => priv));
  }
}

/** Returns the KEM of RFC 9180, 4.1, which authenticates the sender if that key is given. */
export function defineDhkem<K extends KeyPair>(keys: DhkemKeys<K>): AlgorithmDefinition {
  const { publicBytes, privateBytes } = keys;
  function suiteOf(key: K, sender: K | undefined): DhkemSuite {
    const suite = keys.suite(key);
    if (!sender || keys.suite(sender).id === suite.id) return suite;
    throw new ProvenderError('ERR_KEY_MISMATCH', "the sender's key and the recipient's are on different curves.");
  }
  return defineKem<K, typeof dhkemParams>({
    names: keys.names,
    params: dhkemParams,
    authenticated: true,
    check(key, params, purpose, provider) {
      keys.suite(key);
      checkIkme(params, purpose, provider);
    },
    encapsulate(key, params, provider, sender) {
      const suite = suiteOf(key, sender);
      sender?.requirePair('encapsulate');
      const { ikme } = params;
      const ephemeral = ikme ? derivePrivateKey(suite, ikme, provider) : suite.group.randomPrivate(provider.libctx);
      wipe(takeIkme(params));
      const [ciphertext, recipient] = [suite.group.publicOf(ephemeral), publicBytes(key)];
      const senders = sender ? [sender] : [];
      const agreements = [ephemeral, ...senders.map(privateBytes)].map((priv): Agreement => [priv, recipient]);
      const publicKeys = [ciphertext, recipient, ...senders.map(publicBytes)];
      return { ciphertext, secret: sharedSecret(suite, agreements, publicKeys, provider) };
    },
    decapsulate(key, ciphertext, _params, provider, sender) {
      const suite = suiteOf(key, sender);
      requireCiphertext(keys.names[0], ciphertext, suite.group.publicLength);
      key.requirePair('decapsulate');
      const senders = sender ? [publicBytes(sender)] : [];
      const agreements = [ciphertext, ...senders].map((pub): Agreement => [privateBytes(key), pub]);
      return sharedSecret(suite, agreements, [ciphertext, publicBytes(key), ...senders], provider);
    },
  });
}
