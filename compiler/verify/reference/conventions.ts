/** Orders and signs that are in common use. They are recognised even in a faulty reference. */
import { entityFrame, orientedNormal } from "../../../runtime/element/entity.ts";
import { type EntityDofs, referenceCell } from "../../../runtime/element/index.ts";
import { dot } from "../basis/geometry.ts";
import type { BasisMap } from "./basis-map.ts";
import type { Dof, Site } from "./site.ts";

/** Where a function comes among its field's on one cell, and its sign. */
export type Convention = (
  dof: Dof,
) => Omit<BasisMap[number], "index"> & { readonly rank: number[] };

/** Round the triangle, as Gmsh and VTK have it; and in ascending order. */
const EDGE_ORDERS = ["", "01 12 02 03 13 23", "01 12 02 03 23 13", "01 02 03 12 13 23"];

export function ownerOf({ element, index }: Pick<Dof, "element" | "index">): EntityDofs {
  const owner = element.entityDofs.find(({ first, count }) => index < first + count);
  if (owner === undefined) throw new Error("a basis function belongs to no entity");
  return owner;
}

/** Its sign is a matter of convention, unlike that of a nodal function. */
export function isDirected({ element, part }: Dof): boolean {
  return element.mapping !== "identity" || part.direction !== undefined;
}

export function isFlux(dof: Dof): boolean {
  const isNormal = dof.element.mapping === "contravariant" || dof.part.direction === "normal";
  return isNormal && ownerOf(dof).dimension === referenceCell(dof.element.shape).dimension - 1;
}

function outwardSign(dof: Dof): number {
  const { shape } = dof.element;
  const { dimension, entity } = ownerOf(dof);
  const normal = orientedNormal(entityFrame(shape, dimension, entity));
  return Math.sign(dot(normal, referenceCell(shape).normals[entity]));
}

function nodeRank(dof: Dof, edges: string): number[] {
  const { simplex, entities } = referenceCell(dof.element.shape);
  const { dimension, entity } = ownerOf(dof);
  const listed = simplex && dimension === 1 ? edges.indexOf(entities[1][entity].join("")) : -1;
  return [dimension, listed < 0 ? entity : listed, dof.index];
}

/** Its moment over an edge or a triangle may be replaced by the mean there. */
function hasMean(dof: Dof): boolean {
  const { dimension, simplex } = referenceCell(dof.element.shape);
  const own = ownerOf(dof).dimension;
  return dof.element.mapping !== "identity" && own > 0 && own < dimension && (own === 1 || simplex);
}

const CHOICES = [false, true];

export function commonConventions(): Convention[] {
  const orders = EDGE_ORDERS.flatMap((edges) => CHOICES.map((byNode) => ({ edges, byNode })));
  const factors = CHOICES.flatMap((means) => CHOICES.map((outward) => ({ means, outward })));
  return orders.flatMap(({ edges, byNode }) =>
    factors.map(({ means, outward }) => (dof: Dof) => {
      const [part, node] = [dof.functions.part, nodeRank(dof, edges)];
      const followsOrientation = outward && isFlux(dof);
      return {
        rank: byNode ? [...node, part] : [part, ...node],
        sign: followsOrientation ? outwardSign(dof) : 1,
        followsOrientation,
        timesMeasure: means && hasMean(dof),
      };
    }),
  );
}

/** The convention that maps on some sites show, to be tried on others. */
export function conventionOf(shown: readonly { site: Site; map: BasisMap }[]): Convention {
  const key = ({ functions, element, index }: Dof): string =>
    `${functions.field} ${functions.part} ${element.shape} ${index}`;
  const entries = shown.flatMap(({ map }) => map);
  const keys = shown.flatMap(({ site, map }) => map.map(({ index }) => key(site.unknowns[index])));
  return (dof) => {
    const position = keys.indexOf(key(dof));
    const { sign = 1, followsOrientation = false, timesMeasure = false } = entries[position] ?? {};
    return { rank: [position], sign, followsOrientation, timesMeasure };
  };
}

function byRank(a: readonly number[], b: readonly number[]): number {
  return a.map((value, index) => value - b[index]).find((gap) => gap !== 0) ?? 0;
}

/** The convention field by field; and cell by cell, with the fields in its order or in ours. */
export function mapsOf(site: Site, convention: Convention): BasisMap[] {
  const { unknowns, kind } = site.plan.share;
  const field = (dof: Dof): number => unknowns.indexOf(dof.field);
  const arrangements: ((dof: Dof) => number[])[] = [
    (dof) => [field(dof), dof.which, dof.facet ?? 0],
  ];
  if (kind !== "cell")
    arrangements.push(
      (dof) => [dof.which, field(dof)],
      (dof) => [dof.which],
    );
  return arrangements.map((arrangement) =>
    site.unknowns
      .map((dof, index) => {
        const { rank, ...signs } = convention(dof);
        return { rank: [...arrangement(dof), ...rank], entry: { index, ...signs } };
      })
      .sort((a, b) => byRank(a.rank, b.rank))
      .map(({ entry }) => entry),
  );
}
