import { der, readSequence } from '@provender/asn1';
import { LibCtx, Select } from '@provender/core';
import { defineDecoder, defineEncoder, defineKeyManager, defineProvider, param } from '@provender/core/provider';
import { OSSL_provider_init as defaultInit } from '@provender/provider-default';
import { OSSL_provider_init as encoderInit } from '@provender/provider-encoder';
import { fromHex, toHex, utf8 } from '../../../tools/src/testing/data.js';

export const TOY_OID = '1.3.6.1.4.1.32473.1';
export const text = (bytes) => new TextDecoder().decode(bytes);

/** A context with our two providers, and a third that has the given algorithms. */
export function contextWith(...algorithms) {
  const libctx = new LibCtx();
  const toy = defineProvider({ name: 'toy', algorithms });
  for (const [name, init] of Object.entries({ default: defaultInit, encoder: encoderInit, toy })) {
    libctx.addBuiltin(name, init).loadSync(name);
  }
  return libctx;
}

/** A key type whose public half is its secret, reversed. */
export const toyKeySpec = {
  names: ['TOY', TOY_OID],
  keyParams: { priv: param.bytes(), pub: param.bytes() },
  has: (key, selection) => !(selection & Select.privateKey) || key.priv !== undefined,
  import: ({ priv, pub }) => ({ priv, pub: pub ?? priv.toReversed() }),
  export: (key, selection) => ({ pub: key.pub, priv: selection & Select.privateKey ? key.priv : undefined }),
};

const algorithmId = () => der.sequence(der.oid(TOY_OID));

export const toyKeyType = [
  defineKeyManager(toyKeySpec),
  defineEncoder({
    names: ['TOY'],
    output: 'DER',
    structure: 'PrivateKeyInfo',
    parts: ['private'],
    encodeKey: ({ priv }) => der.sequence(der.integer(0), algorithmId(), der.octetString(priv)),
  }),
  defineEncoder({
    names: ['TOY'],
    output: 'DER',
    structure: 'type-specific',
    parts: ['private'],
    encodeOwnKey: ({ priv }) => der.sequence(der.octetString(priv)),
  }),
  defineDecoder({
    names: ['TOY', TOY_OID],
    input: 'DER',
    structure: 'PrivateKeyInfo',
    decode({ data, dataType }) {
      if (!dataType) return undefined;
      const fields = readSequence(data);
      fields.number();
      fields.sequence();
      return { kind: 'key', dataType: TOY_OID, part: 'private', params: { priv: fields.octetString() } };
    },
  }),
  defineDecoder({
    names: ['TOY'],
    input: 'DER',
    structure: 'type-specific',
    decode: ({ data, dataType }) =>
      dataType && { kind: 'key', dataType, part: 'private', params: { priv: readSequence(data).octetString() } },
  }),
];

/** An output type that wraps any DER. */
export const hexFormat = [
  defineEncoder({
    names: ['DER'],
    output: 'HEX',
    params: { upper: param.flag() },
    encodeData: ({ data }, { params }) => utf8(`hex:${params.upper ? toHex(data).toUpperCase() : toHex(data)}`),
  }),
  defineDecoder({
    names: ['DER'],
    input: 'HEX',
    decode: ({ data }) =>
      text(data).startsWith('hex:') ? { kind: 'data', data: fromHex(text(data).slice(4)) } : undefined,
  }),
];

/** A format whose decoder does whatever a test needs before it gives a toy key. */
export function scripted(script, more = {}) {
  return defineDecoder({
    names: ['TOY'],
    input: 'script',
    ...more,
    decode({ data }, session, ctx) {
      if (text(data) !== '!script') return undefined;
      const key = { kind: 'key', dataType: 'TOY', part: 'private', params: { priv: Uint8Array.of(1, 2) } };
      return script(session, key, ctx) ?? key;
    },
  });
}
