/* The built-in meshes: lattices of boxes, each kept whole or cut into simplices. */
import { type CellShape, referenceCell } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { didYouMean } from "../../suggest.ts";
import { cornerCount, pointText } from "../blocks.ts";
import { checkCellCount } from "../limits.ts";
import type { Mesh, NamedRegion } from "../mesh.ts";
import { membersOf } from "../regions.ts";
import { facets } from "../topology/facets.ts";
import { createMesh } from "./create.ts";

export interface LatticeOptions {
  readonly cell?: CellShape;
  readonly diagonal?: string;
}

interface Lattice {
  readonly lo: readonly number[];
  readonly hi: readonly number[];
  /** Boxes along each axis. */
  readonly counts: readonly number[];
  readonly shape: CellShape;
  readonly diagonal: string;
}

interface Kind {
  readonly name: string;
  /** The default comes first, here and among the diagonals. */
  readonly shapes: readonly CellShape[];
  readonly diagonals: readonly string[];
  /** `[axis][2]` */
  readonly sides: readonly string[];
}

export const SIDE_NAMES: readonly string[] = ["left", "right", "front", "back", "bottom", "top"];

/** By dimension, from 1. */
const KINDS: readonly Kind[] = [
  { name: "an interval", shapes: ["interval"], diagonals: ["right"], sides: ["left", "right"] },
  {
    name: "a rectangle",
    shapes: ["triangle", "quadrilateral"],
    diagonals: ["right", "left", "crossed", "reflected"],
    sides: ["left", "right", "bottom", "top"],
  },
  {
    name: "a box",
    shapes: ["tetrahedron", "hexahedron"],
    diagonals: ["right", "reflected"],
    sides: SIDE_NAMES,
  },
];

export function unitInterval(n: number): Mesh {
  return latticeMesh([0], [1], [n], {});
}

export function rectangle(
  lo: readonly number[],
  hi: readonly number[],
  n: number,
  m: number,
  options: LatticeOptions = {},
): Mesh {
  return latticeMesh(lo, hi, [n, m], options);
}

export function box(
  lo: readonly number[],
  hi: readonly number[],
  n: number,
  m: number,
  l: number,
  options: LatticeOptions = {},
): Mesh {
  return latticeMesh(lo, hi, [n, m, l], options);
}

function latticeMesh(
  lo: readonly number[],
  hi: readonly number[],
  counts: readonly number[],
  options: LatticeOptions,
): Mesh {
  const dimension = counts.length;
  const kind = KINDS[dimension - 1];
  const shape = chosen(kind, "cell", options.cell, kind.shapes);
  const diagonal = chosen(kind, "diagonal", options.diagonal, kind.diagonals);
  const lattice: Lattice = { lo, hi, counts, shape, diagonal };
  checkLattice(kind, lattice);
  const coordinates = latticePoints(lattice);
  const blocks = [{ shape, nodes: latticeCells(lattice) }];
  const draft = { dimension, geometryDegree: 1, coordinates, blocks };
  const mesh = createMesh(draft, coordinates.length / dimension);
  return { ...mesh, regions: sideRegions(mesh, lattice, kind.sides) };
}

function chosen<Choice extends string>(
  kind: Kind,
  option: string,
  value: Choice | undefined,
  choices: readonly Choice[],
): Choice {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  const list = choices.map((choice) => `"${choice}"`).join(" or ");
  throw new InputError(
    `${kind.name} cannot have ${option}="${value}"; use ${list}${didYouMean(value, choices)}`,
  );
}

/** A box narrower than this share of its coordinates would be mostly round-off. */
const NARROWEST = 1e-13;

function checkLattice({ name }: Kind, lattice: Lattice): void {
  const { lo, hi, counts } = lattice;
  for (const corner of [lo, hi]) {
    if (corner.length === counts.length && corner.every(Number.isFinite)) continue;
    throw new InputError(
      `a corner of ${name} needs ${counts.length} finite coordinates, but is ${pointText(corner)}`,
    );
  }
  for (const [axis, count] of counts.entries()) {
    if (Number.isInteger(count) && count >= 1) continue;
    throw new InputError(
      `the number of cells along ${"xyz"[axis]} is ${count}; give a whole number, 1 or more`,
    );
  }
  checkCellCount(product(counts) * cutsOf(lattice).length, "use fewer cells along each side");
  for (const [axis, count] of counts.entries()) {
    const width = (hi[axis] - lo[axis]) / count;
    if (width > NARROWEST * Math.abs(lo[axis]) && Number.isFinite(width)) continue;
    const remedy =
      width > 0 ? "move it nearer to the origin" : "give the lower corner first, then the upper";
    throw new InputError(
      `${name} from ${pointText(lo)} to ${pointText(hi)} has no room for cells along ` +
        `${"xyz"[axis]}; ${remedy}`,
    );
  }
}

