import type { Mask } from "../../mesh/mesh.ts";
import { widthOf } from "../basis.ts";
import { closureOf, localFacet, wholeCell } from "../closure.ts";
import { cellPatches, facetPatches, type Patch } from "../patches.ts";
import type { Part, Sampler, Space } from "../space.ts";
import { CLAIMED, Matcher, SET, UNSET } from "./match.ts";
import { meanOfRemainder } from "./mean.ts";
import { checkSamples, chunkLength } from "./samples.ts";
import { isGlobal, planStage, rivalsOf, type Stage } from "./stage.ts";

export interface InterpolationOptions {
  /** The polynomial degree of data for which moments are exact. */
  readonly degree: number;
  /** Sets only the dofs of these cells. */
  readonly cells?: Mask;
  /** Sets only the dofs on the closure of these facets. */
  readonly facets?: Mask;
  /** Sets only the parts that lie wholly within these components. */
  readonly components?: readonly number[];
}

/** Sets dofs of `target` through the elements' functionals, and returns which ones. */
export function interpolate(
  space: Space,
  sample: Sampler,
  target: Float64Array,
  options: InterpolationOptions,
): Uint8Array {
  const states = new Uint8Array(space.size);
  interpolateRest(space, patchesOf(space, options), sample, target, states, options);
  return states;
}

export function patchesOf(space: Space, { cells, facets }: InterpolationOptions): Patch[] {
  if (!facets) return cellPatches(space, cells);
  return [...(cells ? cellPatches(space, cells) : []), ...facetPatches(space, facets)];
}

/**
 * Like `interpolate`, but keeps the dofs that `states` marks with 1, and marks those that it sets.
 * Entities are taken by ascending dimension, and each is sampled from one cell only.
 */
export function interpolateRest(
  space: Space,
  patches: readonly Patch[],
  sample: Sampler,
  target: Float64Array,
  states: Uint8Array,
  { degree, components }: InterpolationOptions,
): void {
  const parts = widestFirst(space, partsWithin(space, components));
  const steps = patches.flatMap((patch) => {
    const { shape } = space.mesh.blocks[patch.block];
    const outer = patch.facet === undefined ? wholeCell(shape) : localFacet(shape, patch.facet);
    return closureOf(shape, outer).map((entity) => ({ patch, entity }));
  });
  steps.sort((a, b) => a.entity.dimension - b.entity.dimension);
  for (const { patch, entity } of steps) {
    const stage = planStage(space, parts, patch.block, entity, degree);
    if (stage.members.length > 0) runStage(space, stage, patch, sample, target, states);
  }
  for (const part of parts) {
    if (!isGlobal(part) || states[part.offset] === SET) continue;
    const mean = meanOfRemainder(space, part, patches, sample, target, degree);
    if (mean === undefined) continue;
    target[part.offset] = mean;
    states[part.offset] = SET;
  }
}

/** How many of a part's components are among the given ones. */
export function componentsCovered(space: Space, part: Part, components: readonly number[]): number {
  const end = part.component + widthOf(space.mesh, part);
  return components.filter((component) => component >= part.component && component < end).length;
}

function partsWithin(space: Space, components: readonly number[] | undefined): Part[] {
  return space.parts.filter(
    (part) =>
      !components || componentsCovered(space, part, components) === widthOf(space.mesh, part),
  );
}

/**
 * In a redundant sum the earlier part takes the value. That must be the one on more cells, which
 * also has to serve where the other is absent.
 */
function widestFirst(space: Space, parts: Part[]): Part[] {
  if (parts.every((part) => rivalsOf(space, part).length === 0)) return parts;
  return parts
    .map((part) => ({ part, cells: countCells(part) }))
    .sort((a, b) => b.cells - a.cells)
    .map(({ part }) => part);
}

function countCells({ dofMap }: Part): number {
  let count = 0;
  dofMap.elements.forEach((element, block) => {
    const dofs = dofMap.cellDofs[block];
    for (let at = 0; element && at < dofs.length; at += element.size) if (dofs[at] >= 0) count++;
  });
  return count;
}

function runStage(
  { valueSize }: Space,
  stage: Stage,
  patch: Patch,
  sample: Sampler,
  target: Float64Array,
  states: Uint8Array,
): void {
  const { points, pointCount } = stage;
  const matcher = new Matcher(stage, valueSize, target, states);
  const owners = claim(stage, patch.cells, states);
  const step = chunkLength(pointCount * valueSize);
  for (let start = 0; start < owners.length; start += step) {
    const cells = owners.subarray(start, start + step);
    const samples = sample(cells, points, pointCount, patch.facet);
    for (const { basis } of stage.members) {
      checkSamples(basis, samples, cells, pointCount, valueSize);
    }
    for (let index = 0; index < cells.length; index++) {
      matcher.match(cells[index], samples, index * pointCount * valueSize);
    }
  }
}

/** The cells that are first to reach some dof of the stage. */
function claim({ members }: Stage, cells: Int32Array, states: Uint8Array): Int32Array {
  const owners = new Int32Array(cells.length);
  let count = 0;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    let owns = false;
    for (let member = 0; member < members.length; member++) {
      const { basis, own } = members[member];
      for (let local = own.first; local < own.first + own.count; local++) {
        const dof = basis.dof(cell, local);
        if (dof < 0 || states[dof] !== UNSET) continue;
        states[dof] = CLAIMED;
        owns = true;
      }
    }
    if (owns) owners[count++] = cell;
  }
  return owners.subarray(0, count);
}
