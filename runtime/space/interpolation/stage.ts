import type { Element, EntityDofs, Functionals } from "../../element/element.ts";
import { isAffine } from "../../mesh/geometry/map.ts";
import { type Basis, basesAt, widthOf } from "../basis.ts";
import { inClosure, type LocalEntity, sameEntity, wholeCell } from "../closure.ts";
import type { PointSet } from "../geometry.ts";
import type { Part, Space } from "../space.ts";

/** The functions that one part has on one entity. */
export interface Share {
  readonly basis: Basis;
  readonly own: EntityDofs;
}

/** A share whose dofs are being set. */
export interface Member extends Share {
  readonly functionals: Functionals;
  /** Where the points of its functionals start among the stage's. */
  readonly firstPoint: number;
  /** Its moments carry the cell's varying Jacobian determinant, so as to give the L² projection. */
  readonly weighted: boolean;
}

/** All the functionals that are matched together on one local entity. */
export interface Stage extends PointSet {
  readonly members: readonly Member[];
  /** The shares on the entity's closure that the members' functionals may see. */
  readonly neighbours: readonly Share[];
  /** The members' functionals are not dual to their functions, so a system must be solved. */
  readonly coupled: boolean;
}

/** Whether a part's one dof belongs to no entity. */
export function isGlobal(part: Part): boolean {
  return part.element.family === "Real" && !part.broken;
}

function overlap(space: Space, a: Part, b: Part): boolean {
  return (
    a.component < b.component + widthOf(space.mesh, b) &&
    b.component < a.component + widthOf(space.mesh, a)
  );
}

/** The other parts that add to some of this part's components. */
export function rivalsOf(space: Space, part: Part): Part[] {
  return space.parts.filter((other) => other !== part && overlap(space, part, other));
}

/** A broken part beside a continuous one comes last, lest one cell's dofs decide shared ones. */
function homeOf(space: Space, part: Part, element: Element, own: EntityDofs): LocalEntity {
  const deferred = part.broken && rivalsOf(space, part).some((rival) => !rival.broken);
  return deferred ? wholeCell(element.shape) : own;
}

/** The stage for the dofs that `parts` have on an entity of a block's cells. */
export function planStage(
  space: Space,
  parts: readonly Part[],
  block: number,
  entity: LocalEntity,
  degree: number,
): Stage {
  const { mesh } = space;
  const coordinates: number[] = [];
  const placed = new Map<EntityDofs, { functionals: Functionals; firstPoint: number }>();
  let pointCount = 0;
  const planned = parts.flatMap((part) => {
    const element = part.dofMap.elements[block];
    if (!element || isGlobal(part)) return [];
    const weighted = element.name.family === "DG" && !isAffine(mesh, mesh.blocks[block]);
    const determinantDegree = mesh.cellDimension * mesh.geometryDegree - 1;
    const dataDegree = weighted
      ? Math.max(degree, element.polynomialDegree) + determinantDegree
      : Math.max(
          degree,
          ...rivalsOf(space, part).map(
            (rival) => rival.dofMap.elements[block]?.polynomialDegree ?? 0,
          ),
        );
    return element.entityDofs.flatMap((own, index) => {
      if (!sameEntity(homeOf(space, part, element, own), entity)) return [];
      let place = placed.get(own);
      if (!place) {
        place = { functionals: element.functionals(index, dataDegree), firstPoint: pointCount };
        placed.set(own, place);
        pointCount += place.functionals.pointCount;
        for (const coordinate of place.functionals.points) coordinates.push(coordinate);
      }
      return [{ part, own, weighted, ...place }];
    });
  });
  const points = Float64Array.from(coordinates);
  const bases = basesAt(space, block, { points, pointCount });
  const members = planned.flatMap(({ part, ...rest }) =>
    bases.filter((basis) => basis.part === part).map((basis) => ({ basis, ...rest })),
  );
  const coupled = planned.some(
    (a) => a.weighted || planned.some((b) => a !== b && overlap(space, a.part, b.part)),
  );
  return { points, pointCount, members, coupled, neighbours: neighboursOf(space, bases, entity) };
}

function neighboursOf(space: Space, bases: readonly Basis[], entity: LocalEntity): Share[] {
  return bases
    .filter(({ part }) => !isGlobal(part) && rivalsOf(space, part).length > 0)
    .flatMap((basis) => basis.element.entityDofs.map((own) => ({ basis, own })))
    .filter(({ basis: { part, element }, own }) =>
      inClosure(element.shape, homeOf(space, part, element, own), entity),
    );
}

/**
 * Applies a member's functionals to physical values, which are `[point][component]` over the
 * stage's points from `values[start]` on, and writes its global dofs from `out[row]` on.
 */
export function applyFunctionals(
  { basis, own, functionals, firstPoint, weighted }: Member,
  cell: number,
  values: Float64Array,
  start: number,
  valueSize: number,
  out: Float64Array,
  row: number,
): void {
  const { pointCount, weights } = functionals;
  const referenceSize = basis.element.valueSize;
  for (let k = 0; k < own.count; k++) out[row + k] = 0;
  for (let point = 0; point < pointCount; point++) {
    const from = start + (firstPoint + point) * valueSize + basis.part.component;
    const matrix = basis.plain ? undefined : basis.pullBack(cell, firstPoint + point, own);
    for (let component = 0; component < referenceSize; component++) {
      let value = matrix === undefined ? values[from] : 0;
      for (let axis = 0; matrix !== undefined && axis < basis.width; axis++) {
        value += matrix[3 * axis + component] * values[from + axis];
      }
      if (weighted) value *= volumeFactor(basis, cell, firstPoint + point);
      for (let k = 0; k < own.count; k++) {
        out[row + k] += weights[(k * pointCount + point) * referenceSize + component] * value;
      }
    }
  }
  for (let k = 0; k < own.count; k++) out[row + k] *= basis.sign(cell, own.first + k);
}

function volumeFactor({ geometry }: Basis, cell: number, point: number): number {
  geometry.moveTo(cell, point);
  return Math.abs(geometry.determinant);
}