function product(values: readonly number[]): number {
  return values.reduce((result, value) => result * value, 1);
}

/** In a list of a box's corners, its centre. */
const CENTRE = 8;

/** `[cell][corner]`: the cells of one box, by its corners, whose bits are their coordinates. */
function cutsOf({ shape, diagonal }: Lattice): readonly (readonly number[])[] {
  if (shape === "tetrahedron") {
    return ["0137", "0157", "0237", "0267", "0457", "0467"].map((path) => [...path].map(Number));
  }
  if (shape !== "triangle") return referenceCell(shape).entities.at(-1) ?? [];
  if (diagonal === "crossed") {
    return referenceCell("quadrilateral").entities[1].map((edge) => [...edge, CENTRE]);
  }
  return [1, 2].map((corner) => [0, corner, 3]);
}

/** The lattice's points with x fastest, and after them the centres of crossed squares. */
function latticePoints({ lo, hi, counts, shape, diagonal }: Lattice): Float64Array {
  const ticks = counts.map((count, axis) =>
    Float64Array.from({ length: count + 1 }, (_, k) =>
      k === count ? hi[axis] : lo[axis] + ((hi[axis] - lo[axis]) * k) / count,
    ),
  );
  const grids = [ticks];
  if (shape === "triangle" && diagonal === "crossed") {
    grids.push(ticks.map((line) => line.slice(1).map((end, k) => (line[k] + end) / 2)));
  }
  const sizes = grids.map((grid) => counts.length * product(grid.map((line) => line.length)));
  const points = new Float64Array(sizes[0] + (sizes[1] ?? 0));
  fillGrid(points.subarray(0, sizes[0]), grids[0]);
  if (grids.length > 1) fillGrid(points.subarray(sizes[0]), grids[1]);
  return points;
}

function fillGrid(points: Float64Array, ticks: readonly Float64Array[]): void {
  let repeats = 1;
  for (const [axis, line] of ticks.entries()) {
    for (let place = axis; place < points.length; ) {
      for (let tick = 0; tick < line.length; tick++) {
        for (let k = 0; k < repeats; k++, place += ticks.length) points[place] = line[tick];
      }
    }
    repeats *= line.length;
  }
}

function latticeCells(lattice: Lattice): Int32Array {
  const [n, m = 1, l = 1] = lattice.counts;
  const cuts = Int32Array.from(cutsOf(lattice).flat());
  const layer = (n + 1) * (m + 1);
  const offsets = Int32Array.from(
    { length: 8 },
    (_, corner) => (corner & 1) + ((corner >> 1) & 1) * (n + 1) + (corner >> 2) * layer,
  );
  const simplex = referenceCell(lattice.shape).simplex;
  const reflected = simplex && lattice.diagonal === "reflected";
  const fixedMirror = simplex && lattice.diagonal === "left" ? 1 : 0;
  const cells = new Int32Array(n * m * l * cuts.length);
  let next = 0;
  for (let k = 0; k < l; k++) {
    for (let j = 0; j < m; j++) {
      for (let i = 0; i < n; i++) {
        const origin = i + j * (n + 1) + k * layer;
        const mirror = reflected ? (i & 1) | ((j & 1) << 1) | ((k & 1) << 2) : fixedMirror;
        for (let place = 0; place < cuts.length; place++) {
          const corner = cuts[place];
          cells[next++] = corner === CENTRE ? layer + i + j * n : origin + offsets[corner ^ mirror];
        }
      }
    }
  }
  return cells;
}

function sideRegions(mesh: Mesh, { lo, hi }: Lattice, names: readonly string[]): NamedRegion[] {
  const { boundary, vertices, shape } = facets(mesh);
  const size = cornerCount(shape);
  const outer = membersOf(boundary);
  return names.map((name, side) => {
    const axis = side >> 1;
    const level = side & 1 ? hi[axis] : lo[axis];
    const members = outer.filter((facet) => {
      for (let k = facet * size; k < (facet + 1) * size; k++) {
        if (mesh.coordinates[vertices[k] * mesh.dimension + axis] !== level) return false;
      }
      return true;
    });
    return { names: [name], of: "facets", members };
  });
}
