import type { Declared } from './symbols.js';

/** One program's names. */
export class NameTable {
  private readonly byName = new Map<string, Declared[]>();

  add(declared: Declared, name: string | undefined = declared.name): void {
    if (name === undefined) return;
    const others = this.byName.get(name);
    if (others) others.push(declared);
    else this.byName.set(name, [declared]);
  }

  names(): Iterable<string> {
    return this.byName.keys();
  }

  find(name: string, qualifiers: readonly string[] = []): readonly Declared[] {
    const all = this.byName.get(name) ?? [];
    return qualifiers.length === 0 ? all : all.filter((declared) => isQualifiedBy(declared, qualifiers));
  }
}

function container(declared: Declared): Declared | undefined {
  if (declared.kind === 'item') return declared.parent ?? declared.owner;
  return declared.kind === 'condition' ? declared.parent : undefined;
}

function isQualifiedBy(declared: Declared, qualifiers: readonly string[]): boolean {
  let matched = 0;
  for (let link = container(declared); link && matched < qualifiers.length; link = container(link)) {
    if (link.name === qualifiers[matched]) matched++;
  }
  return matched === qualifiers.length;
}

export function isGlobal(declared: Declared): boolean {
  if (declared.kind === 'special-name' || declared.kind === 'constant') return true;
  const outer = container(declared);
  return (declared.kind !== 'condition' && declared.isGlobal) || (outer !== undefined && isGlobal(outer));
}
