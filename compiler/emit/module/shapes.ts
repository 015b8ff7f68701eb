/** Tells the runtime's descriptions apart by their members, to give each a type and a good name. */
import type { Place } from "../../../runtime/errors.ts";
import { capitalised } from "../../names.ts";
import type { Sources } from "./sources.ts";

export interface Naming {
  readonly name: string;
  /** Without one, the constant is declared `as const`. */
  readonly type?: string;
  /** It earns a constant of its own even if it is used only once. */
  readonly always?: boolean;
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}

function has<Key extends string>(value: unknown, ...keys: Key[]): value is Record<Key, unknown> {
  return isObject(value) && keys.every((key) => value[key] !== undefined);
}

export function isPlace(value: unknown): value is Place {
  return has(value, "file", "line", "column") && typeof value.line === "number";
}

export function isElement(value: unknown): value is { family: string; degree: number } {
  return has(value, "family", "degree") && Object.keys(value).length === 2;
}

/** A file that the form reads. */
export function isSource(value: unknown): value is { path: unknown; folder: string } {
  return has(value, "path", "folder") && typeof value.folder === "string";
}

/** "uJacobianCell" without "Cell". */
function withoutDomain(name: unknown): string {
  return String(name).replace(/(Cell|InteriorFacet|Facet|Boundary|CellBoundary)(?=\d*$)/, "");
}

function problemName(groups: unknown): string {
  const own = (Array.isArray(groups) ? groups : []).filter(({ kind }) => kind !== "multiplier");
  const fields: string[] = own.flatMap(({ columns }) => columns).slice(0, 3);
  return `problemFor${fields.map(capitalised).join("")}`;
}

/** `key` is the member that holds the value, which names whatever is not recognised. */
export function namingOf(value: object, key: string, sources: Sources): Naming {
  const place = has(value, "place") && isPlace(value.place) ? value.place : undefined;
  if (has(value, "kind", "of") && typeof value.of === "string") {
    const own = place && sources.nameAt(place);
    const name = own ?? (has(value, "name") ? value.name : value.kind);
    return { name: `${name}Region`, type: "compiled.Region", always: own !== undefined };
  }
  if (has(value, "groups", "jacobian")) {
    return { name: problemName(value.groups), type: "compiled.Problem", always: true };
  }
  if (has(value, "name", "domain", "sides")) {
    return has(value, "degree")
      ? { name: `${withoutDomain(value.name)}Formula`, type: "compiled.Formula" }
      : { name: `${value.name}Integral`, type: "compiled.Integral" };
  }
  if (has(value, "carrier", "cell")) {
    const plain = value.carrier === "cells" && value.cell === "+" && !has(value, "within");
    return { name: plain ? "ownCell" : "side", type: "compiled.Side" };
  }
  if (key === "carrier") return { name: "coarsenedFacets", type: "compiled.Coarsened" };
  if (key === "parts") return { name: "spaceParts", type: "readonly compiled.PartDescription[]" };
  if (key === "domain") return { name: "domain", type: "compiled.Domain" };
  return { name: `shared${capitalised(key)}` };
}
