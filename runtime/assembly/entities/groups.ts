/** Finds each entity's sides, and groups the entities that sit alike in their reference cells. */
import type { Side } from "../../description.ts";
import { type CellShape, referenceCell } from "../../element/index.ts";
import { InputError } from "../../errors.ts";
import { blockOf, facets, type Mesh, referencePoint } from "../../mesh/index.ts";
import type { Discretisation } from "../discretisation.ts";
import { type EntityList, FacetList } from "./list.ts";
import { nearCell } from "./locations.ts";
import { cornersOf, nearestPiece, piecesOf, pointAlong } from "./segments.ts";

export interface GroupSide {
  /** The mesh of the side's carrier. */
  readonly mesh: Mesh;
  readonly block: number;
  readonly shape: CellShape;
  /** For each entity, its cell there, counted within the block. */
  readonly rows: Int32Array;
  /** For each entity on a facet, this side's facet of the main mesh. */
  readonly facets?: Int32Array;
  /** `[corner][axis]`: where a facet entity's corners lie in the reference cell. */
  readonly corners?: readonly (readonly number[])[];
  /** For a piece of a quadrilateral facet, whose points no affine map gives. */
  readonly piece?: QuadrilateralPiece;
}

export interface QuadrilateralPiece {
  readonly mesh: Mesh;
  readonly cell: number;
  /** `[corner][axis]`, in space. */
  readonly corners: Float64Array;
}

export interface Group {
  /** Positions in the list. */
  readonly entities: Int32Array;
  readonly sides: readonly GroupSide[];
  /** For facet entities, their local facet in the first side. */
  readonly localFacet?: number;
}

/** A side's cell in its carrier, and its facet in the main mesh, for each entity of a list. */
interface Choices {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly facets: Int32Array;
}

function countsUp(cells: Int32Array): boolean {
  for (let index = 0; index < cells.length; index++) if (cells[index] !== index) return false;
  return true;
}

function groupCells(mesh: Mesh, cells: Int32Array): Group[] {
  const [{ shape: only }, ...others] = mesh.blocks;
  // The usual case needs no lists of its own.
  if (others.length === 0 && cells.length > 0 && countsUp(cells)) {
    return [{ entities: cells, sides: [{ mesh, block: 0, shape: only, rows: cells }] }];
  }
  return mesh.blocks.flatMap(({ first, count, shape }, block) => {
    const entities = new Int32Array(cells.length);
    const rows = new Int32Array(cells.length);
    let found = 0;
    for (let index = 0; index < cells.length; index++) {
      if (cells[index] < first || cells[index] >= first + count) continue;
      entities[found] = index;
      rows[found++] = cells[index] - first;
    }
    const sides = [{ mesh, block, shape, rows: rows.subarray(0, found) }];
    return found > 0 ? [{ entities: entities.subarray(0, found), sides }] : [];
  });
}

/** For each entity, 0 if the side is its '+' one and 1 if its '-' one. */
function chooser(
  { mesh, regions }: Discretisation,
  side: Side,
  list: FacetList,
): (entity: number) => number {
  const within = regions.optional(side.within);
  const subjects = side.carrier === "cells" || side.carrier === "sides" ? list.cells : list.facets;
  const serves = (index: number): boolean =>
    subjects[index] >= 0 && within?.[subjects[index]] !== 0;
  const wished = side.cell === "+" ? 0 : 1;
  return (entity) => {
    const first = serves(2 * entity + wished);
    const second = side.orOther === true && serves(2 * entity + 1 - wished);
    if (first !== second || (first && side.twoValued === undefined))
      return first ? wished : 1 - wished;
    const where = nearCell(mesh, list.cells[2 * entity]);
    throw new InputError(
      first
        ? `${side.twoValued} differs between the two sides of a facet ${where}; ` +
            "write `(…)('+')`, `(…)('-')`, `avg(…)` or `jump(…)`, or name an `interface(a, b)`"
        : `a value is read across a facet ${where}, where there is none; ` +
            "keep to facets that have it, as in `dK(interior)`",
    );
  };
}

