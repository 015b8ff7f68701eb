import { referenceCell } from "../element/cell.ts";
import type { Element, EntityDofs } from "../element/element.ts";
import { createElement } from "../element/index.ts";
import { entities, facets } from "../mesh/index.ts";
import type { CellBlock, Mask, Mesh } from "../mesh/mesh.ts";
import { cornersOf, inClosure, localFacet } from "./closure.ts";
import type { DofMap, PartRequest } from "./space.ts";

const UNTOUCHED = -1;
const EXCLUDED = -2;

/** Where one local entity's dofs come from. */
interface Holder {
  readonly first: number;
  readonly count: number;
  /** The mesh entity in a cell is `ofCells[cell * stride + entity]`. */
  readonly ofCells: Int32Array;
  readonly stride: number;
  readonly entity: number;
  /** For each mesh entity: its first dof, `UNTOUCHED` or `EXCLUDED`. Absent for a cell's own. */
  readonly firstDofs: Int32Array | undefined;
  readonly shared: boolean;
}

/** Numbers the dofs of one part in the order in which the cells first touch them. */
export function numberDofs(mesh: Mesh, request: PartRequest): DofMap {
  const elements = mesh.blocks.map((block) =>
    livesIn(block, request.cells) ? createElement(request.element, block.shape) : undefined,
  );
  const firstDofs: Int32Array[] = [];
  const cellDofs: Int32Array[] = [];
  const flips: (Int32Array | undefined)[] = [];
  const global = request.element.family === "Real" && !request.broken;
  let size = global ? 1 : 0;
  mesh.blocks.forEach((block, index) => {
    const element = elements[index];
    const dofs = new Int32Array(block.count * (element?.size ?? 0)).fill(-1);
    if (global) {
      for (let cell = 0; cell < dofs.length; cell++) {
        if (request.cells?.[block.first + cell] !== 0) dofs[cell] = 0;
      }
    } else if (element) {
      const holders = element.entityDofs.map((own) => holder(mesh, index, own, request, firstDofs));
      size = numberBlock(block, holders, request.cells, dofs, size);
    }
    cellDofs.push(dofs);
    flips.push(element && !request.broken ? orientBlock(block, element, dofs) : undefined);
  });
  return { size, elements, cellDofs, flips };
}

function livesIn(block: CellBlock, cells: Mask | undefined): boolean {
  return cells?.subarray(block.first, block.first + block.count).includes(1) ?? block.count > 0;
}

/** `[cell][local entity]`. Vertices need no topology, which saves deriving it for `P(1)`. */
function entityTable(mesh: Mesh, block: number, dimension: number): Int32Array {
  return dimension === 0 ? mesh.blocks[block].vertices : entities(mesh, dimension).ofCells[block];
}

function holder(
  mesh: Mesh,
  block: number,
  { dimension, entity, first, count }: EntityDofs,
  request: PartRequest,
  firstDofs: Int32Array[],
): Holder {
  const interior = dimension === mesh.cellDimension;
  const shared = !interior && !request.broken;
  if (!shared && !request.facets) {
    const ofCells = mesh.blocks[block].vertices;
    return { first, count, ofCells, stride: 0, entity, firstDofs: undefined, shared };
  }
  firstDofs[dimension] ??= allowedEntities(mesh, dimension, request.facets);
  const ofCells = entityTable(mesh, block, dimension);
  const stride = referenceCell(mesh.blocks[block].shape).entities[dimension].length;
  return { first, count, ofCells, stride, entity, firstDofs: firstDofs[dimension], shared };
}

/** `UNTOUCHED` for each entity on the closure of the kept facets, and `EXCLUDED` for the rest. */
function allowedEntities(mesh: Mesh, dimension: number, kept: Mask | undefined): Int32Array {
  const count = dimension === 0 ? mesh.vertexCount : entities(mesh, dimension).count;
  const marks = new Int32Array(count).fill(kept ? EXCLUDED : UNTOUCHED);
  if (!kept) return marks;
  mesh.blocks.forEach(({ shape, count: cellCount }, block) => {
    const local = referenceCell(shape).entities;
    const facetCount = local[mesh.cellDimension - 1].length;
    const stride = local[dimension].length;
    const cellFacets = facets(mesh).ofCells[block];
    const ofCells = entityTable(mesh, block, dimension);
    for (let facet = 0; facet < facetCount; facet++) {
      for (let entity = 0; entity < stride; entity++) {
        if (!inClosure(shape, { dimension, entity }, localFacet(shape, facet))) continue;
        for (let cell = 0; cell < cellCount; cell++) {
          if (kept[cellFacets[cell * facetCount + facet]]) {
            marks[ofCells[cell * stride + entity]] = UNTOUCHED;
          }
        }
      }
    }
  });
  return marks;
}

/** Fills `dofs` with numbers from `next` on, and returns the first one left unused. */
function numberBlock(
  block: CellBlock,
  holders: readonly Holder[],
  cells: Mask | undefined,
  dofs: Int32Array,
  next: number,
): number {
  const size = dofs.length / block.count;
  for (let cell = 0; cell < block.count; cell++) {
    if (cells !== undefined && cells[block.first + cell] === 0) continue;
    for (let index = 0; index < holders.length; index++) {
      const { first, count, ofCells, stride, entity, firstDofs, shared } = holders[index];
      const id = stride === 0 ? 0 : ofCells[cell * stride + entity];
      let dof = firstDofs === undefined ? UNTOUCHED : firstDofs[id];
      if (dof === EXCLUDED) continue;
      if (dof === UNTOUCHED) {
        dof = next;
        next += count;
        if (shared && firstDofs !== undefined) firstDofs[id] = dof;
      }
      for (let k = 0; k < count; k++) dofs[cell * size + first + k] = dof + k;
    }
  }
  return next;
}

/** Reorders the dofs of shared edges and faces as their neighbours see them; returns the flips. */
function orientBlock(block: CellBlock, element: Element, dofs: Int32Array): Int32Array | undefined {
  const reference = referenceCell(block.shape);
  if (reference.simplex) return undefined;
  const cornerCount = reference.vertices.length;
  let flips: Int32Array | undefined;
  element.entityDofs.forEach((own, index) => {
    if (own.dimension === 0 || own.dimension === reference.dimension) return;
    if (own.count === 1 && element.mapping === "identity") return;
    const corners = cornersOf(block.shape, own);
    const vertices = corners.map(() => 0);
    const orientations: ReturnType<Element["orient"]>[] = [];
    for (let cell = 0; cell < block.count; cell++) {
      const start = cell * element.size + own.first;
      const firstDof = dofs[start];
      if (firstDof < 0) continue;
      for (let k = 0; k < corners.length; k++) {
        vertices[k] = block.vertices[cell * cornerCount + corners[k]];
      }
      const code = orderCode(vertices);
      orientations[code] ??= element.orient(index, vertices);
      const { order, flipped } = orientations[code];
      for (let k = 0; k < own.count; k++) dofs[start + k] = firstDof + order[k];
      if (!flipped) continue;
      flips ??= new Int32Array(dofs.length);
      flips.fill(1, start, start + own.count);
    }
  });
  return flips;
}

/** A small number that is equal for lists whose entries compare alike. */
function orderCode(numbers: readonly number[]): number {
  let code = 0;
  for (let a = 1; a < numbers.length; a++) {
    for (let b = 0; b < a; b++) code = 2 * code + (numbers[a] < numbers[b] ? 1 : 0);
  }
  return code;
}
