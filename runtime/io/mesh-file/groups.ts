/* Turns a file's groups of elements into regions of cells and facets. */
import { cornerCount } from "../../mesh/blocks.ts";
import { locate } from "../../mesh/geometry/locate.ts";
import { concatenated, lookUp, occurrences } from "../../mesh/int-list.ts";
import type { Mesh, NamedRegion } from "../../mesh/mesh.ts";
import { type UnusableGroup, withRegions } from "../../mesh/regions.ts";
import { facets, findFacet } from "../../mesh/topology/facets.ts";
import type { MeshFile } from "./assemble.ts";
import type { ElementList, Group } from "./contents.ts";

/** How the file's elements and nodes relate to the mesh. */
export interface Numbering {
  readonly lists: readonly ElementList[];
  /** `[list][element]`: its cell. */
  readonly cells: readonly Int32Array[];
  /** `[the file's node][axis]` */
  readonly coordinates: Float64Array;
  /** `[the file's node]`: its number in the mesh, or -1. */
  readonly vertices: Int32Array;
}

/** An element that lies in the mesh but is none of its facets. */
const STRAY = -2;

export function withGroups(mesh: Mesh, file: MeshFile, numbering: Numbering): Mesh {
  const facetLists = file.contents.lists.filter((list) => list.dimension === mesh.dimension - 1);
  const elementsOf = {
    cells: elementFinder(numbering.lists),
    facets: elementFinder(facetLists),
  };
  const targets = {
    cells: concatenated(numbering.cells),
    facets: concatenated(facetLists.map((list) => matchFacets(mesh, list, numbering))),
  };
  const facetOrigins = concatenated(facetLists.map(({ origins }) => origins.view()));
  const regions: NamedRegion[] = [];
  const unusable: UnusableGroup[] = [];
  for (const group of file.groups) {
    const { names, dimension } = group;
    if (dimension < mesh.dimension - 1) {
      const kind = dimension === 0 ? "points" : "lines";
      const problem = `consists of ${kind}, but a region consists of cells or facets; use a group of those`;
      unusable.push({ names, explain: () => ({ problem }) });
      continue;
    }
    const of = dimension === mesh.dimension ? "cells" : "facets";
    const elements = dimension > mesh.dimension ? new Int32Array(0) : elementsOf[of](group);
    const found = lookUp(targets[of], elements);
    const stray = found.indexOf(STRAY);
    const members = distinct(found);
    if (stray >= 0) unusable.push(strayGroup(file, names, facetOrigins[elements[stray]]));
    else if (members.length > 0) regions.push({ names, of, members });
    else {
      const problem = `has no elements in the mesh; ${file.emptyGroupRemedy}`;
      unusable.push({ names, explain: () => ({ problem }) });
    }
  }
  return withRegions(mesh, regions, unusable);
}

function strayGroup(
  { describe }: MeshFile,
  names: readonly string[],
  origin: number,
): UnusableGroup {
  const explain: UnusableGroup["explain"] = () => {
    const { name, place } = describe(origin);
    const problem = `holds ${name}, which is not a facet of any cell; embed it in the domain before meshing`;
    return { problem, place };
  };
  return { names, explain };
}

/** Finds a group's elements among the lists, taken one after another. */
function elementFinder(lists: readonly ElementList[]): (group: Group) => Int32Array {
  const labels = concatenated(lists.map((list) => list.labels.view()));
  let count = 0;
  for (let k = 0; k < labels.length; k++) count = Math.max(count, labels[k] + 1);
  const { starts, indices } = occurrences(labels, count);
  return (group: Group): Int32Array =>
    concatenated(
      group.labels
        .filter((label) => label < count)
        .map((label) => indices.subarray(starts[label], starts[label + 1])),
    );
}

/** The numbers that are not negative, ascending, each once. */
function distinct(numbers: Int32Array): Int32Array {
  numbers.sort();
  let count = 0;
  for (let k = 0, last = -1; k < numbers.length; k++) {
    if (numbers[k] <= last) continue;
    last = numbers[k];
    numbers[count++] = last;
  }
  return numbers.subarray(0, count);
}

/** `[element]`: its facet, `STRAY`, or -1 if it lies outside, as beside a part that was not saved. */
function matchFacets(
  mesh: Mesh,
  list: ElementList,
  { coordinates, vertices }: Numbering,
): Int32Array {
  const { dimension } = mesh;
  const size = list.nodes.length / list.labels.length;
  return list.labels.view().map((_, element) => {
    const start = element * size;
    const nodes = [...list.nodes.values.subarray(start, start + cornerCount(list.shape))];
    const facet = findFacet(
      facets(mesh),
      nodes.map((node) => vertices[node]),
    );
    if (facet >= 0) return facet;
    const centre = Array.from(
      { length: dimension },
      (_, axis) =>
        nodes.reduce((sum, node) => sum + coordinates[node * dimension + axis], 0) / nodes.length,
    );
    return locate(mesh, centre) === undefined ? -1 : STRAY;
  });
}
