// The extensions of x509v3_config(5) whose value does not depend on the certificate.
import { contextTag, der, Tag } from '@provender/asn1';
import { quote } from '@provender/core/provider';
import { encodeBasicConstraints, encodeString } from '@provender/x509/structures';
import {
  badValue,
  baseName,
  encodeBits,
  generalName,
  type Item,
  itemsOf,
  parseCount,
  parseHex,
  parseInteger,
  parseList,
  requireValue,
  sectionOf,
  sectionRdns,
  type ValueScope,
} from './config-values.js';
import { KEY_USAGE_BITS, NETSCAPE_STRINGS, NETSCAPE_TYPE_BITS, REASON_BITS, TLS_FEATURES } from './extension-words.js';

/** Returns the DER of an extension's value. */
type Encoder = (text: string, scope: ValueScope) => Uint8Array;

const VISIBLE_STRING = 0x1a;
const NOTICE_TYPES: Readonly<Record<string, number>> = {
  UTF8: Tag.UTF8_STRING,
  BMP: Tag.BMP_STRING,
  IA5: Tag.IA5_STRING,
  VISIBLE: VISIBLE_STRING,
};

const oidOf = (name: string, { encoding }: ValueScope): Uint8Array => der.oid(encoding.objects.oid(name));
const ia5 = (text: string): Uint8Array => encodeString(text, [Tag.IA5_STRING], 'the text');

/** Returns the last value of each name, and throws for a name that is not listed. */
function settings(items: readonly Item[], names: readonly string[]): (string | undefined)[] {
  const unknown = items.find(({ name }) => !names.includes(name));
  if (unknown) throw badValue(`${quote(unknown.name)} is not one of ${names.join(', ')}`);
  return names.map((name) =>
    items
      .filter((item) => item.name === name)
      .map(requireValue)
      .at(-1),
  );
}

function listOf(member: (item: Item, scope: ValueScope) => Uint8Array): Encoder {
  return (text, scope) => der.sequenceOf(itemsOf(text, scope).map((item) => member(item, scope)));
}

const basicConstraints: Encoder = (text, scope) => {
  const [ca = 'false', length] = settings(itemsOf(text, scope), ['CA', 'pathlen']);
  if (!/^(true|false|yes|no|y|n)$/i.test(ca)) throw badValue(`CA is TRUE or FALSE, not ${quote(ca)}`);
  return encodeBasicConstraints({
    ca: /^[ty]/i.test(ca),
    pathLength: length === undefined ? undefined : parseCount(length),
  });
};

const accessInformation = listOf(({ name, value }, scope) => {
  const [method, type] = name.split(';');
  if (type === undefined) throw badValue(`${quote(name)} is not METHOD;TYPE, such as OCSP;URI`);
  return der.sequence(oidOf(method, scope), generalName({ name: type, value }, scope));
});

const distributionPoints = listOf((item, scope) => {
  if (item.value !== undefined) return der.sequence(der.explicit(0, der.explicit(0, generalName(item, scope))));
  const lines = sectionOf(scope.config, item.name);
  const [full, relative, reasons, issuer] = settings(lines, ['fullname', 'relativename', 'reasons', 'CRLissuer']);
  const names = (text: string) => Buffer.concat(itemsOf(text, scope).map((name) => generalName(name, scope)));
  const [rdn, extra] = relative === undefined ? [] : sectionRdns(relative, scope);
  if (extra || (rdn && full)) throw badValue('a distribution point has a fullname, or a relativename of one part');
  const name = full === undefined ? rdn?.fill(contextTag(1), 0, 1) : der.explicit(0, names(full));
  return der.sequence(
    name && der.explicit(0, name),
    reasons === undefined ? undefined : encodeBits(parseList(reasons), REASON_BITS, contextTag(1, false)),
    issuer === undefined ? undefined : der.explicit(2, names(issuer)),
  );
});

function userNotice(lines: readonly Item[], organizationTag: number): Uint8Array {
  const [text, organization, numbers] = settings(lines, ['explicitText', 'organization', 'noticeNumbers']);
  if ((organization === undefined) !== (numbers === undefined))
    throw badValue('a notice needs organization with noticeNumbers');
  const [, type = 'VISIBLE', words] = /^(?:(UTF8|BMP|IA5|VISIBLE)(?:String|STRING)?:)?(.*)$/s.exec(text ?? '') ?? [];
  return der.sequence(
    organization === undefined
      ? undefined
      : der.sequence(
          encodeString(organization, [organizationTag], 'organization'),
          der.sequenceOf(parseList(numbers as string).map(({ name }) => der.integer(parseInteger(name)))),
        ),
    text === undefined ? undefined : encodeString(words, [NOTICE_TYPES[type]], 'explicitText without UTF8: before it'),
  );
}

