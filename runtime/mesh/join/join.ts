import { referenceCell } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { pointText } from "../blocks.ts";
import { createMesh, type DraftBlock } from "../build/create.ts";
import { curved } from "../build/curve.ts";
import { SIDE_NAMES } from "../build/structured.ts";
import { sameFacets } from "../derive/submesh.ts";
import { pointBounds } from "../geometry/curve-order.ts";
import { locate } from "../geometry/locate.ts";
import { physicalPoint } from "../geometry/map.ts";
import { concatenated, lookUp } from "../int-list.ts";
import { checkCellCount } from "../limits.ts";
import type { Mesh, NamedRegion } from "../mesh.ts";
import { membersOf, unusableGroupsOf, withRegions } from "../regions.ts";
import { facets } from "../topology/facets.ts";
import { findContacts } from "./contacts.ts";
import { between, centreOf, patchOf } from "./patch.ts";

export interface NamedMesh {
  readonly name: string;
  readonly mesh: Mesh;
}

/** One of the meshes to join, with the numbers that its cells and facets have in the whole. */
interface Part extends NamedMesh {
  readonly cells: Int32Array;
  readonly facets: Int32Array;
}

/** One mesh of blocks that touch but need not match. Their vertices stay apart. */
export function join(blocks: readonly NamedMesh[]): Mesh {
  checkKinds(blocks);
  for (const block of blocks) checkApart(block, blocks);
  const anyCurved = blocks.some(({ mesh }) => mesh.geometryDegree > 1);
  const meshes = blocks.map(({ mesh }) =>
    anyCurved && mesh.geometryDegree === 1
      ? curved(mesh, (cell, reference) => physicalPoint(mesh, cell, reference))
      : mesh,
  );
  const { whole, cells } = gather(meshes);
  const parts = blocks.map(
    (block, k): Part => ({
      ...block,
      cells: cells[k],
      facets: sameFacets(block.mesh, whole, cells[k]),
    }),
  );
  const touching = withContacts(whole, parts);
  const unusable = blocks.flatMap(({ mesh }) => unusableGroupsOf(mesh));
  return withRegions(touching, mergedRegions(touching, parts), unusable);
}

function checkKinds(blocks: readonly NamedMesh[]): void {
  if (blocks.length === 0) {
    throw new InputError("there is nothing to join; name some meshes, as in join(a=m1, b=m2)");
  }
  const [first] = blocks;
  for (const { name, mesh } of blocks) {
    if (mesh.dimension !== first.mesh.dimension) {
      throw new InputError(
        `cannot join \`${first.name}\`, which is ${first.mesh.dimension}D, to \`${name}\`, which ` +
          `is ${mesh.dimension}D; give all blocks one dimension`,
      );
    }
    if (mesh.dimension === 3 && mesh.blocks[0].shape !== first.mesh.blocks[0].shape) {
      throw new InputError(
        `cannot join \`${first.name}\` to \`${name}\`, as tetrahedra and hexahedra cannot share a ` +
          "mesh; use one kind of cell in all blocks",
      );
    }
  }
  const total = blocks.reduce((sum, { mesh }) => sum + mesh.cellCount, 0);
  checkCellCount(total, "join smaller meshes");
}

/** How far probes lie on the way from a facet to its cell's centre. */
const PROBE_DEPTH = 1e-3;

/** Looks for other blocks just inside this one's boundary. */
function checkApart(block: NamedMesh, all: readonly NamedMesh[]): void {
  const { mesh } = block;
  const others = all
    .filter((other) => other !== block)
    .map((other) => ({ ...other, ...pointBounds(other.mesh.coordinates, mesh.dimension) }));
  for (const facet of membersOf(facets(mesh).boundary)) {
    const { corners, cellCentre, bend, size } = patchOf(mesh, facet);
    // The corners of a bent facet do not say where its cell is.
    const targets = bend > PROBE_DEPTH ** 2 * size ? [cellCentre] : [centreOf(corners), ...corners];
    for (const target of targets) {
      const probe = between(target, cellCentre, PROBE_DEPTH).slice(0, mesh.dimension);
      for (const { name, mesh: other, low, high } of others) {
        const inBox = probe.every((value, axis) => value > low[axis] && value < high[axis]);
        if (!inBox || locate(other, probe) === undefined) continue;
        throw new InputError(
          `\`${block.name}\` and \`${name}\` overlap near ${pointText(target.slice(0, probe.length))}; ` +
            "make their sides coincide, and where the interface bends give both a vertex",
        );
      }
    }
  }
}

