/** What an expression of the form language evaluates to, at compile time. */

import type {
  Carrier,
  Coarsened,
  MeshDescription,
  MeshSignature,
  PartDescription,
  Region,
  RegionKind,
} from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import type { UnusableGroup } from "../../../runtime/mesh/index.ts";
import type { Form, Measure } from "../../symbolic/form.ts";
import type { Scalar } from "../../symbolic/graph.ts";
import { binary, type Notation, text } from "../../symbolic/notation.ts";
import { describeShape, type Tensor } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";

export interface FreeIndex {
  readonly kind: "index";
  readonly name: string;
}

/** A tensor for each assignment of its free indices, the last running fastest. */
export interface Indexed {
  readonly kind: "indexed";
  readonly indices: readonly FreeIndex[];
  readonly extents: readonly number[];
  readonly entries: readonly Tensor[];
}

export interface SpacePart extends PartDescription {
  readonly carrier: Carrier;
}

export interface SpaceValue {
  readonly kind: "space";
  readonly shape: readonly number[];
  readonly parts: readonly SpacePart[];
}

export interface MeshValue {
  readonly kind: "mesh";
  readonly description: MeshDescription;
  readonly signature: MeshSignature;
  readonly regions: readonly { readonly names: readonly string[]; readonly of: RegionKind }[];
  /** The groups of a mesh file that cannot be regions. */
  readonly unusable?: readonly UnusableGroup[];
}

/** The evaluated arguments of a call. */
export interface Arguments {
  readonly positional: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
  readonly place: Place;
}

export interface Callable {
  readonly kind: "function";
  readonly name: string;
  readonly invoke: (checker: Checker, args: Arguments) => Value;
  /** Whether it acts at run time, as a `def` that solves or reports does. */
  readonly acts?: () => boolean;
}

export type Value = { readonly notation?: Notation } & (
  | Tensor
  | Indexed
  | FreeIndex
  | Form
  | Measure
  | SpaceValue
  | MeshValue
  | Callable
  | { readonly kind: "none" }
  /** A constant, or a comparison. */
  | { readonly kind: "truth"; readonly value: Scalar }
  | { readonly kind: "text"; readonly value: string; readonly param?: string }
  | { readonly kind: "list" | "tuple"; readonly items: readonly Value[] }
  | { readonly kind: "dict"; readonly entries: readonly (readonly [Value, Value])[] }
  | { readonly kind: "measures"; readonly items: readonly Measure[] }
  | { readonly kind: "region"; readonly region: Region; readonly coarsened?: Coarsened }
  | { readonly kind: "steps"; readonly start: Scalar; readonly end: Scalar; readonly size: Scalar }
  | { readonly kind: "bulk"; readonly indicator: Tensor; readonly share: Scalar }
  /** Something that only a dialect knows. `what` describes it in messages. */
  | { readonly kind: "object"; readonly what: string; readonly content: object }
  /** A name whose meaning is worked out each time that it is read. */
  | { readonly kind: "deferred"; readonly read: (checker: Checker, place: Place) => Value }
);

export const NONE: Value = { kind: "none" };

export function list(items: readonly Value[]): Value {
  return { kind: "list", items };
}

export function tuple(items: readonly Value[]): Value {
  return { kind: "tuple", items };
}

export function truth(value: Scalar): Value {
  return { kind: "truth", value };
}

export function deferred(read: (checker: Checker, place: Place) => Value): Value {
  return { kind: "deferred", read };
}

/** What kind of thing a value is, for messages. */
export function describe(value: Value): string {
  switch (value.kind) {
    case "tensor":
      return `a ${describeShape(value.shape)}${value.shape.length > 1 ? " tensor" : ""}`;
    case "indexed":
      return `a value with the free index ${value.indices.map(({ name }) => name).join(", ")}`;
    case "index":
      return "a free index";
    case "none":
      return "None";
    case "truth":
      return "a condition";
    case "text":
      return `the string ${JSON.stringify(value.value)}`;
    case "list":
    case "tuple":
      return `a ${value.kind} of ${value.items.length}`;
    case "measures":
      return "a sum of measures";
    case "function":
      return `the function \`${value.name}\``;
    case "steps":
      return "a range of time steps";
    case "object":
      return value.what;
    case "bulk":
      return "a marking";
    default:
      return `a ${value.kind}`;
  }
}

const valuesByNotation = new WeakMap<Notation, Value>();

/** What a part of a formula stands for, so that `verify` can take a term apart. */
export function valueWrittenAs(notation: Notation): Value | undefined {
  return valuesByNotation.get(notation);
}

export function notationOf(value: Value): Notation {
  const notation = spelling(value);
  if (!valuesByNotation.has(notation)) valuesByNotation.set(notation, value);
  return notation;
}

function spelling(value: Value): Notation {
  if (value.notation !== undefined) return value.notation;
  switch (value.kind) {
    case "list":
    case "tuple":
      return { kind: "list", args: value.items.map(notationOf) };
    case "dict": {
      const args = value.entries.map(([key, item]) =>
        binary(notationOf(key), ":", notationOf(item)),
      );
      return { kind: "list", args, braces: true };
    }
    case "text":
      return text(JSON.stringify(value.value));
    case "index":
    case "function":
      return text(value.name);
    case "measure":
      return text(value.text);
    case "tensor": {
      const [first] = value.components;
      return text(value.shape.length === 0 && first.kind === "constant" ? first.value : "…");
    }
    default:
      return text("…");
  }
}
