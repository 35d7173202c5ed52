import {
  createSign,
  createVerify,
  type KeyObject,
  type Sign,
  type SignKeyObjectInput,
  sign,
  type Verify,
  verify,
} from 'node:crypto';
import { ProvenderError, type ProviderContext, type SignatureStream } from '@provender/core/provider';
import { chosenHash, type DigestChoice, type PlatformHash } from '../hashes.js';
import { feed, LARGEST_CALL, plain, unsupported } from '../platform.js';

/** Options go with a key only where they are needed: Node.js 24 takes 10 µs to find that an object is no `KeyObject`. */
export type SigningKey = KeyObject | SignKeyObjectInput;

/** The SHA-1, SHA-2 and SHA-3 families. OpenSSL has rules of its own for signing with the others. */
export function signingHash(provider: ProviderContext, { digest = 'SHA256', properties }: DigestChoice): PlatformHash {
  const hash = chosenHash(provider, digest, properties);
  if (!hash.id.startsWith('sha')) throw unsupported('signatures with this digest');
  return hash;
}

function signing(run: () => Uint8Array): Uint8Array {
  try {
    return plain(run());
  } catch (cause) {
    throw new ProvenderError('ERR_DATA_LENGTH', 'cannot sign: the key is too small for this digest and padding.', {
      cause,
    });
  }
}

/** Some runtimes throw for a malformed signature. */
function verifying(run: () => boolean): boolean {
  try {
    return run();
  } catch {
    return false;
  }
}

export function signingStream(id: string, key: SigningKey, purpose: 'sign' | 'verify'): SignatureStream {
  const stream = purpose === 'sign' ? createSign(id) : createVerify(id);
  return {
    update: (bytes) => feed(stream, bytes),
    sign: () => signing(() => (stream as Sign).sign(key)),
    verify: (signature) => verifying(() => (stream as Verify).verify(key, signature)),
  };
}

export function signWhole(id: string | null, key: SigningKey, message: Uint8Array): Uint8Array {
  if (message.length > LARGEST_CALL) throw unsupported('signing over 1 GiB in one piece');
  return signing(() => sign(id, message, key));
}

export function verifyWhole(id: string | null, key: SigningKey, message: Uint8Array, signature: Uint8Array): boolean {
  if (message.length > LARGEST_CALL) throw unsupported('verifying over 1 GiB in one piece');
  return verifying(() => verify(id, message, key, signature));
}