function policy(lines: readonly Item[], scope: ValueScope, organizationTag: number): Uint8Array {
  const isQualifier = (line: Item): boolean => /^(CPS|userNotice)$/.test(baseName(line));
  const [identifier] = settings(
    lines.filter((line) => !isQualifier(line)),
    ['policyIdentifier'],
  );
  if (identifier === undefined) throw badValue("a policy's section needs policyIdentifier");
  const qualifiers = lines.filter(isQualifier).map((line) => {
    const value = requireValue(line);
    if (baseName(line) === 'CPS') return der.sequence(der.oid('1.3.6.1.5.5.7.2.1'), ia5(value));
    if (!value.startsWith('@')) throw badValue('userNotice takes @SECTION');
    return der.sequence(
      der.oid('1.3.6.1.5.5.7.2.2'),
      userNotice(sectionOf(scope.config, value.slice(1)), organizationTag),
    );
  });
  return der.sequence(oidOf(identifier, scope), qualifiers.length > 0 ? der.sequenceOf(qualifiers) : undefined);
}

const certificatePolicies: Encoder = (text, scope) => {
  let organizationTag: number = VISIBLE_STRING;
  const policies: Uint8Array[] = [];
  for (const { name, value } of parseList(text)) {
    if (value !== undefined) throw badValue('a policy is an OID or @SECTION');
    if (name === 'ia5org') organizationTag = Tag.IA5_STRING;
    else if (name.startsWith('@'))
      policies.push(policy(sectionOf(scope.config, name.slice(1)), scope, organizationTag));
    else policies.push(der.sequence(oidOf(name, scope)));
  }
  return der.sequenceOf(policies);
};

const nameConstraints: Encoder = (text, scope) => {
  const trees: Uint8Array[][] = [[], []];
  for (const { name, value } of itemsOf(text, scope)) {
    const [, list, type] = /^(permitted|excluded).(.+)$/.exec(name) ?? [];
    if (!list) throw badValue(`${quote(name)} is not permitted;TYPE or excluded;TYPE`);
    trees[list === 'permitted' ? 0 : 1].push(der.sequence(generalName({ name: type, value }, scope, true)));
  }
  return der.sequenceOf(
    trees.map((tree, number) => (tree.length > 0 ? der.explicit(number, Buffer.concat(tree)) : undefined)),
  );
};

const policyConstraints: Encoder = (text, scope) =>
  der.sequenceOf(
    settings(itemsOf(text, scope), ['requireExplicitPolicy', 'inhibitPolicyMapping']).map((count, number) =>
      count === undefined ? undefined : der.integer(parseCount(count)).fill(contextTag(number, false), 0, 1),
    ),
  );

const proxyInformation: Encoder = (text, scope) => {
  const [language, length, policy] = settings(itemsOf(text, scope), ['language', 'pathlen', 'policy']);
  const [, form, contents] = /^(text|hex):(.*)$/s.exec(policy ?? '') ?? [];
  if (language === undefined || (policy && !form))
    throw badValue('it needs a language, and any policy is text:TEXT or hex:HEX');
  const bytes = form ? der.octetString(form === 'hex' ? parseHex(contents) : Buffer.from(contents)) : undefined;
  return der.sequence(
    length === undefined ? undefined : der.integer(parseCount(length)),
    der.sequence(oidOf(language, scope), bytes),
  );
};

const ENCODERS: Readonly<Record<string, Encoder>> = {
  basicConstraints,
  keyUsage: (text, scope) => encodeBits(itemsOf(text, scope), KEY_USAGE_BITS),
  nsCertType: (text, scope) => encodeBits(itemsOf(text, scope), NETSCAPE_TYPE_BITS),
  extendedKeyUsage: listOf(({ name, value }, scope) => oidOf(value ?? name, scope)),
  authorityInfoAccess: accessInformation,
  subjectInfoAccess: accessInformation,
  crlDistributionPoints: distributionPoints,
  freshestCRL: distributionPoints,
  certificatePolicies,
  policyMappings: listOf((item, scope) => der.sequence(oidOf(item.name, scope), oidOf(requireValue(item), scope))),
  policyConstraints,
  inhibitAnyPolicy: (text) => der.integer(parseCount(text)),
  nameConstraints,
  tlsfeature: listOf(({ name, value = name }) =>
    der.integer(
      parseCount(Object.keys(TLS_FEATURES).find((number) => TLS_FEATURES[number] === value.toLowerCase()) ?? value),
    ),
  ),
  proxyCertInfo: proxyInformation,
  noCheck: () => der.nullValue(),
  noRevAvail: () => der.nullValue(),
  ct_precert_poison: () => der.nullValue(),
};

/** Returns the DER of the value of the extension with this short name. */
export function encodeExtensionValue(name: string, text: string, scope: ValueScope): Uint8Array {
  if (Object.hasOwn(ENCODERS, name)) return ENCODERS[name](text, scope);
  if (NETSCAPE_STRINGS.test(name)) return ia5(text);
  throw badValue(
    'no extension of this name can be written as text. Check the spelling, or give an OID and DER: or ASN1:',
  );
}
