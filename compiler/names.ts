/** Identifiers for generated code, as near to the author's names as TypeScript allows. */

const RESERVED =
  `arguments async await break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw
  true try typeof undefined var void while with yield Infinity NaN Math Float64Array Object
  __proto__ constructor`.split(/\s+/);

export class NamePool {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  /** `wish` itself if it is free, or else with the lowest number that makes it so. */
  claim(wish: string): string {
    const cleaned = wish.replace(/[^\p{ID_Continue}]/gu, "_");
    const stem = /^[\p{ID_Start}_]/u.test(cleaned) ? cleaned : `_${cleaned}`;
    const separator = /\d$/.test(stem) ? "_" : "";
    let count = this.counts.get(stem) ?? 1;
    let name = stem;
    while (this.taken.has(name)) name = `${stem}${separator}${++count}`;
    this.counts.set(stem, count);
    this.taken.add(name);
    return name;
  }
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export const AXIS_NAMES = "xyz";

/** "_xy" for entry (0, 1) of a matrix; digits where there are more entries than axes. */
export function componentSuffix(shape: readonly number[], component: number): string {
  if (shape.length === 0) return "";
  let rest = component;
  const labels = shape.toReversed().map((extent) => {
    const index = rest % extent;
    rest = Math.floor(rest / extent);
    return extent <= AXIS_NAMES.length ? AXIS_NAMES[index] : String(index);
  });
  return `_${labels.reverse().join("")}`;
}
