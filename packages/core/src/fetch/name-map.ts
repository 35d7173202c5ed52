/** Names that mean one algorithm, in any letter case: `OSSL_NAMEMAP`. Lists that share a name become one group. */
export class NameMap {
  readonly #groups = new Map<string, Set<string>>();

  add(names: readonly string[]): void {
    const folded = names.map((name) => name.toLowerCase());
    let group: Set<string> | undefined;
    for (const name of folded) group ??= this.#groups.get(name);
    group ??= new Set();
    for (const name of folded) {
      const other = this.#groups.get(name);
      if (other === group) continue;
      for (const alias of other ?? [name]) {
        group.add(alias);
        this.#groups.set(alias, group);
      }
    }
  }

  /** All the names of an algorithm, in lower case. Equal names give the same object. */
  group(name: string): ReadonlySet<string> | undefined {
    return this.#groups.get(name.toLowerCase());
  }
}
