/** The lines that show a body's shape: its boundary in 2D, and its sharp edges in 3D. */
import { membersOf } from "../assembly/entities/list.ts";
import { referenceCell } from "../element/index.ts";
import { facetMesh, facets, type Mask, type Mesh } from "../mesh/index.ts";
import type { Soup } from "./scene.ts";
import { SoupBuilder } from "./soup.ts";
import { meshSource } from "./source.ts";
import { exposedFacets, sampleSurface } from "./surface.ts";

/** Facets that meet at more than about 35° make an edge. */
const FLAT_COSINE = 0.82;

function unitNormal(at: Float64Array, [a, b, c]: Int32Array): number[] {
  const [s, t] = [b, c].map((end) => [0, 1, 2].map((k) => at[3 * end + k] - at[3 * a + k]));
  const normal = [1, 2, 0].map((k) => s[k] * t[(k + 1) % 3] - s[(k + 1) % 3] * t[k]);
  const length = Math.hypot(...normal);
  return normal.map((entry) => entry / length);
}

function sharpEdges(mesh: Mesh, exposed: Mask): Soup {
  const { shape, count, vertices } = facets(mesh);
  const { entities, vertices: corners } = referenceCell(shape);
  const lines = new SoupBuilder(2);
  const firstNormals = new Map<number, number[]>();
  for (const facet of membersOf(exposed, count)) {
    const own = vertices.subarray(facet * corners.length, (facet + 1) * corners.length);
    const normal = unitNormal(mesh.coordinates, own);
    for (const ends of entities[1]) {
      const [a, b] = [own[ends[0]], own[ends[1]]];
      const key = Math.min(a, b) * mesh.vertexCount + Math.max(a, b);
      const other = firstNormals.get(key) ?? normal;
      firstNormals.set(key, other);
      const cosine = normal.reduce((sum, entry, axis) => sum + entry * other[axis], 0);
      if (Math.abs(cosine) > FLAT_COSINE) continue;
      lines.add(mesh.coordinates, 3 * a);
      lines.add(mesh.coordinates, 3 * b);
    }
  }
  return lines.finish();
}

export function outlineOf(mesh: Mesh, extent: Mask | undefined, spacing: number): Soup {
  if (mesh.cellDimension < Math.max(2, mesh.dimension)) return new SoupBuilder(2).finish();
  const exposed = exposedFacets(mesh, extent);
  if (mesh.dimension === 3) return sharpEdges(mesh, exposed);
  return sampleSurface(meshSource(facetMesh(mesh), exposed), spacing).field;
}
