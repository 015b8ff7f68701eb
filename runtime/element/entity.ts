import { type CellShape, referenceCell } from "./cell.ts";

/** An entity as the affine image of its own reference cell. */
export interface EntityFrame {
  readonly origin: readonly number[];
  /** `[entity axis][cell axis]` */
  readonly tangents: readonly (readonly number[])[];
}

export function entityShape(shape: CellShape, dimension: number): CellShape {
  const cell = referenceCell(shape);
  return dimension >= cell.dimension ? shape : entityShape(cell.facetShape, dimension);
}

export function entityFrame(shape: CellShape, dimension: number, entity: number): EntityFrame {
  const cell = referenceCell(shape);
  const corners = cell.entities[dimension][entity].map((vertex) => cell.vertices[vertex]);
  const [origin] = corners;
  const tangents = Array.from({ length: dimension }, (_, along) => {
    const end = corners[cell.simplex ? along + 1 : 2 ** along];
    return end.map((value, axis) => value - origin[axis]);
  });
  return { origin, tangents };
}

/**
 * The normal that a facet's ascending vertices a, b, c define: 1, b − a turned clockwise, or
 * (b − a) × (c − a). Its length is the facet's size over that of the facet's reference cell.
 */
export function orientedNormal({ tangents }: EntityFrame): number[] {
  const [s, t] = tangents;
  if (tangents.length === 0) return [1];
  if (tangents.length === 1) return [s[1], -s[0]];
  return [s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2], s[0] * t[1] - s[1] * t[0]];
}

/** Maps `[point][axis]` from an entity's own reference cell into the cell. */
export function entityPoints(
  shape: CellShape,
  dimension: number,
  entity: number,
  points: ArrayLike<number>,
  pointCount: number,
): Float64Array {
  const { origin, tangents } = entityFrame(shape, dimension, entity);
  const mapped = new Float64Array(pointCount * origin.length);
  for (let point = 0; point < pointCount; point++) {
    for (let axis = 0; axis < origin.length; axis++) {
      let value = origin[axis];
      for (let along = 0; along < dimension; along++) {
        value += points[point * dimension + along] * tangents[along][axis];
      }
      mapped[point * origin.length + axis] = value;
    }
  }
  return mapped;
}
