/** Runs a compiled kernel on made-up entities, through the driver that a real assembly uses. */

import { type Backend, bindKernel } from "../../../runtime/assembly/driver/index.ts";
import { KernelArena } from "../../../runtime/assembly/kernel-arena.ts";
import { fillTables, tabulateRecords } from "../../../runtime/assembly/tables.ts";
import type { Model } from "../../../runtime/description.ts";
import { createElement } from "../../../runtime/element/index.ts";
import type {
  Batch,
  Gather,
  InputSource,
  Kernel,
  KernelInput,
  KernelLayout,
  OutputBlock,
  Scatter,
  Slot,
} from "../../../runtime/kernel.ts";
import { Heap } from "../../../runtime/platform/heap.ts";
import { range } from "../basis/geometry.ts";
import { Blocks } from "../interpreter/blocks.ts";
import { type Entity, type Functions, type State, sizeOf } from "../interpreter/entity.ts";

export interface Case {
  readonly entity: Entity;
  readonly state: State;
}

function functionsAt({ views }: Entity, { field, part, side }: Slot): Functions {
  return { field, part, view: views[side].key };
}

function inputValues(model: Model, source: InputSource, { entity, state }: Case): number[] {
  switch (source.kind) {
    case "coordinates":
      return Array.from(entity.views[source.side].cell.nodes);
    case "coefficients":
    case "signs": {
      const { element } = model.fields[source.field].parts[source.part];
      const { shape } = entity.views[source.side].cell;
      return [...state[source.kind](functionsAt(entity, source), createElement(element, shape))];
    }
    case "kept":
      throw new Error("a kernel that reads another's output cannot run on a made-up cell");
    case "membership":
      return [Number(state.isIn(source.region, entity.views[source.side]))];
    default:
      return [sizeOf(entity, source.kind, source.side)];
  }
}

function gatherOf(arena: KernelArena, input: KernelInput, values: number[], count: number): Gather {
  const isAbsent = (item: number): boolean => input.optional === true && values[item] === 0;
  const table = Int32Array.from(range(count * input.count), (item) => (isAbsent(item) ? -1 : item));
  return {
    rows: arena.ascending(count),
    table: arena.integers(table),
    values: arena.numbers(Float64Array.from(values)),
  };
}

/** Keeps the entities apart: the target is `[entity][row][column]`. */
function scatterOf(arena: KernelArena, block: OutputBlock, count: number): Scatter {
  const { rows, columns, trial } = block;
  const target = arena.float64(count * rows * columns);
  const vector = { rows: arena.ascending(count), table: arena.ascending(count * rows), target };
  if (trial === undefined) return vector;
  const starts = Int32Array.from(range(count * rows), (row) => row * columns);
  const places = arena.places(block, target.length);
  places.set(target.map((_, entry) => entry % columns));
  return { ...vector, starts: arena.integers(starts), places };
}

function tablesOf(arena: KernelArena, layout: KernelLayout, entity: Entity): Float64Array {
  const tables = arena.float64(layout.tables.size);
  const sides = entity.views.map(({ cell, corners }) => ({ shape: cell.shape, corners }));
  fillTables(layout, { sides, localFacet: entity.localFacet }, tables);
  const points = Float64Array.from(entity.sample ?? []);
  for (const table of layout.tables.points.filter(({ rule }) => rule === "sample")) {
    const rule = { pointCount: 1, points, weights: Float64Array.of(1) };
    tables.set(tabulateRecords(table, sides, rule), table.offset);
  }
  return tables;
}

let sharedHeap: Heap | undefined;

/** The cases form one batch: they sit alike in their reference cells, and share their numbers. */
export function batchOf(
  arena: KernelArena,
  model: Model,
  layout: KernelLayout,
  cases: readonly Case[],
): Required<Batch> {
  const [leader] = cases;
  const entityCount = cases.length;
  const gathers = layout.inputs.map((input) => {
    const values = cases.flatMap((one) => inputValues(model, input.source, one));
    return gatherOf(arena, input, values, entityCount);
  });
  return {
    entityCount,
    gathers,
    scatters: layout.blocks.map((block) => scatterOf(arena, block, entityCount)),
    values: arena.float64(entityCount * layout.outputSize),
    numbers: arena.numbers(Float64Array.from(layout.numbers, leader.state.number)),
    tables: tablesOf(arena, layout, leader.entity),
  };
}

export function runKernel(
  model: Model,
  kernel: Kernel,
  cases: readonly Case[],
  backend: Backend,
): Blocks[] {
  sharedHeap ??= new Heap();
  const arena = new KernelArena(sharedHeap);
  const { layout } = kernel;
  try {
    const batch = batchOf(arena, model, layout, cases);
    const { entityCount, values, scatters } = batch;
    arena.hold(bindKernel(kernel, batch, { heap: sharedHeap, backend })).run();
    return cases.map(({ entity }, index) => {
      const result = new Blocks();
      const own = (all: Float64Array): Float64Array =>
        all.subarray((index * all.length) / entityCount, ((index + 1) * all.length) / entityCount);
      if (layout.result === "values")
        result.add({ rows: layout.outputSize, columns: 1 }, own(values));
      for (const [position, { test, trial, rows, columns }] of layout.blocks.entries()) {
        const shape = {
          test: functionsAt(entity, test),
          trial: trial && functionsAt(entity, trial),
        };
        result.add({ ...shape, rows, columns }, own(scatters[position].target));
      }
      return result;
    });
  } finally {
    arena.release();
  }
}
