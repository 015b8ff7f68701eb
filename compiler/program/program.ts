/** A form's statements, as a short program over the runtime's `Simulation`. */
import type {
  Assignment,
  Calculation,
  Formula,
  Integral,
  MeshDescription,
  Output,
  Problem,
  Refinement,
  Spectrum,
} from "../../runtime/description.ts";
import type { Place } from "../../runtime/errors.ts";
import type { Plot } from "../../runtime/plot/plotter.ts";

/** A `name` or `key` is that of a number, unless it is a report's. */
export type Step = { readonly place: Place } & Action;

export type Action =
  | { readonly kind: "mesh"; readonly mesh: MeshDescription }
  | { readonly kind: "assign"; readonly name: string; readonly value: Calculation }
  | { readonly kind: "integrate"; readonly name: string; readonly integrals: readonly Integral[] }
  | { readonly kind: "maximum" | "minimum" | "total"; readonly name: string; readonly of: Formula }
  | {
      readonly kind: "at";
      readonly names: readonly string[];
      readonly of: Formula;
      readonly point: readonly Calculation[];
    }
  | { readonly kind: "dofs"; readonly name: string; readonly fields: readonly string[] }
  | { readonly kind: "tally"; readonly field: string; readonly integrals: readonly Integral[] }
  | { readonly kind: "set"; readonly assignment: Assignment }
  | { readonly kind: "copy"; readonly from: string; readonly to: string }
  | { readonly kind: "solve"; readonly problem: Problem }
  | { readonly kind: "spectrum"; readonly spectrum: Spectrum }
  | { readonly kind: "assert"; readonly condition: Calculation; readonly message: string }
  | { readonly kind: "report"; readonly name: string; readonly value: Calculation }
  | { readonly kind: "save"; readonly output: Output }
  | { readonly kind: "plot"; readonly plot: Plot }
  /** Steps that `last` and `old` add to a loop; often none. */
  | { readonly kind: "memory"; readonly body: readonly Step[] }
  | {
      readonly kind: "if";
      readonly condition: Calculation;
      readonly body: readonly Step[];
      readonly otherwise: readonly Step[];
    }
  | (Loop & {
      readonly kind: "steps";
      readonly start: Calculation;
      readonly end: Calculation;
      readonly size: Calculation;
    })
  | (Loop & { readonly kind: "each"; readonly values: readonly Calculation[] })
  | (Loop & { readonly kind: "iterate"; readonly until: Until })
  | {
      readonly kind: "adapt";
      readonly body: readonly Step[];
      readonly until: Until;
      readonly refinement: Refinement;
    };

interface Loop {
  /** The loop variable, as the form calls it and among the numbers. */
  readonly label: string;
  readonly key: string;
  readonly body: readonly Step[];
}

export interface Until {
  readonly condition: Calculation;
  /** The numbers that the condition compares, which a failure lists for each pass. */
  readonly watched: readonly Calculation[];
  readonly limit: Calculation;
}

/** Whether a program at most checks its params, as that of a file of definitions does. */
export function computesNothing(program: readonly Step[]): boolean {
  return program.every(({ kind }) => kind === "assert");
}
