/** The batches of random entities and states on which one kernel is tried. */
import { referenceCell } from "../../../runtime/element/index.ts";
import type { KernelLayout } from "../../../runtime/kernel.ts";
import type { KernelJob } from "../../kernel/job.ts";
import { range } from "../basis/geometry.ts";
import { cellEntity, facetEntity } from "../cases/entities.ts";
import { type CellKind, carried, frameOf } from "../cases/frames.ts";
import type { Random } from "../cases/random.ts";
import { isStructural, numberOf, type Setting } from "../cases/setting.ts";
import { randomState, type StateKind } from "../cases/states.ts";
import type { Entity } from "../interpreter/entity.ts";
import type { Case } from "./run.ts";

export interface Trial extends Case {
  readonly cellKind: CellKind;
  readonly stateKind: StateKind;
}

const CELLS: readonly CellKind[] = ["skewed", "mirrored", "thin", "tiny"];
/** Three to a batch fill both lanes of a vector, and leave one entity over. */
const STATES: readonly StateKind[] = ["random", "positive", "zero"];

/** One way for an entity to sit in its sides; successive rounds take successive facets. */
function placement(
  { form }: Setting,
  { integral }: KernelJob,
  layout: KernelLayout,
  round: number,
  random: Random,
): Entity {
  const { geometryDegree } = form.model.signature;
  const sample = random.list(referenceCell(layout.entity).dimension, 0.1, 0.3);
  const [shape] = layout.sides;
  if (integral.domain.kind === "cells")
    return { ...cellEntity(shape, geometryDegree, "0"), sample };
  const sides = integral.sides.map(({ carrier }, side) => {
    const facetCount = referenceCell(layout.sides[side]).normals.length;
    const across = side > 0 && carrier === "cells" ? random.below(facetCount) : undefined;
    return { key: String(side), carrier, shape: layout.sides[side], across };
  });
  const localFacet = round % referenceCell(shape).normals.length;
  const partial = round === 1;
  return { ...facetEntity({ localFacet, sides, geometryDegree, random, partial }), sample };
}

/** A param of 0 or 1 would hide a fault, so alternate rounds move the numbers a little. */
function numbersIn(setting: Setting, round: number, random: Random): (name: string) => number {
  return (name) => {
    const value = numberOf(setting, name);
    if (round % 2 === 0 || isStructural(setting, name)) return value;
    return (value || 1) * random.stream(name).between(0.7, 0.95);
  };
}

/** In the zero state only the `unknowns` vanish, if there are any: data such as 1/K stay finite. */
export function trialBatches(
  setting: Setting,
  job: KernelJob,
  layout: KernelLayout,
  unknowns: ReadonlySet<string>,
): Trial[][] {
  const facetCount =
    job.integral.domain.kind === "cells" ? 0 : referenceCell(layout.sides[0]).normals.length;
  return range(Math.max(CELLS.length, facetCount)).map((round) => {
    const random = setting.random.stream(`${layout.name} ${round}`);
    const placed = placement(setting, job, layout, round, random);
    const number = numbersIn(setting, round, random);
    return range(STATES.length).map((lane) => {
      const cellKind = CELLS[round % CELLS.length];
      const stateKind = STATES[(round + lane) % STATES.length];
      const isData = (field: string): boolean => unknowns.size > 0 && !unknowns.has(field);
      const kindOf = (field: string): StateKind =>
        stateKind === "zero" && isData(field) ? "positive" : stateKind;
      const entity = carried(placed, frameOf(cellKind, setting.box, random), true);
      return {
        cellKind,
        stateKind,
        entity,
        state: randomState(kindOf, number, random.stream(lane)),
      };
    });
  });
}
