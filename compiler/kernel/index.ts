/**
 * Lowers checked integrals to the kernel IR: pull back to the reference cell, sort into blocks,
 * integrate what can be at compile time, and schedule the rest.
 */
import { type CellShape, referenceCell } from "../../runtime/element/index.ts";
import { capitalised } from "../names.ts";
import { carrierShapes } from "../symbolic/field.ts";
import type { KernelIr } from "./ir.ts";
import type { KernelJob } from "./job.ts";
import { combine } from "./locals/combine.ts";
import { type Earlier, keeping } from "./locals/kept.ts";
import { lowerLocal } from "./locals/solve.ts";
import { PullBack, type Setting } from "./pull-back/index.ts";
import { scheduleBlocks, scheduleNumber, scheduleSample } from "./schedule.ts";

const SCHEDULERS = {
  sample: scheduleSample,
  number: scheduleNumber,
  vector: scheduleBlocks,
  matrix: scheduleBlocks,
};

function shapeCombinations(job: KernelJob, { mesh }: Setting): CellShape[][] {
  return job.integral.sides.reduce<CellShape[][]>(
    (combinations, side) =>
      combinations.flatMap((shapes) =>
        carrierShapes(side.carrier, mesh).map((shape) => [...shapes, shape]),
      ),
    [[]],
  );
}

function lowerVariant(
  job: KernelJob,
  sides: readonly CellShape[],
  setting: Setting,
  earlier: Earlier,
): KernelIr {
  if (job.local) return lowerLocal(job, job.local, sides[0], earlier);
  const pullBack = new PullBack(job, sides, setting);
  const entity = pullBack.onFacet ? referenceCell(sides[0]).facetShape : sides[0];
  const schedule = SCHEDULERS[job.kind](job, pullBack, entity);
  const variant = setting.mesh.shapes.length > 1 ? sides.map(capitalised).join("") : "";
  const layout = {
    name: job.integral.name + variant,
    result: job.kind === "vector" || job.kind === "matrix" ? job.kind : ("values" as const),
    entity,
    sides,
    inputs: [...schedule.usage.inputs],
    numbers: schedule.usage.numbers,
    tables: schedule.tables,
    outputSize: schedule.outputSize,
    blocks: schedule.blocks,
  };
  const { scratch, body, references } = schedule;
  const ir = { layout, description: job.description, scratch, body, references };
  return job.operators?.size ? combine(ir, job, earlier, pullBack.symbols.names) : ir;
}

/** One kernel for each combination of shapes that the job's sides may have. */
export function lower(job: KernelJob, setting: Setting, earlier: Earlier = new Map()): KernelIr[] {
  return shapeCombinations(job, setting)
    .map((sides) => lowerVariant(job, sides, setting, earlier))
    .map((ir) => (job.kept ? keeping(ir) : ir));
}