/** All the meshes' vertices in turn, then their other nodes; cells by shape, then by mesh. */
function gather(meshes: readonly Mesh[]): { whole: Mesh; cells: Int32Array[] } {
  const { dimension, geometryDegree } = meshes[0];
  const coordinates = new Float64Array(meshes.reduce((sum, m) => sum + m.coordinates.length, 0));
  const vertexCount = meshes.reduce((sum, mesh) => sum + mesh.vertexCount, 0);
  let nextVertex = 0;
  let nextOther = vertexCount;
  const nodeNumbers = meshes.map((mesh) => {
    const split = mesh.vertexCount * dimension;
    coordinates.set(mesh.coordinates.subarray(0, split), nextVertex * dimension);
    coordinates.set(mesh.coordinates.subarray(split), nextOther * dimension);
    const numbers = new Int32Array(mesh.coordinates.length / dimension);
    return numbers.map((_, node) => (node < mesh.vertexCount ? nextVertex++ : nextOther++));
  });

  const shapes = [...new Set(meshes.flatMap((mesh) => mesh.blocks.map(({ shape }) => shape)))];
  shapes.sort((a, b) => referenceCell(a).vertices.length - referenceCell(b).vertices.length);
  const cells = meshes.map((mesh) => new Int32Array(mesh.cellCount));
  let nextCell = 0;
  const blocks = shapes.map((shape): DraftBlock => {
    const rows = meshes.map((mesh, k) => {
      const block = mesh.blocks.find((own) => own.shape === shape);
      if (block === undefined) return new Int32Array(0);
      for (let cell = 0; cell < block.count; cell++) cells[k][block.first + cell] = nextCell++;
      return lookUp(nodeNumbers[k], block.nodes);
    });
    return { shape, nodes: concatenated(rows) };
  });
  return {
    whole: createMesh({ dimension, geometryDegree, coordinates, blocks }, vertexCount),
    cells,
  };
}

function withContacts(whole: Mesh, parts: readonly Part[]): Mesh {
  const { count, boundary } = facets(whole);
  const owners = new Int32Array(count);
  // A slit within a block stays a slit, but a block that was itself joined keeps its contacts.
  const wasContact = new Uint8Array(count);
  for (const [index, part] of parts.entries()) {
    for (const facet of part.facets) owners[facet] = index;
    for (const facet of part.mesh.contacts?.facets ?? []) wasContact[part.facets[facet]] = 1;
  }
  const contacts = findContacts(whole, membersOf(boundary), {
    mayTouch: (first, second) => owners[first] !== owners[second] || wasContact[first] === 1,
    nameOf: (facet) => `\`${parts[owners[facet]].name}\``,
  });
  checkConnected(parts, lookUp(owners, contacts?.facets ?? new Int32Array(0)));
  return { ...whole, contacts };
}

/** `pairs` is `[piece][2]`: the parts that touch. */
function checkConnected(parts: readonly Part[], pairs: Int32Array): void {
  const reached = new Set([0]);
  for (const part of reached) {
    for (const [side, owner] of pairs.entries()) if (owner === part) reached.add(pairs[side ^ 1]);
  }
  const apart = parts.find((_, index) => !reached.has(index));
  if (apart === undefined) return;
  const extent = ({ name, mesh }: Part): string => {
    const { low, high } = pointBounds(mesh.coordinates, mesh.dimension);
    return `\`${name}\`, from ${pointText(low)} to ${pointText(high)}`;
  };
  throw new InputError(
    `there is a gap between ${extent(parts[0])}, and ${extent(apart)}; make their sides coincide`,
  );
}

function mergedRegions(whole: Mesh, parts: readonly Part[]): NamedRegion[] {
  const inContact = new Set(whole.contacts?.facets);
  const regions = parts.flatMap((part): NamedRegion[] => [
    { names: [part.name], of: "cells", members: part.cells },
    ...part.mesh.regions.map((region) => {
      const members = lookUp(part[region.of], region.members);
      const isSide =
        region.of === "facets" && region.names.some((name) => SIDE_NAMES.includes(name));
      return { ...region, members: isSide ? members.filter((f) => !inContact.has(f)) : members };
    }),
  ]);
  const alike = new Map<string, NamedRegion[]>();
  for (const region of regions) {
    const key = JSON.stringify([region.of, region.names]);
    alike.set(key, [...(alike.get(key) ?? []), region]);
  }
  return [...alike.values()].map((group) => ({
    ...group[0],
    members: concatenated(group.map(({ members }) => members))
      .toSorted()
      .filter((member, k, all) => k === 0 || member !== all[k - 1]),
  }));
}
