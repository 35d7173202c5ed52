// Reading and writing the certificates, requests and config files of `req` and `x509`.
import { writePem } from '@provender/asn1';
import {
  type Config,
  isProvenderError,
  LibCtx,
  ProvenderError,
  parseConfig,
  type Repair,
  Store,
} from '@provender/core';
import { quote } from '@provender/core/provider';
import type { CertificateFields, RequestFields, Signed } from '@provender/x509';
import { decodeCertificate, decodeRequest, findFirst, Parser } from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import type { Password } from '../invocation/passwords.js';
import { readChunks } from '../io/descriptors.js';
import { Input } from '../io/input.js';
import type { Output } from '../io/output.js';
import { isUri, storeOpener } from '../keys/load.js';

const sourceName = (from = '-'): string => (from === '-' ? 'standard input' : quote(from));

/** How much of standard input is read a byte at a time, in search of the end of a certificate. */
const LONGEST_SEARCH = 65_536;
const END_LINE = '-----END CERTIFICATE-----';

/**
 * Reads standard input up to the end of its first PEM certificate, as OpenSSL does. A shell loop can then go through a
 * bundle, and a writer need not close the pipe first.
 */
export async function readOneFromStdin(invocation: Invocation): Promise<Buffer> {
  const { fileSize } = (await invocation.context()).limits;
  const { stdinDescriptor } = invocation.io;
  const whole = invocation.input(undefined);
  const isUnread = stdinDescriptor !== undefined && whole.bytesRead === 0;
  const bytewise = isUnread ? new Input(whole.name, readChunks(stdinDescriptor, 1)) : whole;
  const head = invocation.secret(Buffer.alloc(Math.min(LONGEST_SEARCH, fileSize)));
  let length = 0;
  while (length < head.length) {
    const byte = await bytewise.next(1);
    if (!byte) return head.subarray(0, length);
    head[length++] = byte[0];
    const isEnd = byte[0] === 0x0a && head.toString('latin1', Math.max(0, length - 32), length).includes(END_LINE);
    if (isEnd) return head.subarray(0, length);
  }
  return invocation.secret(Buffer.concat([head, invocation.secret(await whole.rest(fileSize))]));
}

async function openCertificates(
  invocation: Invocation,
  from: string | undefined,
  password: Password,
  file?: Buffer,
): Promise<Store> {
  if (!file) return (await storeOpener(invocation, { from, password }))('certificate');
  const onRepair = ({ description }: Repair) =>
    void invocation.warn(`${sourceName(from)} needed a repair: ${description}`);
  const options = { passphrase: password, query: invocation.query, expect: 'certificate', onRepair } as const;
  return invocation.own(Store.attach(await invocation.context(), file, options));
}

/** Loads the first certificate of a file or URI, in any format that a store reads. `file` is its bytes, if they were read. */
export async function loadCertificate(
  invocation: Invocation,
  from: string | undefined,
  password: Password,
  file?: Buffer,
): Promise<CertificateFields> {
  const parser = new Parser(await invocation.context());
  try {
    for await (const entry of await openCertificates(invocation, from, password, file)) {
      if (entry.kind === 'certificate') return decodeCertificate(entry.der, parser);
    }
  } catch (error) {
    if (!isProvenderError(error, 'ERR_FORMAT_UNKNOWN')) throw error;
  }
  if (isUri(invocation, from)) throw new ProvenderError('ERR_FORMAT_UNKNOWN', 'the URI leads to no certificate.');
  // This throws the error that says what the file has instead.
  return decodeCertificate(
    findFirst(file ?? (await invocation.readAll(from)), 'certificate', parser, sourceName(from)).der,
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
