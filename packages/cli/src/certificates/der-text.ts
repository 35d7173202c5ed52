import { decodeCertificate, Parser } from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import { certificateText, textStyle } from './text.js';

/** Returns the text of a certificate's DER, as `x509 -text -nameopt compat` prints it: `X509_print`. */
export async function textOfDer(invocation: Invocation, der: Uint8Array): Promise<string> {
  const certificate = decodeCertificate(der, new Parser(await invocation.context()));
  return certificateText(invocation, certificate, { ...textStyle(invocation), names: new Set() });
}
