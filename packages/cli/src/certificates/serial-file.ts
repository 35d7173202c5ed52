import { existsSync } from 'node:fs';
import { ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { randomSerialNumber } from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { FileOutput, outputIdentity } from '../io/output.js';
import { isUri } from '../keys/load.js';
import { integerHex } from './values.js';

/** A CA's next serial number, and a function that records that it has been used. */
export interface NextSerial {
  readonly serialNumber: bigint;
  save(): Promise<void>;
}

/**
 * Returns the number after the one in the file of `-CAserial`, by default the CA's file with the ending `.srl`. With no
 * such file the number is random, and only `-CAcreateserial` starts one.
 */
export async function nextSerial(invocation: Invocation): Promise<NextSerial> {
  const { args, io } = invocation;
  const authority = args.text('CA') as string;
  const name = args.text('CAserial') ?? `${authority.replace(/\.[^./\\]*$/, '')}.srl`;
  const hasPlace = args.has('CAserial') || !(isUri(invocation, authority) || /^(-$|\/dev\/|\/proc\/)/.test(authority));
  const exists = hasPlace && existsSync(invocation.path(name));
  if (!exists && args.has('CAserial') && !args.has('CAcreateserial')) {
    throw new ProvenderError('ERR_IO', `there is no serial file ${quote(name)}. Add -CAcreateserial to start one.`);
  }
  if (!hasPlace) await invocation.warnIgnored(['CAcreateserial'], 'without -CAserial, since -CA is not a regular file');
  const isKept = exists || (hasPlace && args.has('CAcreateserial'));
  const identity = isKept && args.has('out') && outputIdentity(invocation.path(name));
  if (identity && identity === outputIdentity(invocation.path(args.text('out') as string)))
    throw usageError(`-out would overwrite the serial file ${quote(name)}. Name another file.`);
  let serialNumber = randomSerialNumber(await invocation.context());
  if (exists) {
    const [line] = (await invocation.readAll(name)).toString('latin1').split(/\r?\n/, 1);
    if (!/^([\da-f]{2})+$/i.test(line)) {
      throw new ProvenderError('ERR_FORMAT_INVALID', `${quote(name)} must hold an even number of hexadecimal digits.`);
    }
    serialNumber = BigInt(`0x${line}`) + 1n;
  }
  async function save(): Promise<void> {
    if (!isKept) return;
    const output = invocation.own(new FileOutput(quote(name), invocation.path(name), false, io.onInterrupt));
    await output.write(`${integerHex(serialNumber)}\n`);
    await output.commit();
  }
  return { serialNumber, save };
}