function choose(discretisation: Discretisation, side: Side, list: FacetList): Choices {
  const { carrier } = side;
  const { mesh } = discretisation;
  const topology = facets(mesh);
  const pick = chooser(discretisation, side, list);
  const cells = new Int32Array(list.count);
  const chosenFacets = new Int32Array(list.count);
  for (let entity = 0; entity < list.count; entity++) {
    const index = 2 * entity + pick(entity);
    const facet = list.facets[index];
    chosenFacets[entity] = facet;
    if (carrier === "cells") cells[entity] = list.cells[index];
    else if (carrier === "facets") cells[entity] = facet;
    else if (carrier === "sides")
      cells[entity] = 2 * facet + Number(topology.cells[2 * facet] !== list.cells[index]);
    else {
      const coarsening = discretisation.coarsening(carrier);
      const middle = pointAlong(cornersOf(mesh, list.at(entity)), 0.5);
      cells[entity] =
        coarsening.pieceCells[nearestPiece(coarsening, piecesOf(coarsening, facet), middle)];
    }
  }
  return { mesh: discretisation.meshOf(carrier), cells, facets: chosenFacets };
}

/** Above every code of a whole facet. */
const WHOLE_CODES = 2 * 8 ** 4;

/** The block, then the cell's local vertex at each corner, as octal digits; or a code of its own. */
function placementCode(
  parent: Mesh,
  list: FacetList,
  entity: number,
  { mesh, cells }: Choices,
): number {
  if (list.corners.size > 0 && list.corners.has(entity)) return WHOLE_CODES + entity;
  const topology = facets(parent);
  const cornerCount = topology.vertices.length / topology.count;
  const given = list.vertices.size > 0 ? list.vertices.get(entity) : undefined;
  let code = blockOf(mesh, cells[entity]);
  const { first, count, vertices } = mesh.blocks[code];
  const size = vertices.length / count;
  const start = (cells[entity] - first) * size;
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = given
      ? given[corner]
      : topology.vertices[list.facets[2 * entity] * cornerCount + corner];
    let local = 0;
    while (local < size && vertices[start + local] !== vertex) local++;
    code = 8 * code + local;
  }
  return code;
}

function describeSide(
  parent: Mesh,
  list: FacetList,
  entities: Int32Array,
  choices: Choices,
): GroupSide {
  const { mesh, cells } = choices;
  const [leader] = entities;
  const block = blockOf(mesh, cells[leader]);
  const { shape, first } = mesh.blocks[block];
  const { dimension } = parent;
  const physical = list.corners.get(leader);
  const code = placementCode(parent, list, leader, choices);
  const corners = referenceCell(facets(parent).shape).vertices.map((_, corner, all) => {
    if (physical === undefined)
      return referenceCell(shape).vertices[(code >> (3 * (all.length - 1 - corner))) & 7];
    return referencePoint(
      mesh,
      cells[leader],
      physical.subarray(corner * dimension, (corner + 1) * dimension),
    );
  });
  const rows = entities.map((entity) => cells[entity] - first);
  return {
    mesh,
    block,
    shape,
    rows,
    facets: entities.map((entity) => choices.facets[entity]),
    corners,
    ...(physical &&
      corners.length === 4 && { piece: { mesh, cell: cells[leader], corners: physical } }),
  };
}

/** Numbers the distinct combinations of codes, refining by one side at a time. */
function classify(parent: Mesh, list: FacetList, sides: readonly Choices[]): number[][] {
  const classes = new Int32Array(list.count);
  for (const choices of sides) {
    const numbers = new Map<number, number>();
    for (let entity = 0; entity < list.count; entity++) {
      const key =
        classes[entity] * (WHOLE_CODES + list.count) + placementCode(parent, list, entity, choices);
      const known = numbers.get(key);
      classes[entity] = known ?? numbers.size;
      if (known === undefined) numbers.set(key, numbers.size);
    }
  }
  const members: number[][] = [];
  for (let entity = 0; entity < list.count; entity++) {
    members[classes[entity]] ??= [];
    members[classes[entity]].push(entity);
  }
  return members;
}

export function groupEntities(
  discretisation: Discretisation,
  list: EntityList,
  sides: readonly Side[],
): Group[] {
  const { mesh } = discretisation;
  if (!(list instanceof FacetList)) return groupCells(mesh, list);
  const topology = facets(mesh);
  const choices = sides.map((side) => choose(discretisation, side, list));
  return classify(mesh, list, choices).map((members) => {
    const entities = Int32Array.from(members);
    const facet = list.facets[2 * members[0]];
    const own = 2 * facet + Number(topology.cells[2 * facet] !== list.cells[2 * members[0]]);
    const described = choices.map((side) => describeSide(mesh, list, entities, side));
    return { entities, sides: described, localFacet: topology.localIndices[own] };
  });
}
