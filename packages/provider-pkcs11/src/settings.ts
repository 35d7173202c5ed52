import { realpathSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProvenderError, type ProviderContext, wipe } from '@provender/core/provider';
import type { TokenUri } from './uri.js';

/** A bare name is left for the system's loader to find. */
function realPath(path: string): string {
  try {
    return basename(path) === path ? path : realpathSync(path);
  } catch {
    return path;
  }
}

/** RFC 7512, 2.4: a module's name is its file's, in any letter case, without the system's prefix and suffix. */
function hasName(path: string, name: string): boolean {
  const stem = basename(path)
    .toLowerCase()
    .replace(/\.(so(\.\d+)*|dll|dylib)$/, '');
  return stem === name.toLowerCase() || stem === `lib${name.toLowerCase()}`;
}

/** Decodes a PIN, which pkcs11js takes only as a string. One that is not UTF-8 is refused, so it costs no login attempt. */
export function pinText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new ProvenderError('ERR_INVALID_ARGUMENT', 'a PIN must be UTF-8 text.');
  }
}

/** The provider's settings: which modules it may load, and where the PIN is. */
export class Settings {
  /** A URI that names the token for new keys. */
  readonly defaultUri: string;
  readonly #provider: ProviderContext;
  readonly #module: string | undefined;
  readonly #allowed: readonly string[];
  readonly #pin: string | undefined;
  readonly #pinSource: string | undefined;

  constructor(provider: ProviderContext) {
    const { config } = provider;
    const text = (name: string): string | undefined => {
      const value = config[name];
      return typeof value === 'object' ? pinText(value) : value?.toString();
    };
    this.#provider = provider;
    // The names that begin with "pkcs11-" are those of OpenSSL's usual PKCS#11 provider, so that its files work.
    const theirPin = text('pkcs11-module-token-pin');
    this.#module = text('module-path') || text('pkcs11-module-path') || process.env.PKCS11_PROVIDER_MODULE || undefined;
    this.#allowed = text('allowed-modules')?.split(delimiter).filter(Boolean) ?? [];
    this.#pin = text('pin') ?? (theirPin?.startsWith('file:') ? undefined : theirPin);
    this.#pinSource = text('pin-source') ?? theirPin;
    this.defaultUri = text('default-token') ?? 'pkcs11:';
  }

  /** Loading a library runs its code, so a URI only chooses among those that the application has named. */
  moduleFor({ modulePath, moduleName }: TokenUri): string {
    const named = [this.#module, ...this.#allowed].filter((path) => path !== undefined);
    if (modulePath !== undefined && !isAbsolute(modulePath)) {
      throw new ProvenderError('ERR_URI_INVALID', 'the "module-path" of a pkcs11: URI must be absolute.');
    }
    const wanted = modulePath && realPath(modulePath);
    const chosen = named.find(
      (path) =>
        (!wanted || wanted === realPath(path) || wanted === realPath(dirname(path))) &&
        (moduleName === undefined || hasName(path, moduleName)),
    );
    if (chosen) return realPath(chosen);
    const where = 'the provider\'s setting "module-path" or the variable PKCS11_PROVIDER_MODULE';
    if (modulePath === undefined && moduleName === undefined) {
      throw new ProvenderError('ERR_MODULE_UNAVAILABLE', `no PKCS#11 module is set. Give its path in ${where}.`);
    }
    const message = `this URI names a PKCS#11 module that the application has not. If you trust it, put it in ${where}, or in the setting "allowed-modules".`;
    throw new ProvenderError('ERR_MODULE_NOT_ALLOWED', message);
  }

  hasPin(uri: TokenUri): boolean {
    return (uri.pinValue ?? uri.pinSource ?? this.#pin ?? this.#pinSource) !== undefined;
  }

  /** Returns the URI's PIN, or else the configured one. */
  pinFor({ pinValue, pinSource }: TokenUri): string | undefined {
    if (pinValue) return pinText(pinValue);
    if (pinSource !== undefined) return this.#readPin(pinSource);
    return this.#pin ?? (this.#pinSource === undefined ? undefined : this.#readPin(this.#pinSource));
  }

  #readPin(source: string): string {
    const { core } = this.#provider;
    if (source.startsWith('|'))
      throw new ProvenderError('ERR_UNSUPPORTED', '"pin-source" must name a file: commands are never run.');
    let bytes: Uint8Array;
    try {
      const bio = core.bioNewFile(source.startsWith('file://') ? fileURLToPath(source) : source.replace(/^file:/, ''));
      bytes = core.bioReadEx(bio, 1024);
      core.bioFree(bio);
    } catch {
      // The reason would quote the path, which is the PIN when the two attributes have been confused.
      throw new ProvenderError(
        'ERR_IO',
        'cannot read the file that "pin-source" names. Check its path and permissions.',
      );
    }
    try {
      return pinText(bytes).split(/\r?\n/)[0];
    } finally {
      wipe(bytes);
    }
  }
}
