/** Finds a reference's routines, calls them, and checks what they return. */
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { range } from "../basis/geometry.ts";
import type { Cell, Routines } from "./contract.ts";

export type EntityKind = "cell" | "boundary" | "interior";
export type Quantity = "residual" | "jacobian";
/** `[row][column]`; a residual has one column. */
export type Dense = number[][];

export const ROUTINE_NAMES: Readonly<Record<EntityKind, Record<Quantity, keyof Routines>>> = {
  cell: { residual: "residual", jacobian: "jacobian" },
  boundary: { residual: "boundaryResidual", jacobian: "boundaryJacobian" },
  interior: { residual: "interiorResidual", jacobian: "interiorJacobian" },
};
export const ENTITY_KINDS: readonly EntityKind[] = ["cell", "boundary", "interior"];
export const QUANTITIES: readonly Quantity[] = ["residual", "jacobian"];

export interface Routine {
  readonly name: string;
  readonly kind: EntityKind;
  readonly quantity: Quantity;
  call(input: Cell, size: number): Dense;
}

function listOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return Array.from(value);
  const isList = typeof value === "object" && value !== null && "length" in value;
  return isList && typeof value.length === "number" ? Array.from(Object.values(value)) : undefined;
}

function describeResult(result: unknown): string {
  const items = listOf(result);
  if (items === undefined) return result instanceof Promise ? "a promise" : String(result);
  const lengths = [...new Set(items.flatMap((item) => listOf(item)?.length ?? []))];
  if (lengths.length > 0) return `${items.length} rows of ${lengths.join(" or ")} entries`;
  const odd = items.findIndex((item) => typeof item !== "number");
  return `${items.length} entries${odd < 0 ? "" : `, of which entry ${odd} is not a number`}`;
}

function toDense(name: string, result: unknown, rows: number, columns: number): Dense {
  const items = listOf(result) ?? [];
  const isNested = items.length === rows && items.every((row) => listOf(row)?.length === columns);
  const entries = isNested ? items.flatMap((row) => listOf(row)) : items;
  if (entries.length === rows * columns && entries.every((entry) => typeof entry === "number")) {
    return range(rows).map((row) => entries.slice(row * columns, (row + 1) * columns));
  }
  const wanted = columns === 1 ? `${rows} numbers` : `${rows} rows of ${columns} numbers`;
  throw new InputError(
    `the reference's \`${name}\` must return ${wanted}, but gave ${describeResult(result)}; ` +
      "--scaffold lists the basis functions",
  );
}

function routineOf(reference: Routines, kind: EntityKind, quantity: Quantity): Routine[] {
  const name = ROUTINE_NAMES[kind][quantity];
  const written: unknown = name in reference ? reference[name] : undefined;
  if (written === undefined) return [];
  if (typeof written !== "function") {
    throw new InputError(`the reference's \`${name}\` must be a function, not ${typeof written}`);
  }
  const attempt = (input: Cell): unknown => {
    try {
      return written.call(reference, structuredClone(input));
    } catch (error) {
      throw new InputError(`the reference's \`${name}\` threw ${String(error)}`);
    }
  };
  const call = (input: Cell, size: number): Dense =>
    toDense(name, attempt(input), size, quantity === "residual" ? 1 : size);
  return [{ name, kind, quantity, call }];
}

/** A module's default export may hold the routines, or be one of them. */
function withDefault(reference: Routines): Routines {
  const usual = "default" in reference ? reference.default : undefined;
  if (typeof usual === "function") return { [usual.name]: usual, ...reference };
  return typeof usual === "object" ? { ...usual, ...reference } : reference;
}

export function routinesOf(exported: Routines): Routine[] {
  const reference = withDefault(exported);
  const routines = ENTITY_KINDS.flatMap((kind) =>
    QUANTITIES.flatMap((quantity) => routineOf(reference, kind, quantity)),
  );
  if (routines.length > 0) return routines;
  const names = Object.values(ROUTINE_NAMES).flatMap((pair) => Object.values(pair));
  const hint = Object.keys(reference)
    .map((key) => didYouMean(key, names))
    .find(Boolean);
  throw new InputError(
    `the reference exports none of ${names.join(", ")}${hint ?? "; --scaffold writes a skeleton"}`,
  );
}
