/*
 * Every reference cell is a product of simplices, its *factors*: a simplex is its own only factor,
 * and a quadrilateral or hexahedron has an interval for each axis. The barycentric coordinates are
 * (1 − x − y − …, x, y, …) on a simplex, and (1 − x, x, 1 − y, y, …) otherwise.
 */
import { type CellShape, type ReferenceCell, referenceCell } from "../cell.ts";
import { entityShape } from "../entity.ts";

/**
 * A whole number for each barycentric coordinate, adding up to the degree in each factor.
 * It names both the monomial λ^powers and the equispaced node λ = powers / degree.
 */
export type Powers = readonly number[];

function factorCount(cell: ReferenceCell): number {
  return cell.simplex ? 1 : cell.dimension;
}

export function coordinateCount(cell: ReferenceCell): number {
  return cell.dimension + factorCount(cell);
}

/** The barycentric coordinate that equals this axis. */
export function risingCoordinate(cell: ReferenceCell, axis: number): number {
  return cell.simplex ? axis + 1 : 2 * axis + 1;
}

/** The barycentric coordinate that falls as this axis rises. */
export function fallingCoordinate(cell: ReferenceCell, axis: number): number {
  return cell.simplex ? 0 : 2 * axis;
}

/** The same degree for each factor of a cell. */
export function uniformDegrees(shape: CellShape, degree: number): number[] {
  return new Array<number>(factorCount(referenceCell(shape))).fill(degree);
}

/** Multiplies a monomial by a coordinate. */
export function raised(powers: Powers, coordinate: number): Powers {
  return powers.with(coordinate, powers[coordinate] + 1);
}

function simplexPowers(dimension: number, degree: number): Powers[] {
  if (degree < 0) return [];
  if (dimension === 0) return [[degree]];
  const list: Powers[] = [];
  for (let last = 0; last <= degree; last++) {
    for (const rest of simplexPowers(dimension - 1, degree - last)) list.push([...rest, last]);
  }
  return list;
}

/** All powers with these degrees of the factors, x running fastest. */
export function allPowers(shape: CellShape, degrees: readonly number[]): Powers[] {
  const cell = referenceCell(shape);
  if (cell.simplex) return simplexPowers(cell.dimension, degrees[0]);
  let list: Powers[] = [[]];
  for (const degree of degrees) {
    const earlier = list;
    list = simplexPowers(1, degree).flatMap((last) => earlier.map((rest) => [...rest, ...last]));
  }
  return list;
}

/** The coordinates that do not vanish on an entity, ascending. */
function entityCoordinates(cell: ReferenceCell, vertices: readonly number[]): readonly number[] {
  if (cell.simplex) return vertices;
  const coordinates = vertices.flatMap((vertex) =>
    cell.vertices[vertex].map((end, axis) => 2 * axis + end),
  );
  return [...new Set(coordinates)].sort((a, b) => a - b);
}

/** The degree that is left in each factor of an entity once each coordinate is present. */
export function interiorDegree(shape: CellShape, dimension: number, degree: number): number {
  return degree - (referenceCell(shape).simplex || dimension === 0 ? dimension + 1 : 2);
}

/** The powers that have all of an entity's coordinates and no others, its first axis fastest. */
export function entityPowers(
  shape: CellShape,
  dimension: number,
  entity: number,
  degree: number,
): Powers[] {
  const cell = referenceCell(shape);
  const present = entityCoordinates(cell, cell.entities[dimension][entity]);
  // An axis of a box that the entity does not run along puts the whole degree on one coordinate.
  const varying = present.filter((index) => cell.simplex || present.includes(index ^ 1));
  const own = entityShape(shape, dimension);
  const inner = allPowers(own, uniformDegrees(own, interiorDegree(shape, dimension, degree)));
  return inner.map((extra) => {
    const powers = new Array<number>(coordinateCount(cell)).fill(0);
    for (const index of present) powers[index] = degree;
    for (const [place, index] of varying.entries()) powers[index] = 1 + extra[place];
    return powers;
  });
}
