/** Evaluates formulas at points of cells and facets. */
import type { Carrier, Formula } from "../description.ts";
import { createElement, referenceCell } from "../element/index.ts";
import { placed } from "../errors.ts";
import {
  blockOf,
  type Coarsening,
  facets,
  type Mesh,
  overlapAt,
  overlaps,
  physicalPoint,
} from "../mesh/index.ts";
import type { Sampler } from "../space/index.ts";
import { closeBatch, type OpenBatch, openBatches } from "./batches.ts";
import type { Discretisation } from "./discretisation.ts";
import {
  type EntityList,
  entityCount,
  type FacetEntity,
  FacetList,
  reversal,
} from "./entities/list.ts";
import { coarseningsOf, cornersOf, nearestPiece, piecesOf } from "./entities/segments.ts";
import { KernelArena } from "./kernel-arena.ts";
import { tabulateRecords } from "./tables.ts";

/** `[point][axis]`, in the entities' reference cell. */
export interface Points {
  readonly points: Float64Array;
  readonly pointCount: number;
}

export function valueSize({ shape }: Formula): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

function sampleBatch(open: OpenBatch, at: Points, result: Float64Array): void {
  const { pointCount } = at;
  const { tables, outputSize } = open.kernel.layout;
  const { entities, sides } = open.group;
  const [table] = tables.points;
  const records = tabulateRecords(table, sides, { ...at, weights: new Float64Array(pointCount) });
  const values = open.arena.float64(entities.length * outputSize);
  const run = closeBatch(open, { scatters: [], values });
  for (let point = 0; point < pointCount; point++) {
    open.inputs.tables.set(
      records.subarray(point * table.stride, (point + 1) * table.stride),
      table.offset,
    );
    run();
    for (let index = 0; index < entities.length; index++) {
      const start = (entities[index] * pointCount + point) * outputSize;
      for (let component = 0; component < outputSize; component++) {
        result[start + component] = values[index * outputSize + component];
      }
    }
  }
}

function sampleGroups(
  discretisation: Discretisation,
  formula: Formula,
  list: EntityList,
  at: Points,
): Float64Array {
  const result = new Float64Array(entityCount(list) * at.pointCount * valueSize(formula));
  const arena = new KernelArena(discretisation.arena.heap);
  try {
    for (const open of openBatches(discretisation, formula, list, arena))
      sampleBatch(open, at, result);
  } catch (error) {
    throw placed(error, formula.place);
  } finally {
    arena.release();
  }
  return result;
}

/** `[entity][component]`: each entity shrunk to a physical point of its own. */
export function sampleAtPoints(
  discretisation: Discretisation,
  formula: Formula,
  entities: readonly (readonly [FacetEntity, readonly number[]])[],
): Float64Array {
  const { vertices, dimension } = referenceCell(facets(discretisation.mesh).shape);
  const list = new FacetList();
  for (const [entity, point] of entities) {
    list.add({ ...entity, corners: Float64Array.from(vertices.flatMap(() => point)) });
  }
  return sampleGroups(discretisation, formula, list, {
    points: new Float64Array(dimension),
    pointCount: 1,
  });
}

/** Tells whether a formula, on a whole facet of a joined block, reads the block across it. */
function readsAcross(
  discretisation: Discretisation,
  { sides, domain }: Formula,
): (entity: FacetEntity) => boolean {
  const { mesh, regions } = discretisation;
  const { cells } = facets(mesh);
  const reversed = reversal(discretisation, { ...domain, cells: undefined });
  return ({ cells: [cell], facets: [facet], piece }) => {
    const meeting = piece === undefined ? overlaps(mesh).get(facet) : undefined;
    if (meeting === undefined) return false;
    if (meeting.some(({ other }) => reversed(cell, cells[2 * other]))) return true;
    return sides.some(({ carrier, cell: named, within }) => {
      if (within === undefined) return named === "-";
      return regions.of(within)[carrier === "cells" || carrier === "sides" ? cell : facet] === 0;
    });
  };
}

/** The entity with the cell that lies across it at a point, if it is a facet of a joined block. */
function withFarSide(
  discretisation: Discretisation,
  { domain }: Formula,
  entity: FacetEntity,
  point: readonly number[],
): FacetEntity {
  const { mesh } = discretisation;
  const [facet] = entity.facets;
  const { other } = overlapAt(mesh, overlaps(mesh).get(facet) ?? [], point);
  const [own, far] = [facet, other].map((one) => facets(mesh).cells[2 * one]);
  return reversal(discretisation, domain)(own, far)
    ? { cells: [far, own], facets: [other, facet] }
    : { cells: [own, far], facets: [facet, other] };
}

/** The entity's points in space. Where it has corners of its own, it is flat. */
function pointsOf(mesh: Mesh, entity: FacetEntity, at: Points): number[][] {
  const { dimension } = mesh;
  const corners = cornersOf(mesh, entity);
  const linear = createElement({ family: "P", degree: 1 }, facets(mesh).shape);
  const shares = linear.tabulate(at.points, at.pointCount, new Array(dimension - 1).fill(0));
  return Array.from({ length: at.pointCount }, (_, point) =>
    Array.from({ length: dimension }, (_, axis) =>
      shares
        .subarray(point * linear.size, (point + 1) * linear.size)
        .reduce((sum, share, corner) => sum + share * corners[corner * dimension + axis], 0),
    ),
  );
}

