/** Numbers read off a formula: its extremes, its total, and its value at a point. */
import { warnIfEmpty } from "../assembly/batches.ts";
import type { Discretisation } from "../assembly/discretisation.ts";
import { type EntityList, entitiesOf, entityCount, FacetList } from "../assembly/entities/list.ts";
import { nearCell, printPoint } from "../assembly/entities/locations.ts";
import { firstNotFinite } from "../assembly/not-finite.ts";
import { facetEntities, sample, sampleAtPoints } from "../assembly/sampling.ts";
import { accurateSum } from "../assembly/vector.ts";
import type { Formula } from "../description.ts";
import { lattice } from "../element/index.ts";
import { InputError, SolveError } from "../errors.ts";
import { facetAreas, facetMesh, facets, locate, type Mesh, overlapHolding } from "../mesh/index.ts";

/** Bounds the memory that the samples of a large mesh take. */
const CELLS_AT_ONCE = 65_536;
const FINEST_LATTICE = 8;

export interface Samples {
  readonly list: EntityList;
  /** `[entity][point]` */
  readonly values: Float64Array;
}

/** A scalar formula on the lattice of some degree, over its whole domain, a stretch at a time. */
export function* sampleDomain(
  discretisation: Discretisation,
  formula: Formula,
  degree: number,
): Generator<Samples> {
  const { mesh } = discretisation;
  const whole = entitiesOf(discretisation, formula.domain);
  warnIfEmpty(discretisation, formula, entityCount(whole));
  const stretches =
    whole instanceof FacetList
      ? [{ list: whole, shape: facets(mesh).shape }]
      : mesh.blocks.flatMap(({ first, count, shape }) => {
          const cells = whole.filter((cell) => cell >= first && cell < first + count);
          const starts = Array.from(
            { length: Math.ceil(cells.length / CELLS_AT_ONCE) },
            (_, index) => index * CELLS_AT_ONCE,
          );
          return starts.map((start) => ({
            list: cells.subarray(start, start + CELLS_AT_ONCE),
            shape,
          }));
        });
  for (const { list, shape } of stretches) {
    const at = lattice(shape, degree);
    const values = sample(discretisation, formula, list, at);
    const entity = Math.floor(firstNotFinite(values) / at.pointCount);
    if (entity >= 0) {
      const cell = list instanceof FacetList ? list.cells[2 * entity] : list[entity];
      throw new SolveError(
        `this is not a finite number ${nearCell(mesh, cell)}; look for a division by zero`,
        formula.place,
      );
    }
    yield { list, values };
  }
}

/** Exact for cellwise linear formulas; otherwise over a lattice twice as fine as their degree. */
export function extreme(discretisation: Discretisation, formula: Formula, sign: 1 | -1): number {
  const degree =
    formula.degree <= 1 ? formula.degree : Math.min(2 * formula.degree, FINEST_LATTICE);
  let best = Number.NEGATIVE_INFINITY;
  for (const { values } of sampleDomain(discretisation, formula, degree)) {
    for (let index = 0; index < values.length; index++) best = Math.max(best, sign * values[index]);
  }
  if (best > Number.NEGATIVE_INFINITY) return sign * best;
  throw new InputError(
    "an empty region has no maximum or minimum; check the region",
    formula.place,
  );
}

/** Weighs the pieces between joined blocks, so that those of one '+' facet count as one. */
function oncePerFacet(mesh: Mesh, list: FacetList, values: Float64Array): Float64Array {
  if (mesh.contacts === undefined) return values;
  const areas = facetAreas(mesh);
  return values.map((value, entity) => {
    const piece = list.pieces[entity];
    if (piece < 0) return value;
    const { pieces, measure } = overlapHolding(mesh, piece);
    return piece === pieces[0] ? (value * measure) / areas[list.facets[2 * entity]] : 0;
  });
}

export function total(discretisation: Discretisation, formula: Formula): number {
  const sums = [...sampleDomain(discretisation, formula, 0)].map(({ list, values }) =>
    accurateSum(
      list instanceof FacetList ? oncePerFacet(discretisation.mesh, list, values) : values,
    ),
  );
  return accurateSum(sums);
}

export function valueAt(
  discretisation: Discretisation,
  formula: Formula,
  point: readonly number[],
): Float64Array {
  const { mesh, regions } = discretisation;
  const { domain } = formula;
  const onCells = domain.kind === "cells";
  const within = regions.optional(onCells ? domain.cells : domain.facets);
  const found = locate(onCells ? mesh : facetMesh(mesh), point, within);
  if (found === undefined) {
    const where = within || !onCells ? "where this formula's fields live" : "the mesh";
    throw new InputError(
      `the point ${printPoint(point)} lies outside ${where}; choose one inside`,
      formula.place,
    );
  }
  if (!onCells)
    return sampleAtPoints(discretisation, formula, [
      [facetEntities(discretisation, formula)(found.cell), point],
    ]);
  return sample(discretisation, formula, Int32Array.of(found.cell), {
    points: Float64Array.from(found.reference),
    pointCount: 1,
  });
}
