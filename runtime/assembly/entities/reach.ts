/** The dofs that a cell reaches across its facets. */
import type { Slot } from "../../kernel.ts";
import { facets } from "../../mesh/index.ts";
import type { DofMap } from "../../space/index.ts";
import type { Discretisation } from "../discretisation.ts";

type Reach = NonNullable<Slot["reach"]>;

function tabulate({ mesh, arena }: Discretisation, dofMap: DofMap, reach: Reach): Int32Array {
  const { ofCells, cells } = facets(mesh);
  const [facetsOfCells] = ofCells;
  const [dofs] = dofMap.cellDofs;
  const size = dofMap.elements[0]?.size ?? 0;
  const facetCount = facetsOfCells.length / mesh.cellCount;
  const table = arena.int32(facetsOfCells.length * size);
  for (let index = 0; index < facetsOfCells.length; index++) {
    const facet = facetsOfCells[index];
    const side = 2 * facet + Number(cells[2 * facet] !== Math.floor(index / facetCount));
    const holder = reach === "facets" ? facet : reach === "sides" ? side : cells[side ^ 1];
    for (let dof = 0; dof < size; dof++) {
      table[index * size + dof] = holder < 0 ? -1 : dofs[holder * size + dof];
    }
  }
  return table;
}

const tables = new WeakMap<Discretisation, Map<DofMap, Partial<Record<Reach, Int32Array>>>>();

/** `[cell][local facet][dof]`, with -1 for a function that is absent. */
export function reachedDofs(
  discretisation: Discretisation,
  dofMap: DofMap,
  reach: Reach,
): Int32Array {
  const known = tables.get(discretisation) ?? new Map<DofMap, Partial<Record<Reach, Int32Array>>>();
  tables.set(discretisation, known);
  const table = known.get(dofMap)?.[reach] ?? tabulate(discretisation, dofMap, reach);
  known.set(dofMap, { ...known.get(dofMap), [reach]: table });
  return table;
}
