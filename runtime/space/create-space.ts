import { referenceCell } from "../element/cell.ts";
import type { Element } from "../element/element.ts";
import { InputError } from "../errors.ts";
import type { Mask, Mesh } from "../mesh/mesh.ts";
import { numberDofs } from "./dof-map.ts";
import type { DofMap, Part, PartRequest, Space } from "./space.ts";

/** Nested by mesh, cells and facets, so that a numbering goes when any of them does. */
interface Cache {
  readonly inner: WeakMap<Mesh | Mask, Cache>;
  readonly dofMaps: Map<string, DofMap>;
}

function newCache(): Cache {
  return { inner: new WeakMap(), dofMaps: new Map() };
}

const numbered = newCache();

/** The sum of `requests`, whose coefficients follow one another in that order. */
export function createSpace(
  mesh: Mesh,
  valueSize: number,
  requests: readonly PartRequest[],
): Space {
  let size = 0;
  const parts = requests.map((request): Part => {
    const { cells: _cells, facets: _facets, ...layout } = request;
    const dofMap = sharedDofMap(mesh, request);
    for (const element of dofMap.elements) if (element) checkPlacement(mesh, request, element);
    const offset = size;
    size += dofMap.size;
    return { ...layout, dofMap, offset };
  });
  return { mesh, valueSize, size, parts, cells: unionOfCells(mesh, requests) };
}

function sharedDofMap(mesh: Mesh, request: PartRequest): DofMap {
  let cache = numbered;
  for (const key of [mesh, request.cells ?? mesh, request.facets ?? mesh]) {
    const inner = cache.inner.get(key) ?? newCache();
    cache.inner.set(key, inner);
    cache = inner;
  }
  const name = `${request.element.family} ${request.element.degree} ${request.broken === true}`;
  const dofMap = cache.dofMaps.get(name) ?? numberDofs(mesh, request);
  cache.dofMaps.set(name, dofMap);
  return dofMap;
}

function checkPlacement(mesh: Mesh, { direction }: PartRequest, element: Element): void {
  const name = `${element.name.family}(${element.name.degree})`;
  if (element.mapping !== "identity" && mesh.cellDimension < mesh.dimension) {
    throw new InputError(`${name} cannot live on facets; use P, DG or Trace there`);
  }
  if (!direction) return;
  if (!referenceCell(element.shape).simplex || mesh.dimension === 1) {
    throw new InputError(
      `${direction}(${name}) is not defined on ${element.shape} cells; use triangles or tetrahedra`,
    );
  }
  const [dimension, holder, example] =
    direction === "normal"
      ? [mesh.dimension - 1, "facet", "FacetBubble"]
      : [1, "edge", "EdgeBubble"];
  if (element.valueSize > 1 || element.entityDofs.some((own) => own.dimension !== dimension)) {
    throw new InputError(
      `${direction}(${name}) needs scalar functions that each belong to one ${holder}; ` +
        `use a space such as ${example}`,
    );
  }
}

function unionOfCells(mesh: Mesh, requests: readonly PartRequest[]): Mask {
  const masks = [...new Set(requests.map((request) => request.cells))];
  if (masks.length === 1 && masks[0]) return masks[0];
  const union = new Uint8Array(mesh.cellCount);
  for (const mask of masks) {
    if (!mask) return union.fill(1);
    for (let cell = 0; cell < union.length; cell++) union[cell] |= mask[cell];
  }
  return union;
}
