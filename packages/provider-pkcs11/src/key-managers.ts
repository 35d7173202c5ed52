import { Key } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Answers,
  defineKeyManager,
  isProvenderError,
  type KeyManagerSpec,
  ProvenderError,
  type ProviderContext,
  param,
  quote,
  Select,
} from '@provender/core/provider';
import { ecGettableParams, ecKeyParams, ecNames, ecSettableParams } from '@provender/rules/ec';
import { rsaKeyParams, rsaNames } from '@provender/rules/rsa';
import { clientOf } from './client.js';
import { MechanismType } from './cryptoki.js';
import { ecGeneration, generateEc, generateRsa, rsaGeneration } from './generate.js';
import { KeyReference } from './store.js';
import { TokenKey } from './token-key.js';

const withoutPrivate = (selection: number): number => selection & ~Select.privateKey;

/** Whether the private half on the token signs for the public half, which may have been found only by its id. */
function isPair(key: TokenKey): boolean {
  const hash = new Uint8Array(32).fill(1);
  try {
    const signature = key.publicHalf.is('EC')
      ? key.signEcdsa(hash)
      : key.object.sign({ mechanism: MechanismType.rsaPkcs1 }, hash, key.rsa.size);
    return key.verify(hash, signature);
  } catch (error) {
    // A key that may not sign cannot be tested.
    if (isProvenderError(error, 'ERR_KEY_USAGE')) return true;
    throw error;
  }
}

const common = {
  has: ({ location: { object }, publicHalf }, selection) =>
    (!(selection & Select.privateKey) || object !== undefined) && publicHalf.has(withoutPrivate(selection)),
  describe: ({ publicHalf, location: { uri } }) => ({ ...publicHalf.getParams(), uri }),
  export({ location: { object }, publicHalf }, selection) {
    if (object && selection & Select.privateKey) {
      const message = `this private key never leaves the token ${quote(object.tokenLabel)}. Sign or decrypt with it there, or select "public" for its public half.`;
      throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', message);
    }
    return publicHalf.export(withoutPrivate(selection));
  },
  load(reference) {
    if (reference instanceof KeyReference) return reference.load();
    throw new ProvenderError(
      'ERR_INVALID_ARGUMENT',
      'a key on a token is loaded by opening its pkcs11: URI as a Store.',
    );
  },
  match: (a, b, selection) =>
    a === b || a.publicHalf.matches(b.publicHalf, selection & Select.keypair ? 'public' : 'parameters'),
  validate: (key, selection, quick) =>
    (!(selection & Select.privateKey) || key.location.object !== undefined) &&
    key.publicHalf.validate({ selection: withoutPrivate(selection), quick }) &&
    (quick || (selection & Select.keypair) !== Select.keypair || isPair(key)),
  destroy({ publicHalf, location: { discard } }) {
    publicHalf.dispose();
    discard?.();
  },
} satisfies Partial<KeyManagerSpec<TokenKey>>;

/** Returns an `import` for public keys only, so that `publicKey()` works under the query `provider=pkcs11`. */
function importer(type: string, secrets: readonly string[], needed: string) {
  return (values: Answers, selection: number, provider: ProviderContext): TokenKey => {
    if (
      (selection & Select.privateKey && secrets.some((name) => values[name] !== undefined)) ||
      values[needed] === undefined
    ) {
      throw new ProvenderError(
        'ERR_UNSUPPORTED',
        'the pkcs11 provider imports only public keys, and EC keys only on named curves.',
      );
    }
    return new TokenKey(Key.import(clientOf(provider).host, type, values, { selection: withoutPrivate(selection) }));
  };
}

/** RSA and EC keys whose private halves stay on a token. */
export const keyManagers: readonly AlgorithmDefinition[] = [
  defineKeyManager({
    ...common,
    names: rsaNames,
    keyParams: rsaKeyParams,
    gettable: { uri: param.text() },
    generationParams: rsaGeneration,
    import: importer('RSA', ['d', 'rsa-factor1'], 'n'),
    generate: generateRsa,
  }),
  defineKeyManager({
    ...common,
    names: ecNames,
    operations: { signature: 'ECDSA', keyexch: 'ECDH' },
    keyParams: ecKeyParams,
    gettable: { ...ecGettableParams, uri: param.text() },
    settable: ecSettableParams,
    setParams({ publicHalf, location }, values) {
      if (location.object && values['encoded-pub-key']) {
        throw new ProvenderError('ERR_UNSUPPORTED', 'the public half of a key pair on a token cannot be replaced.');
      }
      publicHalf.setParams(values);
    },
    generationParams: ecGeneration,
    import: importer('EC', ['priv'], 'group'),
    generate: generateEc,
  }),
];
