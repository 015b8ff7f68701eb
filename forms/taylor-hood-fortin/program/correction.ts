/**
 * Π2: turns a number c for each edge [i, j], i < j, into Σ c ψ_ij. The divergence of ψ_ij, tested
 * with the hat function of vertex k, is δ_ik − δ_jk, and ψ_ij vanishes on the boundary.
 */
import {
  boundaryVertices,
  cellVolumes,
  type Edges,
  edges,
  InputError,
  type Mesh,
} from "weakform/runtime";

/** Coordinates that differ by less count as equal when vertices are ordered. */
const RESOLUTION = 1e-10;

function pointOf({ coordinates, dimension }: Mesh, vertex: number): number[] {
  return [...coordinates.subarray(vertex * dimension, (vertex + 1) * dimension)];
}

/** By x, then y, then z, so that the choice does not depend on the numbering. */
function comesFirst(mesh: Mesh, a: number, b: number): boolean {
  const [first, second] = [a, b].map((vertex) =>
    pointOf(mesh, vertex).map((value) => Math.round(value / RESOLUTION)),
  );
  const axis = first.findIndex((value, index) => value !== second[index]);
  return axis >= 0 && first[axis] < second[axis];
}

interface Patches {
  /** For each edge, the volume of the cells round it. */
  readonly volumes: Float64Array;
  /** For each boundary edge, the first interior vertex of those cells, or -1. */
  readonly detours: Int32Array;
}

function patchesOf(mesh: Mesh, { count, ofCells, boundary }: Edges): Patches {
  const volumes = new Float64Array(count);
  const detours = new Int32Array(count).fill(-1);
  const outer = boundaryVertices(mesh);
  const cornerCount = mesh.dimension + 1;
  const edgeCount = ofCells[0].length / mesh.cellCount;
  for (const [cell, volume] of cellVolumes(mesh).entries()) {
    const corners = mesh.blocks[0].vertices.subarray(cell * cornerCount, (cell + 1) * cornerCount);
    for (const edge of ofCells[0].subarray(cell * edgeCount, (cell + 1) * edgeCount)) {
      volumes[edge] += volume;
      if (!boundary[edge]) continue;
      for (const vertex of corners.filter((corner) => !outer[corner])) {
        if (detours[edge] < 0 || comesFirst(mesh, vertex, detours[edge])) detours[edge] = vertex;
      }
    }
  }
  return { volumes, detours };
}

function noDetour(mesh: Mesh, ends: readonly number[]): InputError {
  const [from, to] = ends.map((end) => pointOf(mesh, end).map((value) => +value.toPrecision(6)));
  return new InputError(
    `no cell round the boundary edge from (${from.join(", ")}) to (${to.join(", ")}) has an ` +
      "interior vertex, so the divergence cannot be corrected; use a mesh in which every cell " +
      'has one, such as diagonal="reflected" with an even N',
  );
}

/** For each edge [i, j], the coefficient of its bubble φ_i φ_j (x_j − x_i). */
export function bubbleCoefficients(mesh: Mesh, amounts: Float64Array): Float64Array {
  const topology = edges(mesh);
  const { vertices, boundary, count } = topology;
  const { volumes, detours } = patchesOf(mesh, topology);
  const keyOf = (a: number, b: number): number =>
    Math.min(a, b) * mesh.vertexCount + Math.max(a, b);
  const flows = new Map<number, number>();

  function send(amount: number, from: number, to: number): void {
    const key = keyOf(from, to);
    flows.set(key, (flows.get(key) ?? 0) + (from < to ? amount : -amount));
  }

  for (let edge = 0; edge < count; edge++) {
    const [from, to] = vertices.subarray(2 * edge, 2 * edge + 2);
    if (!boundary[edge]) {
      send(amounts[edge], from, to);
      continue;
    }
    if (detours[edge] < 0) throw noDetour(mesh, [from, to]);
    send(amounts[edge], from, detours[edge]);
    send(amounts[edge], detours[edge], to);
  }
  const scale = (mesh.dimension + 1) * (mesh.dimension + 2);
  return volumes.map((volume, edge) => {
    const flow = flows.get(keyOf(vertices[2 * edge], vertices[2 * edge + 1])) ?? 0;
    return (scale * flow) / volume;
  });
}
