import { Key, type ParamValues } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKeyManager,
  type KeyManagerSpec,
  type KeyRequest,
  ProvenderError,
  type ProviderContext,
  param,
  quote,
  Select,
} from '@provender/core/provider';
import { rsaKeyParams, rsaNames } from '@provender/rules/rsa';
import { clientOf } from './client.js';
import { ecGeneration, generateEc, generateRsa, rsaGeneration } from './generate.js';
import { KeyReference } from './store.js';
import type { TokenKey } from './token-key.js';

const withoutPrivate = (selection: number): number => selection & ~Select.privateKey;

const common = {
  has: ({ object, publicHalf }, selection) =>
    (!(selection & Select.privateKey) || object !== undefined) && publicHalf.has(withoutPrivate(selection)),
  describe({ publicHalf, uri }) {
    const { bits, securityBits, maxSize } = publicHalf;
    const curve = publicHalf.is('EC') ? publicHalf.getParams(['group']) : {};
    return { bits, 'security-bits': securityBits, 'max-size': maxSize, 'default-digest': 'SHA256', ...curve, uri };
  },
  export({ object, publicHalf }, selection) {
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
  validate: ({ publicHalf }, selection, quick) => publicHalf.validate({ selection: withoutPrivate(selection), quick }),
  destroy({ publicHalf, discard }) {
    publicHalf.dispose();
    discard?.();
  },
} satisfies Partial<KeyManagerSpec<TokenKey>>;

/** Only public keys come in, so that `publicKey()` works under the query `provider=pkcs11`. */
function importer(type: string, secrets: readonly string[], needed: string) {
  return (values: ParamValues, selection: number, provider: ProviderContext): TokenKey => {
    if (
      (selection & Select.privateKey && secrets.some((name) => values[name] !== undefined)) ||
      values[needed] === undefined
    ) {
      throw new ProvenderError(
        'ERR_UNSUPPORTED',
        'the pkcs11 provider imports only public keys, and EC keys only on named curves.',
      );
    }
    return { publicHalf: Key.import(clientOf(provider).host, type, values, { selection: withoutPrivate(selection) }) };
  };
}

function requirePair({ selection }: KeyRequest<TokenKey>): void {
  if (!(selection & Select.keypair))
    throw new ProvenderError('ERR_UNSUPPORTED', 'a token generates key pairs, and no parameters.');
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
    generate(params, request: KeyRequest<TokenKey>, provider) {
      return generateRsa(params, request.selection, provider);
    },
  }),
  defineKeyManager({
    ...common,
    names: ['EC', 'id-ecPublicKey', '1.2.840.10045.2.1'],
    operations: { signature: 'ECDSA', keyexch: 'ECDH' },
    keyParams: {
      group: param.text(),
      pub: param.bytes(),
      priv: param.bigint(),
      encoding: param.text(),
      'point-format': param.text(),
    },
    gettable: { uri: param.text(), group: param.text() },
    generationParams: ecGeneration,
    import: importer('EC', ['priv'], 'group'),
    generate(params, request: KeyRequest<TokenKey>, provider) {
      requirePair(request);
      const group = request.template?.publicHalf.getParams(['group']).group as string | undefined;
      return generateEc({ group, ...params }, provider);
    },
  }),
];
