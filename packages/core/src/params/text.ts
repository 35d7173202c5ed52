import { decodeHex } from '../bytes/text.js';
import { requireTexts } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { findParam, type Param, ParamType } from './param.js';
import { invalidParam, paramToBigInt } from './read.js';
import { requireDescriptor } from './resolve.js';

/** The older control names of `EVP_PKEY_CTX_ctrl_str`, and the params that they set. */
const controls: ReadonlyMap<string, string> = new Map([
  ['md', 'digest'],
  ['N', 'n'],
  ['digestsize', 'size'],
  ['rsa_padding_mode', 'pad-mode'],
  ['rsa_pss_saltlen', 'saltlen'],
  ['rsa_mgf1_md', 'mgf1-digest'],
  ['rsa_oaep_md', 'digest'],
  ['rsa_oaep_label', 'hexoaep-label'],
  ['rsa_pkcs1_implicit_rejection', 'implicit-rejection'],
  ['rsa_keygen_bits', 'bits'],
  ['rsa_keygen_pubexp', 'e'],
  ['rsa_keygen_primes', 'primes'],
  ['rsa_pss_keygen_md', 'digest'],
  ['rsa_pss_keygen_mgf1_md', 'mgf1-digest'],
  ['rsa_pss_keygen_saltlen', 'saltlen'],
  ['ec_paramgen_curve', 'group'],
  ['ec_param_enc', 'encoding'],
  ['ecdh_cofactor_mode', 'ecdh-cofactor-mode'],
  ['ecdh_kdf_md', 'kdf-digest'],
  ['dsa_paramgen_bits', 'pbits'],
  ['dsa_paramgen_q_bits', 'qbits'],
  ['dsa_paramgen_md', 'digest'],
  ['dh_paramgen_prime_len', 'pbits'],
  ['dh_paramgen_subprime_len', 'qbits'],
  ['dh_paramgen_generator', 'safeprime-generator'],
  ['dh_paramgen_type', 'type'],
  ['dh_param', 'group'],
  ['dh_pad', 'pad'],
]);

/**
 * Advanced: reads `key:value` options, as in `hexkey:00ff` or `rsa_keygen_bits:3072`, into params of the types that the
 * descriptors give: `OSSL_PARAM_allocate_from_text` and `EVP_PKEY_CTX_ctrl_str`.
 */
export function paramsFromText(
  descriptors: readonly Param[],
  options: readonly string[],
  subject = 'this algorithm',
): Param[] {
  return requireTexts(options, 'the options').map((option) => {
    const colon = option.indexOf(':');
    if (colon < 0) throw new ProvenderError('ERR_PARAM_INVALID', 'an option must have the form key:value.');
    const given = option.slice(0, colon);
    const name = findParam(descriptors, given) ? given : (controls.get(given) ?? given);
    const isHex = name.startsWith('hex') && !findParam(descriptors, name);
    return fromText(
      requireDescriptor(descriptors, isHex ? name.slice(3) : name, subject),
      option.slice(colon + 1),
      isHex,
    );
  });
}

function fromText({ key, type }: Param, text: string, isHex: boolean): Param {
  switch (type) {
    case ParamType.integer:
    case ParamType.unsignedInteger: {
      const match = (isHex ? /^(-?)([0-9a-f]+)$/i : /^(-?)(0x[0-9a-f]+|\d+)$/i).exec(text);
      if (!match) throw invalidParam(key, isHex ? 'a hexadecimal number' : 'a decimal or 0x number');
      const size = BigInt(isHex ? `0x${match[2]}` : match[2]);
      const value = paramToBigInt({ key, type, data: match[1] ? -size : size });
      return { key, type, data: Number.isSafeInteger(Number(value)) ? Number(value) : value };
    }
    case ParamType.real:
      if (isHex || !/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) throw invalidParam(key, 'a decimal number');
      return { key, type, data: Number(text) };
    case ParamType.octetString:
    case ParamType.octetPtr:
      return { key, type, data: isHex ? fromHex(key, text) : new TextEncoder().encode(text) };
    default:
      if (isHex) throw invalidParam(key, 'text, not hex');
      return { key, type, data: text };
  }
}

function fromHex(key: string, text: string): Uint8Array {
  const groups = text.split(':');
  const bytes = groups.every((group) => group.length % 2 === 0) && decodeHex(groups.join(''));
  if (!bytes) throw invalidParam(key, 'pairs of hexadecimal digits');
  return bytes;
}
