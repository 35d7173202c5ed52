import { bytesToBigint } from '@provender/asn1';
import { keyTarget, SampleKeys } from '../keys.js';
import { mutateValue } from '../mutations/bytes.js';
import { mangleText, textMutation, textOf } from '../mutations/text.js';
import type { Prepare } from '../target.js';

const mutateText = textMutation('><', [
  ...'< > </ /> <!-- --> <?xml ?> <!DOCTYPE <![CDATA[ &amp; &#13; ds: <P/> <D>AQAB</D> <X> RSAKeyValue ECKeyValue'.split(
    ' ',
  ),
  ...[' a="b"', '<!-- a -->', '\n  '],
]);

function ecKeys(point: Uint8Array): string[] {
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map(bytesToBigint);
  const oid = 'urn:oid:1.2.840.10045.3.1.7';
  return [
    `<ECDSAKeyValue><DomainParameters><NamedCurve URN="${oid}"/></DomainParameters><PublicKey><X Value="${x}"/><Y Value="${y}"/></PublicKey></ECDSAKeyValue>`,
    `<ECKeyValue><NamedCurve URI="${oid}"/><PublicKey>${Buffer.from(point).toString('base64')}</PublicKey></ECKeyValue>`,
  ];
}

/** The XML keys of .NET and of XML Signature. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const points = keys.encoded({ output: 'blob', selection: 'public' }).filter(({ length }) => length === 65);
  const samples = [
    ...keys.encoded({ output: 'XML' }, { output: 'XML', selection: 'public' }).map(textOf),
    ...points.flatMap(ecKeys),
  ];
  return keyTarget((random) => {
    const text = random.pick(samples);
    if (random.oneIn(2)) return mangleText(mutateText(Buffer.from(text), random), random);
    const change = (base64: string): string =>
      Buffer.from(mutateValue(Buffer.from(base64, 'base64'), random)).toString('base64');
    return Buffer.from(text.replace(/(?<=>)[^<]+/g, (value) => (random.oneIn(3) ? change(value) : value)));
  });
};
