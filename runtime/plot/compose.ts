/** Samples sources into a scene. */
import { membersOf } from "../assembly/entities/list.ts";
import { InputError } from "../errors.ts";
import { facetMesh, facetsOf, type Mask, type Mesh } from "../mesh/index.ts";
import { outlineOf } from "./outline.ts";
import type { Bounds, Panel, Scene, Soup, Style } from "./scene.ts";
import { type Level, sampleSlices } from "./slice.ts";
import { boundsOf, SoupBuilder } from "./soup.ts";
import { meshSource, type Source } from "./source.ts";
import { type Sampled, sampleSurface } from "./surface.ts";

export interface Composition {
  /** The cells that are shown; all by default. */
  readonly region?: Mask;
  readonly slices?: readonly Level[];
  readonly edges?: boolean;
  readonly style?: Style;
}

/** About how many linear pieces span the picture of a curve, a surface and a slice. */
const PIECES_ACROSS = { curve: 600, surface: 160, slice: 48 };

function boundsOfCells({ blocks, coordinates, dimension }: Mesh, region: Mask | undefined): Bounds {
  const lower = [0, 1, 2].map((axis) => (axis < dimension ? Number.POSITIVE_INFINITY : 0));
  const upper = lower.map((bound) => 0 - bound);
  for (const { first, count, nodes } of blocks) {
    const size = nodes.length / count;
    for (const cell of membersOf(region?.subarray(first, first + count), count)) {
      for (let index = cell * size; index < (cell + 1) * size; index++) {
        for (let axis = 0; axis < dimension; axis++) {
          const at = coordinates[nodes[index] * dimension + axis];
          lower[axis] = Math.min(lower[axis], at);
          upper[axis] = Math.max(upper[axis], at);
        }
      }
    }
  }
  return { lower, upper };
}

function confined(source: Source, mesh: Mesh, region: Mask | undefined): Source {
  if (region === undefined) return source;
  const shown = source.mesh === facetMesh(mesh) ? facetsOf(mesh, region) : region;
  return { ...source, extent: shown.map((member, cell) => member & (source.extent?.[cell] ?? 1)) };
}

/** In the plane each edge is drawn once and whole, which keeps an SVG file small. */
function edgesOf({ mesh, extent }: Source, { edges }: Sampled, spacing: number): Soup {
  if (mesh.dimension !== 2 || mesh.cellDimension !== 2) return edges;
  return sampleSurface(meshSource(facetMesh(mesh), extent && facetsOf(mesh, extent)), spacing)
    .field;
}

function panelOf(source: Source, { slices = [], edges }: Composition, length: number): Panel {
  const { label, vector, mesh, extent } = source;
  const spacing = length / (mesh.dimension === 1 ? PIECES_ACROSS.curve : PIECES_ACROSS.surface);
  const sampled =
    slices.length > 0
      ? sampleSlices(source, slices, length / PIECES_ACROSS.slice)
      : sampleSurface(source, spacing);
  if (slices.length > 0 && sampled.field.data.length === 0) {
    throw new InputError(
      `the slice misses ${source.size > 0 ? `the cells where \`${label}\` lives` : "the mesh"}; ` +
        "give a formula that is zero inside, as in `slice=z - 0.5`",
    );
  }
  return {
    label,
    vector,
    field: sampled.field,
    edges:
      edges || source.size === 0 ? edgesOf(source, sampled, spacing) : new SoupBuilder(2).finish(),
    outline: outlineOf(mesh, extent, spacing),
  };
}

export function compose(mesh: Mesh, sources: readonly Source[], how: Composition = {}): Scene {
  const { region, style = {} } = how;
  if (region?.includes(1) === false)
    throw new InputError("the region to plot holds no cell; check its condition");
  const { lower, upper } = boundsOfCells(mesh, region);
  const length = Math.max(...upper.map((bound, axis) => bound - lower[axis]));
  const outline = outlineOf(mesh, region, length / PIECES_ACROSS.surface);
  // A curved cell may bulge past its nodes.
  const corners = { corners: 2, size: 0, data: Float64Array.of(...lower, ...upper) } as const;
  return {
    dimension: mesh.dimension,
    bounds: boundsOf([corners, outline]),
    outline,
    panels: sources.map((source) => panelOf(confined(source, mesh, region), how, length)),
    style,
  };
}
