import { defineDecoder, defineEncoder, defineProvider, ProvenderError } from '@provender/core/provider';

// The format LINE holds a raw key as one line of text: `keyline:ED25519:public:` and 64 hex digits.
const types = ['ED25519', 'X25519'];
const paramOf = { private: 'priv', public: 'pub' };

const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
const fromHex = (digits) => Uint8Array.from(digits.match(/../g), (pair) => Number.parseInt(pair, 16));

const encoder = (type) =>
  defineEncoder({
    names: [type],
    output: 'LINE',
    parts: ['private', 'public'],
    encodeKey: (key, { part }) => new TextEncoder().encode(`keyline:${type}:${part}:${toHex(key[paramOf[part]])}\n`),
  });

const decoder = (type) =>
  defineDecoder({
    names: [type],
    input: 'LINE',
    decode({ data }) {
      const prefix = `keyline:${type}:`;
      const text = new TextDecoder().decode(data);
      if (!text.startsWith(prefix)) return undefined;
      const [, part, digits] = /^(private|public):([\da-f]{64})\s*$/.exec(text.slice(prefix.length)) ?? [];
      if (!part) throw new ProvenderError('ERR_FORMAT_INVALID', 'a key line must end in its part and 64 hex digits.');
      return { kind: 'key', dataType: type, part, params: { [paramOf[part]]: fromHex(digits) } };
    },
  });

export const OSSL_provider_init = defineProvider({
  name: 'keyline',
  algorithms: [...types.map(encoder), ...types.map(decoder)],
});
