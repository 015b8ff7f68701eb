/** Makes the mesh that a form describes. */
import { RegionMasks, type Warn } from "../assembly/entities/regions.ts";
import {
  type Calculation,
  calculate,
  type MeshDescription,
  type MeshSignature,
  type Numbers,
  type PointFunction,
} from "../description.ts";
import { InputError } from "../errors.ts";
import {
  box,
  join,
  type Mesh,
  meshFrom,
  rectangle,
  refined,
  submesh,
  transformed,
  unitInterval,
} from "../mesh/index.ts";
import type { ParamValues } from "./params.ts";

export interface MeshContext {
  readonly params: ParamValues;
  readonly warn: Warn;
  readonly readMesh: (path: string) => Mesh;
}

/** Moves the chosen nodes, all by default, to the position given. */
export function moveNodes(
  { dimension }: Mesh,
  coordinates: Float64Array,
  position: readonly PointFunction[],
  numbers: Numbers,
  nodes?: Iterable<number>,
): void {
  for (const node of nodes ?? new Int32Array(coordinates.length / dimension).keys()) {
    const [x, y = 0, z = 0] = coordinates.subarray(node * dimension, (node + 1) * dimension);
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[node * dimension + axis] = position[axis](numbers, x, y, z);
    }
  }
}

/** A count that is whole but for round-off, such as 0.3/0.1, is taken as whole. */
export function count(value: Calculation, numbers: Numbers): number {
  const exact = calculate(value, numbers);
  return Math.abs(exact - Math.round(exact)) <= 1e-9 * Math.abs(exact) ? Math.round(exact) : exact;
}

function grid(description: MeshDescription & { kind: "grid" }, params: ParamValues): Mesh {
  const { numbers } = params;
  const [lower, upper] = [description.lower, description.upper].map((corner) =>
    corner.map((value) => calculate(value, numbers)),
  );
  const [n, m, l] = description.divisions.map((divisions) => count(divisions, numbers));
  const { cell, diagonal } = description;
  const options = { cell, diagonal: diagonal === undefined ? undefined : params.text(diagonal) };
  if (lower.length === 3) return box(lower, upper, n, m, l, options);
  if (lower.length === 2) return rectangle(lower, upper, n, m, options);
  if (!(lower[0] < upper[0])) {
    throw new InputError(
      `an interval runs upwards, not from ${lower[0]} to ${upper[0]}; swap its ends`,
    );
  }
  const unit = unitInterval(n);
  return transformed(
    unit,
    unit.coordinates.map((share) => (1 - share) * lower[0] + share * upper[0]),
  );
}

export function buildMesh(description: MeshDescription, context: MeshContext): Mesh {
  const { params } = context;
  const { numbers } = params;
  switch (description.kind) {
    case "grid":
      return grid(description, params);
    case "file":
      return context.readMesh(params.pathOf(description.source));
    case "explicit": {
      const vertices = description.vertices.map((vertex) =>
        vertex.map((value) => calculate(value, numbers)),
      );
      return meshFrom(vertices, description.cells);
    }
    case "submesh": {
      const whole = buildMesh(description.of, context);
      return submesh(whole, new RegionMasks(whole, numbers, context.warn).of(description.cells));
    }
    case "transform": {
      const mesh = buildMesh(description.of, context);
      const coordinates = mesh.coordinates.slice();
      moveNodes(mesh, coordinates, description.position, numbers);
      return transformed(mesh, coordinates);
    }
    case "refined":
      return refined(buildMesh(description.of, context), count(description.times, numbers));
    case "join":
      return join(
        description.blocks.map(({ name, mesh }) => ({ name, mesh: buildMesh(mesh, context) })),
      );
  }
}

function describeCells({ dimension, shapes, geometryDegree }: MeshSignature): string {
  return `${geometryDegree > 1 ? "curved " : ""}${shapes.join(" and ")} cells in ${dimension}D`;
}

export function requireSignature(mesh: Mesh, wanted: MeshSignature): void {
  const shapes = mesh.blocks.map((block) => block.shape);
  const alike =
    mesh.dimension === wanted.dimension && mesh.geometryDegree === wanted.geometryDegree;
  if (alike && shapes.every((shape) => wanted.shapes.includes(shape))) return;
  throw new InputError(
    `the kernels were compiled for ${describeCells(wanted)}, but this mesh has ` +
      `${describeCells({ ...mesh, shapes })}; build the form again with such a mesh`,
  );
}
