import type { ChainLink } from '@provender/core';
import { byId, element, showProblem } from './elements.js';
import { factsOf, headlineOf, type Reading, structureName } from './reading.js';

function showList(id: string, items: (Node | string)[]): void {
  byId(id).replaceChildren(...items.map((item) => element('li', item)));
  byId(`${id}-part`).hidden = items.length === 0;
}

function linkElement({ name, provider, input = '', structure }: ChainLink): HTMLElement {
  const title = input === 'any' ? `Text ${name}` : `${input.toUpperCase()} to ${name}`;
  return element('span', element('b', title), [structureName(structure), provider].filter(Boolean).join(' · '));
}

/** Shows what an input is and how it was read, or empties the panel. */
export function showReading(reading: Reading | undefined): void {
  const facts = reading ? factsOf(reading) : [];
  byId('verdict').textContent = reading ? headlineOf(reading) : 'No key yet';
  showProblem('problem', reading?.error);
  byId('facts').replaceChildren(...facts.flatMap(([label, value]) => [element('dt', label), element('dd', value)]));
  showList('repairs', reading?.report?.repairs.map(({ description }) => description) ?? []);
  showList('chain', reading?.report?.chain.map(linkElement) ?? []);
}
