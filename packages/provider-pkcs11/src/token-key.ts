import { bytesToBigint, findCurve, readAsn1, signatureToDer, Tag } from '@provender/asn1';
import { Key, type LibCtx, type SignatureParams } from '@provender/core';
import { isProvenderError, ProvenderError } from '@provender/core/provider';
import { type Curve, namedCurve } from '@provender/rules/ec';
import type { RsaKeyInfo } from '@provender/rules/rsa';
import { type Handle, KeyType, MechanismType, ObjectClass, template } from './cryptoki.js';
import type { PrivateObject } from './private-object.js';
import type { Session } from './session.js';
import type { Token } from './token.js';
import { formatUri } from './uri.js';

/** Where a key is on a token. An imported public key has no such location. */
interface Location {
  readonly object?: PrivateObject | undefined;
  readonly uri?: string | undefined;
  /** Deletes a temporary key from the token. */
  readonly discard?: (() => void) | undefined;
}

/** This provider's form of a key. */
export class TokenKey {
  /** The public half, held by another provider. Only the curve, if the token has no trace of an EC key's point. */
  readonly publicHalf: Key;
  readonly location: Location;
  #rsa: RsaKeyInfo | undefined;

  constructor(publicHalf: Key, location: Location = {}) {
    this.publicHalf = publicHalf;
    this.location = location;
  }

  /** The private half. Reading it throws `ERR_KEY_INCOMPLETE` if there is none. */
  get object(): PrivateObject {
    if (this.location.object) return this.location.object;
    throw new ProvenderError('ERR_KEY_INCOMPLETE', 'this key has no private part on a token.');
  }

  /** An RSA key's size and public numbers. */
  get rsa(): RsaKeyInfo {
    const { publicHalf } = this;
    this.#rsa ??= { ...publicHalf.export('public'), bits: publicHalf.bits, size: publicHalf.maxSize };
    return this.#rsa;
  }

  /** An EC key's curve. */
  get curve(): Curve {
    return namedCurve(`${this.publicHalf.getParams(['group']).group}`);
  }

  /** Signs a hash with ECDSA. */
  signEcdsa(hash: Uint8Array): Uint8Array {
    const { bits, maxSize } = this.publicHalf;
    // ECDSA uses only the leftmost bits. Some tokens refuse more, and some refuse an empty hash, which stands for zero.
    const input = hash.length > 0 ? hash.subarray(0, Math.ceil(bits / 8)) : Uint8Array.of(0);
    return signatureToDer(this.object.sign({ mechanism: MechanismType.ecdsa }, input, maxSize));
  }

  /** Verifies the signature of a hash with the public half, in the provider that holds that. */
  verify(hash: Uint8Array, signature: Uint8Array, params?: SignatureParams): boolean {
    const ctx = this.publicHalf.newSignatureCtx('verify-digest', params);
    try {
      return ctx.verify(signature, hash);
    } finally {
      ctx.dispose();
    }
  }
}

/** Returns an object's key type, or `undefined` for a type that this provider does not have. */
export function keyTypeOf(session: Session, object: Handle): keyof typeof KeyType | undefined {
  const type = session.readNumber(object, 'keyType');
  return type === KeyType.RSA ? 'RSA' : type === KeyType.EC ? 'EC' : undefined;
}

/** Returns a URI that names one object, and holds no PIN. */
export function uriOf(token: Token, session: Session, object: Handle, type: string): string {
  const [label, id] = [session.read(object, 'label'), session.read(object, 'id')];
  return formatUri({ token: token.label, serial: token.attributes.serial, id, object: label, type });
}

/** Returns the one object of a class that belongs to a private key, by its id and label, or else by its id alone. */
function relatedObject(session: Session, key: Handle, objectClass: number): Handle | undefined {
  const [id, label] = [session.read(key, 'id'), session.read(key, 'label')];
  const both = { id: id ?? new Uint8Array(), label: label ?? new Uint8Array() };
  for (const names of id ? [both, { id }] : [both]) {
    const find = (wanted: number): Handle[] => session.find(template({ ...names, class: wanted }));
    // Where several private keys have the same names, nothing says which of them a public key belongs to.
    const found = find(ObjectClass.private).length === 1 ? find(objectClass) : [];
    if (found.length === 1) return found[0];
  }
  return undefined;
}

function curveOf(session: Session, object: Handle): string {
  const params = session.read(object, 'ecParams');
  const curve = params?.[0] === Tag.OID ? findCurve(readAsn1(params).oid()) : undefined;
  if (!curve) throw new ProvenderError('ERR_UNSUPPORTED', 'this EC key on the token is not on a known named curve.');
  return curve.name;
}

/** PKCS#11 wraps the point in an OCTET STRING, and some tokens do not. Both begin with 4, so both are tried. */
function importPoint(host: LibCtx, group: string, point: Uint8Array): Key {
  try {
    const reader = readAsn1(point);
    const pub = reader.octetString();
    reader.end();
    return Key.import(host, 'EC', { group, pub });
  } catch {
    return Key.import(host, 'EC', { group, pub: point });
  }
}

function fromAttributes(host: LibCtx, session: Session, object: Handle): Key | undefined {
  if (keyTypeOf(session, object) === 'EC') {
    const point = session.read(object, 'ecPoint');
    return point && importPoint(host, curveOf(session, object), point);
  }
  const [n, e] = [session.read(object, 'modulus'), session.read(object, 'publicExponent')];
  return n && e && Key.import(host, 'RSA', { n: bytesToBigint(n), e: bytesToBigint(e) });
}

function fromCertificate(host: LibCtx, session: Session, key: Handle): Key | undefined {
  const certificate = relatedObject(session, key, ObjectClass.cert);
  const bytes = certificate && session.read(certificate, 'value');
  try {
    return bytes && Key.decode(host, bytes, { selection: 'public', type: keyTypeOf(session, key) });
  } catch (error) {
    // The key can sign without it.
    if (isProvenderError(error)) return undefined;
    throw error;
  }
}

/** Returns the public half of a key object, read from the object itself, its public key or its certificate. */
export function publicHalfOf(host: LibCtx, session: Session, object: Handle): Key {
  const type = keyTypeOf(session, object);
  const own = fromAttributes(host, session, object);
  if (own) return own;
  const publicKey = relatedObject(session, object, ObjectClass.public);
  const isSameType = publicKey && keyTypeOf(session, publicKey) === type;
  const found = (isSameType && fromAttributes(host, session, publicKey)) || fromCertificate(host, session, object);
  if (found) return found;
  if (type === 'EC') return Key.import(host, 'EC', { group: curveOf(session, object) }, { selection: 'parameters' });
  throw new ProvenderError('ERR_KEY_INCOMPLETE', "the token does not show this RSA key's modulus and exponent.");
}
