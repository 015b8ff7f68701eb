import { placed } from "../../errors.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Space } from "../space.ts";
import type { Condition, Constraints, RelationCondition } from "./constraints.ts";
import { Elimination } from "./elimination.ts";
import { imposePeriodic } from "./periodic.ts";
import { imposeRelation, type Relation } from "./relation.ts";
import { imposeValue } from "./values.ts";

/** Turns conditions into constraints on the spaces' unknowns. Later ones win where they meet. */
export function buildConstraints(
  mesh: Mesh,
  spaces: readonly Space[],
  conditions: readonly Condition[],
): Constraints {
  const elimination = new Elimination(spaces);
  for (const condition of strongestFirst(conditions)) {
    try {
      if (condition.kind === "value") imposeValue(mesh, spaces, condition, elimination);
      else if (condition.kind === "periodic") imposePeriodic(mesh, spaces, condition, elimination);
      else imposeRelation(mesh, spaces, byFacet(condition), elimination);
    } catch (error) {
      throw placed(error, condition.place);
    }
  }
  return elimination.finish();
}

/**
 * The last line comes first, but periodicity comes before every relation. The two ends of a wavy
 * slip wall have different normals, and their common node would otherwise be locked.
 */
function strongestFirst(conditions: readonly Condition[]): Condition[] {
  const cut = conditions.findLastIndex(({ kind }) => kind === "relation") + 1;
  const early = conditions.slice(0, cut);
  return [
    ...early.filter(({ kind }) => kind !== "periodic"),
    ...early.filter(({ kind }) => kind === "periodic"),
    ...conditions.slice(cut),
  ].reverse();
}

function byFacet(condition: RelationCondition): Relation {
  return {
    ...condition,
    sample: ({ facets, inFacet }) => condition.sample(facets, inFacet.points, inFacet.pointCount),
  };
}