/** `[entity][point][component]` */
export function sample(
  discretisation: Discretisation,
  formula: Formula,
  list: EntityList,
  at: Points,
): Float64Array {
  if (!(list instanceof FacetList)) return sampleGroups(discretisation, formula, list, at);
  const { mesh } = discretisation;
  const segmented = coarseningsOf(discretisation, formula.sides).length > 0;
  if (!segmented && mesh.contacts === undefined)
    return sampleGroups(discretisation, formula, list, at);
  // One facet's points may lie in several segments, or face several cells of another block.
  const across = readsAcross(discretisation, formula);
  const stride = at.pointCount * valueSize(formula);
  const result = new Float64Array(list.count * stride);
  const whole = { list: new FacetList(), indices: [] as number[] };
  for (let index = 0; index < list.count; index++) {
    const entity = list.at(index);
    if (segmented || across(entity)) {
      const points = pointsOf(mesh, entity, at).map((point) => {
        const seen = across(entity) ? withFarSide(discretisation, formula, entity, point) : entity;
        return [seen, point] as const;
      });
      result.set(sampleAtPoints(discretisation, formula, points), index * stride);
    } else {
      whole.list.add(entity);
      whole.indices.push(index);
    }
  }
  const values = sampleGroups(discretisation, formula, whole.list, at);
  for (const [read, index] of whole.indices.entries()) {
    result.set(values.subarray(read * stride, (read + 1) * stride), index * stride);
  }
  return result;
}

/** Gives a whole facet its '+' cell as the formula's domain would. */
export function facetEntities(
  discretisation: Discretisation,
  { domain }: Formula,
): (facet: number) => FacetEntity {
  const { cells } = facets(discretisation.mesh);
  const reversed = reversal(discretisation, domain);
  return (facet) => {
    const [a, b] = [cells[2 * facet], cells[2 * facet + 1]];
    return { cells: reversed(a, b) ? [b, a] : [a, b], facets: [facet, facet] };
  };
}

/** The reference facet's own coordinates of points that lie on a cell's local facet. */
function alongFacet(
  corners: readonly (readonly number[])[],
  { points, pointCount }: Points,
): Points {
  const [origin] = corners;
  const dimension = origin.length;
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((total, value, axis) => total + value * b[axis], 0);
  const [s, t] = corners
    .slice(1, dimension)
    .map((corner) => corner.map((value, axis) => value - origin[axis]));
  const mapped = Array.from({ length: pointCount }, (_, point) => {
    const offset = origin.map((start, axis) => points[point * dimension + axis] - start);
    if (s === undefined) return [];
    if (t === undefined) return [dot(offset, s) / dot(s, s)];
    const determinant = dot(s, s) * dot(t, t) - dot(s, t) ** 2;
    return [
      (dot(offset, s) * dot(t, t) - dot(offset, t) * dot(s, t)) / determinant,
      (dot(offset, t) * dot(s, s) - dot(offset, s) * dot(s, t)) / determinant,
    ];
  });
  return { points: Float64Array.from(mapped.flat()), pointCount };
}

function onCells(discretisation: Discretisation, formula: Formula): Sampler {
  const { mesh } = discretisation;
  return (cells, points, pointCount, facet) => {
    if (formula.domain.kind === "cells" || facet === undefined || cells.length === 0) {
      return sample(discretisation, formula, cells, { points, pointCount });
    }
    const block = blockOf(mesh, cells[0]);
    const { first, shape, vertices } = mesh.blocks[block];
    const reference = referenceCell(shape);
    const corners = reference.entities[reference.dimension - 1][facet];
    const facetsOfCells = facets(mesh).ofCells[block];
    const entityOf = facetEntities(discretisation, formula);
    const list = new FacetList();
    for (const cell of cells) {
      const start = (cell - first) * reference.vertices.length;
      const entity = entityOf(facetsOfCells[(cell - first) * reference.normals.length + facet]);
      list.add({ ...entity, vertices: corners.map((corner) => vertices[start + corner]) });
    }
    const at = alongFacet(
      corners.map((corner) => reference.vertices[corner]),
      { points, pointCount },
    );
    return sample(discretisation, formula, list, at);
  };
}

function onSegments(
  discretisation: Discretisation,
  formula: Formula,
  coarsening: Coarsening,
): Sampler {
  const entityOf = facetEntities(discretisation, formula);
  const facetOfPiece: number[] = [];
  const piecesOfSegment: number[][] = Array.from({ length: coarsening.mesh.cellCount }, () => []);
  for (let facet = 0; facet + 1 < coarsening.pieceStarts.length; facet++) {
    for (const piece of piecesOf(coarsening, facet)) {
      facetOfPiece[piece] = facet;
      piecesOfSegment[coarsening.pieceCells[piece]].push(piece);
    }
  }
  return (segments, points) => {
    const entities = [...segments].flatMap((segment) =>
      Array.from(points, (share) => {
        const point = physicalPoint(coarsening.mesh, segment, [share]);
        return [
          entityOf(facetOfPiece[nearestPiece(coarsening, piecesOfSegment[segment], point)]),
          point,
        ] as const;
      }),
    );
    const across = readsAcross(discretisation, formula);
    const seen = entities.map(([entity, point]) => {
      const whole = across(entity) ? withFarSide(discretisation, formula, entity, point) : entity;
      return [whole, point] as const;
    });
    return sampleAtPoints(discretisation, formula, seen);
  };
}

/** Samples a formula on the cells of a carrier's mesh. */
export function samplerOf(
  discretisation: Discretisation,
  formula: Formula,
  carrier: Exclude<Carrier, "sides">,
): Sampler {
  if (carrier === "cells") return onCells(discretisation, formula);
  if (carrier !== "facets")
    return onSegments(discretisation, formula, discretisation.coarsening(carrier));
  const entityOf = facetEntities(discretisation, formula);
  return (chosen, points, pointCount) => {
    const list = new FacetList();
    for (const facet of chosen) list.add(entityOf(facet));
    return sample(discretisation, formula, list, { points, pointCount });
  };
}
