/** The leaves of the expression graph. */
import type { Region } from "../../runtime/description.ts";
import type { Field } from "./field.ts";

export type SideName = "+" | "-";
export type SizeName = "cellDiameter" | "cellVolume" | "facetArea" | "facetDiameter";

/** One physical derivative of one component of a field, or of its test function. */
export interface FunctionTerminal {
  readonly kind: "function";
  readonly role: "value" | "test";
  readonly field: Field;
  readonly component: number;
  /** The axes to differentiate along, ascending. */
  readonly axes: readonly number[];
  readonly side?: SideName;
}

export type Terminal =
  | FunctionTerminal
  /** A param, loop variable or computed result: it reaches the kernels at run time. */
  | { readonly kind: "number"; readonly name: string }
  | { readonly kind: "coordinate"; readonly axis: number }
  /** The '-' normal is written as minus the '+' one. */
  | { readonly kind: "normal"; readonly axis: number; readonly side?: "+" }
  | { readonly kind: "size"; readonly size: SizeName; readonly side?: SideName }
  /** One coordinate of a vertex of the cell. */
  | {
      readonly kind: "vertex";
      readonly vertex: number;
      readonly axis: number;
      readonly side?: SideName;
    }
  /** 1 if the facet has this number in its '+' cell, and 0 otherwise. */
  | { readonly kind: "localFacet"; readonly facet: number }
  /** 1 inside the region and 0 outside. */
  | {
      readonly kind: "membership";
      readonly name: string;
      readonly region: Region;
      readonly side?: SideName;
    }
  /** A zero that `variable` adds to a value, for `diff` to differentiate by. */
  | { readonly kind: "marker"; readonly id: number }
  /** Stands for whatever a later pass has registered under this key. */
  | { readonly kind: "lowered"; readonly key: string };

/** Equal for equal terminals, and only for those. */
export function terminalKey(terminal: Terminal): string {
  switch (terminal.kind) {
    case "function": {
      const { role, field, component, axes, side } = terminal;
      return `${role} ${field.name} ${component} ${axes.join("")} ${side ?? ""}`;
    }
    case "number":
      return `number ${terminal.name}`;
    case "coordinate":
      return `coordinate ${terminal.axis}`;
    case "normal":
      return `normal ${terminal.axis} ${terminal.side ?? ""}`;
    case "size":
      return `${terminal.size} ${terminal.side ?? ""}`;
    case "vertex":
      return `vertex ${terminal.vertex} ${terminal.axis} ${terminal.side ?? ""}`;
    case "localFacet":
      return `local facet ${terminal.facet}`;
    case "membership":
      return `in ${terminal.name} ${terminal.side ?? ""}`;
    case "marker":
      return `marker ${terminal.id}`;
    case "lowered":
      return `lowered ${terminal.key}`;
  }
}
