/**
 * The kernel that solves a local problem on a cell. It puts M G + B u = 0 together from the element
 * matrices of the cell and its facets, and gives −M⁻¹ B: the local's coefficients for each function
 * that reaches the cell. For a local's present values, B is the one column of its load.
 */
import type { Integral, Side } from "../../../runtime/description.ts";
import type { CellShape } from "../../../runtime/element/index.ts";
import { referenceCell } from "../../../runtime/element/index.ts";
import type { KernelInput, OutputBlock, Slot } from "../../../runtime/kernel.ts";
import { groupBy } from "../../group-by.ts";
import { NamePool } from "../../names.ts";
import { elementOn, type Field } from "../../symbolic/field.ts";
import { range } from "../../symbolic/tensor.ts";
import { comment } from "../build.ts";
import type { KernelIr } from "../ir.ts";
import type { KernelJob, LocalProblem } from "../job.ts";
import { KERNEL_WORDS } from "../pull-back/symbols.ts";
import { Algebra, type Piece, transposed, type View, window } from "./algebra.ts";
import { negatedInverse } from "./inverse.ts";
import { type Earlier, entriesOf, keptInput, keptKernel, viewOf } from "./kept.ts";

/** One part's functions on or round the cell. */
interface Stretch {
  readonly slot: Slot;
  readonly key: string;
  readonly size: number;
}

/** One block of one kernel, for the cell or for one of its facets. */
interface Contribution extends Piece {
  readonly equations: Stretch;
  /** Undefined in the load. */
  readonly functions: Stretch | undefined;
  readonly shortRows: boolean | undefined;
  readonly reference: readonly number[] | undefined;
}

/** Equations that determine some parts of the local, and no others. */
interface Component {
  readonly equations: Stretch[];
  readonly unknowns: Stretch[];
}

function reachOf({ carrier, cell }: Side): Slot["reach"] {
  if (carrier === "cells") return cell === "+" ? undefined : "neighbours";
  return carrier === "sides" ? "sides" : "facets";
}

function stretchOf(
  { field, part }: Omit<Slot, "side">,
  reach: Slot["reach"],
  size: number,
): Stretch {
  const slot = { field, part, side: 0, ...(reach && { reach }) };
  return { slot, key: `${field} ${part} ${reach}`, size };
}

function stretchesOf({ name, description }: Field, shape: CellShape): Stretch[] {
  const { facetShape, normals } = referenceCell(shape);
  const onCells = description.carrier === "cells";
  return description.parts
    .map((part, index) => {
      const size = elementOn(part, onCells ? shape : facetShape)?.size ?? 0;
      const slot = { field: name, part: index };
      return onCells
        ? stretchOf(slot, undefined, size)
        : stretchOf(slot, "sides", size * normals.length);
    })
    .filter(({ size }) => size > 0);
}

function contributionsOf(
  { sides }: Integral,
  { kept = [], references }: KernelIr,
  input: KernelInput,
  ofTests: boolean,
): Contribution[] {
  return range(input.count).flatMap((facet) =>
    kept.map((block) => {
      function locate(slot: Slot, size: number): [Stretch, number] {
        const reach = reachOf(sides[slot.side]);
        if (reach === undefined) return [stretchOf(slot, slot.reach, size), 0];
        return [stretchOf(slot, reach, size * input.count), size * facet];
      }
      const view = viewOf(block, input.name, facet * input.width);
      const tested = locate(block.test, block.rows);
      const tried = block.trial && locate(block.trial, block.columns);
      const turned = ofTests && tried !== undefined;
      const [[equations, row], [functions, column] = [undefined, 0]] = turned
        ? [tried, tested]
        : [tested, tried];
      // A block that shares the transposed entries of another has no reference of its own.
      const reference = block.columnStride === 1 ? references?.get(block.offset) : undefined;
      return {
        equations,
        functions,
        row,
        column,
        view: turned ? transposed(view) : view,
        shortRows: turned ? block.shortRows : undefined,
        reference: turned && reference ? transposedEntries(reference, block) : reference,
      };
    }),
  );
}

function transposedEntries(entries: readonly number[], { rows, columns }: OutputBlock): number[] {
  return range(columns).flatMap((column) =>
    range(rows).map((row) => entries[row * columns + column]),
  );
}

function sizeOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((size, stretch) => size + stretch.size, 0);
}

