import { Kdf, type KdfCtx, Mac, type MacCtx, Select } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Answers,
  copyBytes,
  defineAlgorithm,
  defineKeyExchange,
  defineKeyManager,
  defineSignature,
  ProvenderError,
  type ProviderContext,
  param,
  required,
  type Schema,
  SignatureIds,
  timingSafeEqual,
  type Values,
  wipe,
  writeParams,
} from '@provender/core/provider';

const secretParams = { priv: param.bytes(), properties: param.text() };
const cipherKeyParams = { ...secretParams, cipher: param.text() };

type MacKey = Values<typeof cipherKeyParams>;

/** A MAC that is also offered as a signature algorithm. */
interface MacKeySpec {
  readonly name: string;
  /** The MAC's own params, which the signature passes on. */
  readonly params?: Schema;
  readonly defaultDigest?: string;
  /** Whether the key names a cipher. */
  readonly hasCipher?: boolean;
  /** Whether a key is safe for only one message. */
  readonly isOneTime?: boolean;
}

const isSecret = (selection: number): boolean => (selection & Select.privateKey) !== 0;

function keyManager({ name, defaultDigest, hasCipher }: MacKeySpec): AlgorithmDefinition {
  const keyParams = (hasCipher ? cipherKeyParams : secretParams) as typeof cipherKeyParams;
  const keyOf = (values: MacKey): MacKey => ({ ...values, priv: required(values, 'priv') });
  return defineKeyManager({
    names: [name],
    keyParams,
    generationParams: keyParams,
    gettable: hasCipher ? { cipher: param.text() } : {},
    has: (key: MacKey, selection) => !isSecret(selection) || key.priv !== undefined,
    describe: ({ cipher }) => ({ cipher, ...(defaultDigest && { 'default-digest': defaultDigest }) }),
    // As in OpenSSL, generating one only wraps the secret that it is given.
    generate: keyOf,
    import(values, selection) {
      if (isSecret(selection)) return keyOf(values);
      wipe(values.priv);
      return {};
    },
    export: (key, selection) => (isSecret(selection) && key.priv ? { ...key, priv: copyBytes(key.priv) } : {}),
    // These keys have no public half, so only the secret can tell two apart.
    match: (a, b, selection) =>
      (selection & (Select.privateKey | Select.publicKey)) === 0 ||
      (a.priv !== undefined &&
        b.priv !== undefined &&
        timingSafeEqual(a.priv, b.priv) &&
        a.cipher?.toUpperCase() === b.cipher?.toUpperCase()),
    destroy: (key) => wipe(key.priv),
  });
}

function signature({ name, params, defaultDigest, isOneTime }: MacKeySpec): AlgorithmDefinition {
  const schema = { ...params, properties: param.text() };
  function start(key: MacKey, values: Values<Schema>, provider: ProviderContext): MacCtx {
    const { priv, ...ofKey } = key;
    if (!priv) throw new ProvenderError('ERR_KEY_INCOMPLETE', `this ${name} key has no secret.`);
    const settings = { digest: defaultDigest, ...ofKey, ...values };
    const mac = provider.fetch(Mac, name, settings.properties);
    return mac.newCtx(priv, writeParams<Schema>({ ...schema, cipher: param.text() }, settings as Answers));
  }
  const firstTags = new WeakMap<MacKey, Uint8Array>();
  /** OpenSSL lets a one-time key sign any number of messages, so a second one is reported and not refused. */
  function sign(key: MacKey, tag: Uint8Array, _params: unknown, { libctx }: ProviderContext): Uint8Array {
    if (!isOneTime) return tag;
    const first = firstTags.get(key);
    if (!first) firstTags.set(key, copyBytes(tag));
    else if (!timingSafeEqual(first, tag)) {
      libctx.warn('WARN_KEY_REUSED', `a ${name} key has signed two messages, which reveals it: use each key once.`);
    }
    return tag;
  }
  const definition = defineSignature<MacKey, Schema>({
    names: [name],
    params: schema,
    fixedParams: Object.keys(schema),
    prehash: start,
    signDigest: sign,
    verifyDigest: (_, tag, expected) => timingSafeEqual(tag, expected),
  });
  // The running MAC is the prehash and its tag the signature. Offering the functions that sign a digest would sign without the key.
  const onDigests: readonly number[] = [
    SignatureIds.signInit,
    SignatureIds.sign,
    SignatureIds.verifyInit,
    SignatureIds.verify,
  ];
  return defineAlgorithm(definition.operation, { names: [name] }, () =>
    definition.table().filter(([id]) => !onDigests.includes(id)),
  );
}

/** Returns the key manager and the signature algorithm of a MAC: EVP_PKEY-HMAC(7), EVP_SIGNATURE-HMAC(7). */
export function macKeyAlgorithms(spec: MacKeySpec): AlgorithmDefinition[] {
  return [keyManager(spec), signature(spec)];
}

/**
 * Returns the key manager and the key exchange through which `EVP_PKEY_derive` reaches a KDF. The key is empty: the secret
 * comes in the params.
 */
export function kdfKeyAlgorithms(names: readonly string[], schema: Schema): AlgorithmDefinition[] {
  function start(params: Values<Schema>, provider: ProviderContext): KdfCtx {
    const kdf = provider.fetch(Kdf, names[0], params.properties as string | undefined);
    return kdf.newCtx(writeParams(schema, params as Answers));
  }
  return [
    defineKeyManager({ names, has: () => true, generate: () => ({}), import: () => ({}), export: () => ({}) }),
    defineKeyExchange({
      names,
      params: schema,
      check: (_key, params, _purpose, provider) => start(params, provider).dispose(),
      derive({ length }, params, provider) {
        const ctx = start(params, provider);
        try {
          const wanted = length ?? ctx.getParams(['size']).size;
          if (wanted !== undefined) return ctx.derive(Number(wanted));
          throw new ProvenderError('ERR_KEY_LENGTH', `${names[0]} must be told how many bytes to derive.`);
        } finally {
          ctx.dispose();
        }
      },
    }),
  ];
}
