import { findCurve } from '@provender/asn1';
import { decodeHex, ProvenderError, quote } from '@provender/core/provider';
import { brainpoolCurves } from './constants/brainpool.js';
import { otherCurves } from './constants/other.js';
import { secCurves } from './constants/sec.js';
import type { CurveConstants } from './constants/table.js';
import { x962Curves } from './constants/x962.js';
import { Curve, type Domain, isSameGroup } from './curve.js';

let rows: Map<string, CurveConstants> | undefined;
let built: Map<string, Curve> | undefined;

function allRows(): Map<string, CurveConstants> {
  rows ??= new Map([secCurves, x962Curves, brainpoolCurves, otherCurves].flatMap((table) => Object.entries(table)));
  return rows;
}

function build(name: string, { cofactor = 1n, seed, ...row }: CurveConstants): Curve {
  const [p, a, b, x, y, order] = [row.p, row.a, row.b, row.x, row.y, row.order].map((hex) => BigInt(`0x${hex}`));
  return new Curve({ name, p, a, b, generator: { x, y }, order, cofactor, seed: seed ? decodeHex(seed) : undefined });
}

/** Returns the error for a curve that is not among the prime ones. */
export function missingCurve(problem: string): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `the curve ${problem}. Use P-256 or another provider.`);
}

/** Returns the prime curve with a short name, NIST name or OID, or throws `ERR_UNSUPPORTED`: `EC_GROUP_new_by_curve_name`. */
export function namedCurve(nameOrOid: string): Curve {
  const name = findCurve(nameOrOid)?.name;
  const row = name && allRows().get(name);
  if (!row) throw missingCurve(`${quote(name ?? nameOrOid)} is ${name ? 'binary' : 'unknown'}`);
  built ??= new Map();
  const curve = built.get(name) ?? build(name, row);
  built.set(name, curve);
  return curve;
}

/** The named curve that has these parameters, if any: `EC_GROUP_check_named_curve`. */
export function recogniseCurve(domain: Omit<Domain, 'cofactor'>): Curve | undefined {
  const order = domain.order.toString(16);
  return [...allRows()]
    .filter(([, row]) => row.order === order)
    .map(([name]) => namedCurve(name))
    .find((curve) => isSameGroup(curve.domain, domain));
}
