import { InputError } from "../../errors.ts";
import { facetMesh } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { widthOf } from "../basis.ts";
import { componentsCovered, interpolateRest, patchesOf } from "../interpolation/interpolate.ts";
import type { Space } from "../space.ts";
import type { ValueCondition } from "./constraints.ts";
import type { Elimination } from "./elimination.ts";
import { OVERRULED } from "./nodes.ts";
import { nothingReached, reaches } from "./reach.ts";
import { imposeRelation, type Relation } from "./relation.ts";

export function imposeValue(
  mesh: Mesh,
  spaces: readonly Space[],
  condition: ValueCondition,
  elimination: Elimination,
): void {
  const space = spaces[condition.unknown];
  if (splitsVectors(space, condition.components)) {
    imposeRelation(mesh, spaces, asRelation(mesh, space, condition), elimination);
    return;
  }
  const patches = patchesOf(space, condition);
  const reached = patches.map((patch) => reaches(space, condition.names[0], patch));
  if (!reached.includes(true)) {
    if (condition.facets?.includes(1) || condition.cells?.includes(1)) {
      throw nothingReached(condition.names);
    }
    return;
  }
  const offset = elimination.offsets[condition.unknown];
  const values = elimination.values.subarray(offset, offset + space.size);
  const fixed = elimination.fixed.subarray(offset, offset + space.size);
  interpolateRest(space, patches, condition.sample, values, fixed, condition);
  passOnToMasters(elimination);
}

/** An unknown that was tied already keeps its tie, and its value becomes an equation. */
function passOnToMasters(elimination: Elimination): void {
  const { fixed, values, ties } = elimination;
  const equations = [...ties.keys()]
    .filter((unknown) => fixed[unknown] === 1)
    .map((unknown) => ({ unknown, constant: -values[unknown] }));
  for (const { unknown } of equations) fixed[unknown] = 0;
  for (const { unknown, constant } of equations) {
    elimination.impose([{ terms: new Map([[unknown, 1]]), constant }], [unknown], OVERRULED);
  }
}

/** Whether the components are some, but not all, of those of a vector-valued element. */
function splitsVectors(space: Space, components: readonly number[]): boolean {
  return space.parts.some((part) => {
    const covered = componentsCovered(space, part, components);
    return covered > 0 && covered < widthOf(space.mesh, part);
  });
}

function asRelation(mesh: Mesh, space: Space, condition: ValueCondition): Relation {
  const { components, names, degree } = condition;
  const onFacets = space.mesh !== mesh && space.mesh === facetMesh(mesh);
  const [facets, elsewhere] = onFacets
    ? [condition.cells, condition.facets]
    : [condition.facets, condition.cells];
  if (!facets || elsewhere) {
    throw new InputError(
      `the degrees of freedom of \`${names[0]}\` mix its components here; give its whole value`,
    );
  }
  const { valueSize } = space;
  const sample: Relation["sample"] = ({ cells, facet, inCell }) => {
    const values = condition.sample(cells, inCell.points, inCell.pointCount, facet);
    const count = cells.length * inCell.pointCount;
    const terms = new Float64Array(count * components.length * (valueSize + 1));
    for (let at = 0; at < count; at++) {
      components.forEach((component, equation) => {
        const start = (at * components.length + equation) * (valueSize + 1);
        terms[start + component] = 1;
        terms[start + valueSize] = -values[at * valueSize + component];
      });
    }
    return terms;
  };
  const unknowns = [condition.unknown];
  return { names, degree, unknowns, equations: components.length, facets, sample };
}
