/** An element of index.html. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** A new element. Strings become text nodes, so nothing from a file is ever read as markup. */
export function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Shows an error in an element, or hides the element if there is none. */
export function showProblem(id: string, error: unknown): void {
  byId(id).textContent = error instanceof Error ? error.message : '';
  byId(id).hidden = error === undefined;
}
