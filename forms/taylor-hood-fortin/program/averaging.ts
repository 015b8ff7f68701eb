/** Π1: averages piecewise quadratics into a continuous one. */
import { boundaryVertices, edges, type Field, type Mesh } from "weakform/runtime";

export interface Averaging {
  /**
   * Chooses the basis whose coefficients are averaged. An edge's coefficient is the value at its
   * midpoint, less this share of the values at its two ends.
   */
  readonly share: number;
  /** Facetwise quadratics that give the boundary's coefficients; without them, those are zero. */
  readonly trace?: Field;
}

/** A dof of a quadratic: a component at the midpoint of two vertices, which may be the same. */
interface Node {
  readonly dof: number;
  readonly component: number;
  readonly ends: readonly [number, number];
}

function keyOf(component: number, [a, b]: readonly number[]): string {
  return `${component} ${a} ${b}`;
}

function distanceToMidpoint(mesh: Mesh, [a, b]: readonly number[], point: Float64Array): number {
  const { coordinates, dimension } = mesh;
  const offset = (value: number, axis: number): number =>
    value - (coordinates[a * dimension + axis] + coordinates[b * dimension + axis]) / 2;
  return Math.hypot(...point.map(offset));
}

/** The nodes of each cell on which the field lives. */
function* nodesByCell(field: Field): Generator<Node[]> {
  const { mesh } = field;
  const { locations, components } = field.dofs();
  const [{ vertices, count }] = mesh.blocks;
  const size = vertices.length / count;
  for (let cell = 0; cell < count; cell++) {
    const corners = [...vertices.subarray(cell * size, (cell + 1) * size)];
    const pairs = corners.flatMap((a) => corners.filter((b) => a <= b).map((b) => [a, b] as const));
    const dofs = [...field.cellDofs(cell)].filter((dof) => dof >= 0);
    yield dofs.map((dof) => {
      const point = locations.subarray(dof * mesh.dimension, (dof + 1) * mesh.dimension);
      const distances = pairs.map((pair) => distanceToMidpoint(mesh, pair, point));
      const ends = pairs[distances.indexOf(Math.min(...distances))];
      return { dof, component: components[dof], ends };
    });
  }
}

/** What a midpoint's value owes to the ends of its edge. */
function fromEnds({ component, ends }: Node, values: Map<string, number>, share: number): number {
  if (ends[0] === ends[1]) return 0;
  const [first, second] = ends.map((end) => values.get(keyOf(component, [end, end])) ?? 0);
  return share * (first + second);
}

/** Each coefficient's mean over the cells that have it. */
function meanCoefficients(pieces: Field, share: number): Map<string, number> {
  const values = pieces.values();
  const sums = new Map<string, { sum: number; count: number }>();
  for (const nodes of nodesByCell(pieces)) {
    const own = new Map(nodes.map((node) => [keyOf(node.component, node.ends), values[node.dof]]));
    for (const node of nodes) {
      const key = keyOf(node.component, node.ends);
      const { sum, count } = sums.get(key) ?? { sum: 0, count: 0 };
      sums.set(key, { sum: sum + values[node.dof] - fromEnds(node, own, share), count: count + 1 });
    }
  }
  return new Map([...sums].map(([key, { sum, count }]) => [key, sum / count]));
}

function* boundaryKeys(mesh: Mesh): Generator<string> {
  const { vertices, boundary } = edges(mesh);
  for (let component = 0; component < mesh.dimension; component++) {
    for (const [vertex, outer] of boundaryVertices(mesh).entries()) {
      if (outer) yield keyOf(component, [vertex, vertex]);
    }
    for (const [edge, outer] of boundary.entries()) {
      if (outer) yield keyOf(component, [vertices[2 * edge], vertices[2 * edge + 1]]);
    }
  }
}

/** Sets `target`, a continuous quadratic, from the broken one `pieces`. */
export function average(pieces: Field, target: Field, { share, trace }: Averaging): void {
  const means = meanCoefficients(pieces, share);
  const onBoundary = trace && meanCoefficients(trace, share);
  for (const key of boundaryKeys(target.mesh)) means.set(key, onBoundary?.get(key) ?? 0);
  const values = new Float64Array(target.size);
  for (const nodes of nodesByCell(target)) {
    for (const node of nodes) {
      const coefficient = means.get(keyOf(node.component, node.ends)) ?? 0;
      values[node.dof] = coefficient + fromEnds(node, means, share);
    }
  }
  target.setValues(values);
}