/** Undefined if the stretch is not among them. */
function startOf(stretches: readonly Stretch[], wanted: Stretch | undefined): number | undefined {
  const index = stretches.findIndex(({ key }) => key === wanted?.key);
  return index < 0 ? undefined : sizeOf(stretches.slice(0, index));
}

/** Parts that do not couple, such as a tensor's entries, are far cheaper to solve for apart. */
function componentsOf(whole: Component, contributions: readonly Contribution[]): Component[] {
  const labels = new Map(whole.unknowns.map(({ key }) => [key, key]));
  const unknownsIn = ({ key }: Stretch): string[] =>
    contributions.flatMap(({ equations, functions }) =>
      equations.key === key ? (labels.get(functions?.key ?? "") ?? []) : [],
    );
  for (const equations of whole.equations) {
    const joined = unknownsIn(equations);
    for (const [key, label] of labels) if (joined.includes(label)) labels.set(key, joined[0]);
  }
  const components = groupBy(whole.unknowns, ({ key }) => labels.get(key)).map((unknowns) => ({
    unknowns,
    equations: whole.equations.filter((one) => unknownsIn(one)[0] === labels.get(unknowns[0].key)),
  }));
  const areSquare = components.every((one) => sizeOf(one.equations) === sizeOf(one.unknowns));
  // Otherwise the problem is singular, which the kernel then finds.
  return areSquare ? components : [whole];
}

function solveComponent(
  algebra: Algebra,
  { equations, unknowns }: Component,
  all: readonly Contribution[],
): OutputBlock[] {
  const size = sizeOf(unknowns);
  const own = all.flatMap((one) => {
    const start = startOf(equations, one.equations);
    return start === undefined ? [] : [{ ...one, row: start + one.row }];
  });
  const square = own.flatMap((one) => {
    const start = startOf(unknowns, one.functions);
    return start === undefined ? [] : [{ ...one, column: start + one.column }];
  });
  const given = own.filter((one) => startOf(unknowns, one.functions) === undefined);
  const matrix = algebra.assemble({ rows: size, columns: size }, square, "matrix");
  const reference = matrix === square[0]?.view ? square[0].reference : undefined;
  const inverse = negatedInverse(algebra, matrix, reference);
  return groupBy(given, ({ functions }) => functions?.key).flatMap((pieces) => {
    const [{ functions, shortRows }] = pieces;
    const columns = functions?.size ?? 1;
    const solution = algebra.sum([
      [inverse, algebra.assemble({ rows: size, columns }, pieces, "given")],
    ]);
    return unknowns.map((unknown) => {
      const corner = { row: startOf(unknowns, unknown) ?? 0, column: 0 };
      const view: View = window(solution, corner, { rows: unknown.size, columns });
      return {
        test: unknown.slot,
        ...(functions && { trial: functions.slot }),
        ...entriesOf(view),
        ...(shortRows && { shortRows }),
      };
    });
  });
}

export function lowerLocal(
  job: KernelJob,
  { field, tests, ofTests }: LocalProblem,
  shape: CellShape,
  earlier: Earlier,
): KernelIr {
  const names = new NamePool(KERNEL_WORDS);
  const inputs: KernelInput[] = [];
  const contributions = (job.integral.uses ?? []).flatMap((integral) => {
    const ir = keptKernel(earlier, integral.name);
    if (ir.layout.outputSize === 0) return [];
    const input = keptInput(ir, 0, names);
    inputs.push(input);
    return contributionsOf(integral, ir, input, ofTests);
  });
  const whole = {
    unknowns: stretchesOf(field, shape),
    equations: tests.flatMap((test) => stretchesOf(test, shape)),
  };
  const algebra = new Algebra(names);
  algebra.statements.push(comment(`Solves for ${field.description.label} on the cell.`));
  const blocks = componentsOf(whole, contributions).flatMap((component) =>
    solveComponent(algebra, component, contributions),
  );
  const layout = {
    name: job.integral.name,
    result: "vector" as const,
    entity: shape,
    sides: [shape],
    inputs,
    numbers: [],
    tables: { size: 0, points: [] },
    outputSize: algebra.outputSize,
    blocks,
  };
  return {
    layout,
    description: job.description,
    scratch: algebra.scratch,
    body: algebra.statements,
  };
}
