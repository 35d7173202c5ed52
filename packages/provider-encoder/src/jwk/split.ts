import { decodeBase64Url, readAsn1, Tag } from '@provender/asn1';
import { type DataObject, type DecodeSession, isProvenderError, type ProvenderError } from '@provender/core/provider';
import { jwkCurveOf } from '@provender/rules/jwk';
import { publicKeyInfoOf, signedStructureOf } from '../der/certificate.js';
import { ambiguousEntries, failedEntry } from '../entries.js';
import { namesOf } from '../key-types/index.js';
import { toUtf8, without } from '../strings.js';
import { jwkTypes, typeOfJwk } from './key-types.js';
import { Members, malformedJwk } from './members.js';

/** The `keyWork` of finding the type of one key of a set. */
const MEMBER_COST = 1 / 16;
/** The further `keyWork` of a member that cannot be read, for making and keeping its error. */
const FAILURE_COST = 1 / 2;
/** Members that say something about a key, and are no part of it: RFC 7517, 4. */
const DESCRIPTIVE = /^(kty|crv|use|key_ops|alg|kid|ext|x5t|x5t#S256)$/;

/** A member of a set whose type is unknown. */
interface Unknown {
  readonly members: Members;
  readonly error: ProvenderError;
}

const isPrivate = (members: Members): boolean => members.has('d') || members.has('priv');

/** Throws if a JWK's "kty" or "crv" is not that of its certificate's key: RFC 7517, 4.7. */
function checkCertificateType(members: Members, certificate: Uint8Array, maxDepth: number): void {
  const algorithm = readAsn1(publicKeyInfoOf(certificate, maxDepth), { ber: true, maxDepth }).sequence().sequence();
  const oid = algorithm.oid();
  const name = namesOf('RSA-PSS').includes(oid) ? 'RSA' : oid;
  const actual = jwkTypes.find(({ type }) => namesOf(type).includes(name));
  let curve = actual?.selector?.values[0];
  if (actual?.kty === 'EC') {
    curve = algorithm.peek() === Tag.OID ? jwkCurveOf(algorithm.oid()) : undefined;
  }
  const [kty, crv] = [members.text('kty'), members.optionalText('crv')];
  if (kty !== actual?.kty || (crv !== undefined && curve !== undefined && crv !== curve)) {
    throw malformedJwk('its "kty" or "crv" is not that of the certificate in its member "x5c"');
  }
}

/** Returns the first certificate of a JWK that states its key only there: RFC 7517, 4.7. */
function certificateOf(jwk: unknown, members: Members, { libctx }: DecodeSession): DataObject | undefined {
  if (!members.has('x5c') || ['n', 'x', 'y', 'pub', 'd', 'priv', 'k'].some((name) => members.has(name)))
    return undefined;
  const { x5c } = jwk as { x5c: unknown };
  const first: unknown = Array.isArray(x5c) ? x5c[0] : undefined;
  const data = typeof first === 'string' ? decodeBase64Url(without(first, /\s+/g)) : undefined;
  if (!data || signedStructureOf(data)?.kind !== 'certificate') {
    throw malformedJwk('its member "x5c" is not a list of certificates in base64');
  }
  checkCertificateType(members, data, libctx.limits.asn1Depth);
  return { kind: 'data', format: 'certificate', data, description: members.optionalText('kid') };
}

function hasKeyMaterial(jwk: unknown, members: Members): boolean {
  return members.text('kty') !== 'oct' && Object.keys(jwk as object).some((name) => !DESCRIPTIVE.test(name));
}

/** Whether a key on an unknown curve, or of an unknown "kty", may be of the type that the caller named. */
function mayBeOfType({ members }: Unknown, type: string | undefined): boolean {
  if (type === undefined) return true;
  const known = jwkTypes.find((each) => namesOf(each.type).some((name) => name.toLowerCase() === type.toLowerCase()));
  // EC is the only type that has more curves than JWK has names for.
  return known?.kty === 'EC' && members.text('kty') === 'EC';
}

/** RFC 7517, 5 lets a reader skip keys of unknown types, but that must not decide which key is returned. */
function skipUnknown(unknown: readonly Unknown[], hasPrivateKey: boolean, session: DecodeSession): void {
  const { wantedKey, libctx } = session;
  if (!wantedKey) {
    if (session.wantsKeys)
      libctx.warn('WARN_KEY_SKIPPED', `a key of a JWK set is skipped: ${unknown[0].error.message}`);
    return;
  }
  const rival = unknown.find(
    (each) => (isPrivate(each.members) || !hasPrivateKey) && mayBeOfType(each, wantedKey.type),
  );
  if (rival)
    throw ambiguousEntries(`the JWK set has several keys, and one cannot be read: ${rival.error.message.slice(0, -1)}`);
}

/** Returns each key of a document, with its type. `whole` is the document, if that is a single JWK. */
export function splitKeys(
  jwks: readonly unknown[],
  whole: Uint8Array | undefined,
  session: DecodeSession,
): DataObject[] {
  session.spend('keyWork', MEMBER_COST * jwks.length);
  const found: DataObject[] = [];
  const unknown: Unknown[] = [];
  let refusal: ProvenderError | undefined;
  let hasPrivateKey = false;
  for (const jwk of jwks) {
    try {
      const members = new Members(jwk, session);
      const certificate = certificateOf(jwk, members, session);
      const type = certificate ? undefined : typeOfJwk(members);
      if (isProvenderError(type)) {
        session.spend('keyWork', FAILURE_COST);
        refusal ??= type;
        if (hasKeyMaterial(jwk, members)) unknown.push({ members, error: type });
        continue;
      }
      hasPrivateKey ||= isPrivate(members);
      found.push(certificate ?? { kind: 'data', data: whole ?? toUtf8(JSON.stringify(jwk)), dataType: type?.type });
    } catch (error) {
      if (whole || session.wantedKey) throw error;
      found.push(failedEntry('JWK', error));
      session.spend('keyWork', FAILURE_COST);
    }
  }
  if (refusal && found.length === 0) throw refusal;
  if (unknown.length > 0) skipUnknown(unknown, hasPrivateKey, session);
  return found;
}
