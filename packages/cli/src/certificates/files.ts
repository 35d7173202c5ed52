// Reading and writing the certificates, requests and config files of `req` and `x509`.
import { writePem } from '@provender/asn1';
import { type Config, LibCtx, ProvenderError, parseConfig } from '@provender/core';
import { quote } from '@provender/core/provider';
import type { CertificateFields, RequestFields, Signed } from '@provender/x509';
import { decodeCertificate, decodeRequest, findFirst, Parser } from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import type { Password } from '../invocation/passwords.js';
import type { Output } from '../io/output.js';
import { isUri, storeOpener } from '../keys/load.js';

const sourceName = (from = '-'): string => (from === '-' ? 'standard input' : quote(from));

/** Loads the first certificate of a file or URI, in any format that a store reads. */
export async function loadCertificate(
  invocation: Invocation,
  from: string | undefined,
  password: Password,
): Promise<CertificateFields> {
  const parser = new Parser(await invocation.context());
  const open = await storeOpener(invocation, { from, password });
  try {
    for await (const entry of await open('certificate')) {
      if (entry.kind === 'certificate') return decodeCertificate(entry.der, parser);
    }
  } catch (error) {
    if ((error as ProvenderError).code !== 'ERR_FORMAT_UNKNOWN') throw error;
  }
  if (isUri(invocation, from)) throw new ProvenderError('ERR_FORMAT_UNKNOWN', 'the URI leads to no certificate.');
  // This throws the error that says what the file has instead.
  return decodeCertificate(
    findFirst(await invocation.readAll(from), 'certificate', parser, sourceName(from)).der,
    parser,
  );
}

export async function loadRequest(invocation: Invocation, from: string | undefined): Promise<RequestFields> {
  const parser = new Parser(await invocation.context());
  return decodeRequest(findFirst(await invocation.readAll(from), 'request', parser, sourceName(from)).der, parser);
}

/** Parses a config file. It needs no context, since the file may be what sets the context up. */
export async function readConfig(invocation: Invocation, path: string): Promise<Config> {
  const bytes = invocation.secret(await invocation.input(path).rest(invocation.own(new LibCtx()).limits.fileSize));
  return parseConfig(bytes, { fileName: path, environment: invocation.io.env, onWarning: invocation.warn });
}

/** Writes a certificate or request in the format of `-outform`. */
export function writeSigned(
  { args }: Invocation,
  output: Output,
  { kind, der }: Pick<Signed, 'kind' | 'der'>,
): Promise<void> {
  const label = kind === 'certificate' ? 'CERTIFICATE' : `${args.has('newhdr') ? 'NEW ' : ''}CERTIFICATE REQUEST`;
  return output.write(args.text('outform') === 'DER' ? der : writePem(label, der));
}
