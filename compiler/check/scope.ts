import type { Value } from "./values/value.ts";

/** The file that some text comes from. */
export interface Origin {
  readonly file: string;
  /** Its folder, relative to the main file's. */
  readonly folder: string;
}

/** The names of one file, call or comprehension. */
export class Scope {
  readonly values = new Map<string, Value>();
  readonly parent: Scope | undefined;
  readonly origin: Origin;

  constructor(parent: Scope | undefined, origin: Origin) {
    this.parent = parent;
    this.origin = origin;
  }

  child(): Scope {
    return new Scope(this, this.origin);
  }

  lookUp(name: string): Value | undefined {
    return this.values.get(name) ?? this.parent?.lookUp(name);
  }

  visibleNames(): string[] {
    return [...this.values.keys(), ...(this.parent?.visibleNames() ?? [])];
  }
}
