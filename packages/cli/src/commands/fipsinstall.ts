import { type Hooks, loadConfig, makeParam, ProvenderError, paramsFromText, paramToBytes } from '@provender/core';
import { quote } from '@provender/core/provider';
import { usageError } from '../io/failure.js';
import { printable } from '../io/text.js';
import type { Session } from '../session/session.js';
import { checkFlags } from '../table/fipsinstall.js';

const SUPPORTED_MAC = 'the module checks itself with HMAC and SHA256 only.';

/** The package is optional, so that a program that must not have the module need not install it. */
function installer(): Promise<typeof import('@provender/provider-fips/install')> {
  return import('@provender/provider-fips/install').catch((cause) => {
    throw new ProvenderError('ERR_PROVIDER_NOT_FOUND', 'install @provender/provider-fips first.', { cause });
  });
}

async function modulePath(session: Session): Promise<string | undefined> {
  const given = session.args.text('module');
  return given === undefined ? (await session.emptyContext().load('fips')).modulePath : session.path(given);
}

function macKey({ args }: Session): Uint8Array | undefined {
  if (!/^hmac$/i.test(args.text('mac_name') ?? 'HMAC')) throw usageError(SUPPORTED_MAC);
  const params = paramsFromText(
    [makeParam('key', new Uint8Array(0)), makeParam('digest', '')],
    args.all('macopt'),
    "the module's MAC",
  );
  if (params.some(({ key, data }) => key === 'digest' && !/^sha(2?-)?256$/i.test(data as string)))
    throw usageError(SUPPORTED_MAC);
  const key = params.findLast((param) => param.key === 'key');
  return key && paramToBytes(key);
}

function selfTestHook({ args }: Session, log: string[]): Hooks['selfTest'] {
  const corrupts = args.has('corrupt_desc', 'corrupt_type');
  return ({ phase, type, name }) => {
    const isTarget =
      corrupts && (args.text('corrupt_desc') ?? name) === name && (args.text('corrupt_type') ?? type) === type;
    if ((phase === 'Pass' || phase === 'Fail') && (corrupts || !args.has('noout'))) {
      log.push(printable(`${name} : (${type}) : ${isTarget ? 'Corrupt ' : ''}${phase}`));
    }
    return !(phase === 'Corrupt' && isTarget);
  };
}

async function checkConfig(session: Session, path: string): Promise<void> {
  const name = session.args.text('provider_name') ?? 'fips';
  const libctx = session.emptyContext();
  await loadConfig(libctx, session.path(path), { environment: session.surroundings.env, onWarning: session.warn });
  const provider = libctx.findProvider(name);
  if (!provider)
    throw new ProvenderError('ERR_CONFIG_INVALID', `${quote(path)} does not activate the provider ${quote(name)}.`);
  provider.selfTest();
}

async function install(session: Session, log: string[]): Promise<void> {
  const { args } = session;
  const { installModule, verifyInstall } = await installer();
  const options = {
    module: await modulePath(session),
    section: args.text('section_name'),
    selfTest: selfTestHook(session, log),
  };
  const key = macKey(session);
  if (args.has('verify')) return void (await verifyInstall(await session.readAll(args.text('in')), options));
  const checks = Object.fromEntries(
    checkFlags.filter(([flag]) => args.has(flag)).map(([, check, isOn]) => [check, isOn]),
  );
  const { text } = await installModule({ ...options, pedantic: args.has('pedantic'), checks, macKey: key });
  await session.output().write(text);
}

export async function fipsinstall(session: Session): Promise<number> {
  const { args } = session;
  if (args.has('verify') !== args.has('in')) throw usageError('-verify and -in FILE go together.');
  const config = args.text('config');
  const action = config !== undefined ? 'CONFIG' : args.has('verify') ? 'VERIFY' : 'INSTALL';
  const log: string[] = [];
  let failure: unknown;
  await (config === undefined ? install(session, log) : checkConfig(session, config)).catch((error) => {
    failure = error;
  });
  if (!args.has('quiet')) {
    await session.stderr.write(log.map((line) => `${line}\n`).join(''));
    if (failure) await session.report(failure);
    await session.stderr.write(`${action} ${failure ? 'FAILED' : 'PASSED'}\n`);
  }
  return failure ? 1 : 0;
}
