/**
 * Names the results of local operators. The form calls them all alike, though an operator gives a
 * different function for each argument: one of test functions gets a tilde, and repeats a number.
 */
import type { Definition, Definitions } from "../../check/plan/definition.ts";
import type { Field } from "../../symbolic/field.ts";
import { type Notation, text } from "../../symbolic/notation.ts";
import { nameLatex } from "./symbols.ts";

/** The field that a notation is, whether as a value or as a local operator's test function. */
export function fieldOf(notation: Notation): Field | undefined {
  if (notation.kind === "field") return notation.field;
  return notation.kind === "text" ? notation.testOf : undefined;
}

export class LocalNames {
  /** Those that have been printed, and so want their equations shown. */
  readonly met = new Map<Definition, string>();
  /** What stands for the change in each, in a Jacobian. */
  readonly directions = new Map<Field, Notation>();
  /** The one whose equations are being printed. */
  current: Definition | undefined;
  private readonly definitions: Definitions;
  private readonly changes = new Map<Notation, Definition>();

  constructor(definitions: Definitions) {
    this.definitions = definitions;
    for (const [field, definition] of definitions) {
      const change = text(`δ${field.description.label}`);
      this.directions.set(field, change);
      this.changes.set(change, definition);
    }
  }

  /** Undefined for anything but a local, or the change in one. */
  latex(notation: Notation): string | undefined {
    const changed = this.changes.get(notation);
    if (changed !== undefined) return `\\delta ${this.nameOf(changed)}`;
    const field = fieldOf(notation);
    if (field?.description.role !== "derived") return undefined;
    // A local's own equations were written before its field was settled.
    const definition = this.definitions.get(field) ?? this.current;
    return definition && this.nameOf(definition);
  }

  private nameOf(definition: Definition): string {
    const known = this.met.get(definition);
    if (known !== undefined) return known;
    const { label } = definition.field.description;
    const alike = [...this.met.keys()].filter(
      ({ kind, field }) => kind === definition.kind && field.description.label === label,
    );
    const base = nameLatex(label);
    const marked = definition.kind === "adjoint" ? `\\widetilde{${base}}` : base;
    const name = alike.length === 0 ? marked : `{${marked}^{(${alike.length + 1})}}`;
    this.met.set(definition, name);
    return name;
  }
}
