import { type AlgorithmDefinition, type DataObject, defineDecoder, wipe } from '@provender/core/provider';
import { shapeOf } from '../der/shape.js';
import { findCandidates } from './candidates.js';
import { DAMAGE } from './damage.js';
import { decodeText } from './encoding.js';
import { SearchBudget } from './search-budget.js';

/** Returns a text in which nothing was found as UTF-8, since it may be in another provider's format. */
function asUtf8(bytes: Uint8Array): DataObject[] {
  const decoded = decodeText(bytes);
  return decoded ? [{ kind: 'data', data: decoded.encode(decoded.text) }] : [];
}

/**
 * Finds every key in a text and repairs what editors, shells and forms have done to it, ahead of every format. OpenSSL
 * has no counterpart.
 */
export const repairDecoder: AlgorithmDefinition = defineDecoder({
  names: ['repair'],
  input: 'any',
  decode({ data, format, structure }, session) {
    const found = structure ? undefined : findCandidates(data, 0, new SearchBudget());
    if (!found || found.list.length + found.damage.length === 0) return undefined;
    const objects = found.list.length > 0 ? found.list.map(({ object }) => object) : asUtf8(data);
    let isHandedOn = false;
    try {
      if (found.isClean) return undefined;
      const kinds = new Set([...found.damage, ...found.list.flatMap(({ damage }) => damage)]);
      for (const kind of kinds) session.repair(kind, DAMAGE[kind]);
      isHandedOn = true;
    } finally {
      if (!isHandedOn) for (const object of objects) wipe(object.data);
    }
    // PEM that has lost its armour is DER.
    const isPem = format?.toUpperCase() === 'PEM';
    return objects.map((each) => (isPem && shapeOf(each.data) ? { format: 'DER', ...each } : each));
  },
});
