import { expect } from "vitest";
import { facetMesh, physicalPoint } from "../../runtime/mesh/index.ts";
import { buildConstraints } from "../../runtime/space/index.ts";
import { normalAt, pointsOf, randomNumbers, sampler } from "./support.ts";

export const PLACE = { file: "test.form", line: 7, column: 5 };
const statement = { place: PLACE, names: ["u"], degree: 5 };

export const value = (space, facets, formula, more = {}) => ({
  ...statement,
  kind: "value",
  unknown: 0,
  components: [...Array(space.valueSize).keys()],
  facets,
  sample: sampler(space.mesh, formula),
  ...more,
});

/** `equations(x, n)` lists each equation's coefficients and then its constant. */
export function relation(mesh, facets, equations, more = {}) {
  const zero = Array(mesh.dimension).fill(0);
  const sample = (list, points, pointCount) =>
    Float64Array.from(
      [...list].flatMap((facet) =>
        pointsOf({ points, pointCount }).flatMap((point) =>
          equations(
            physicalPoint(facetMesh(mesh), facet, point),
            normalAt(mesh, facet, point),
          ).flat(),
        ),
      ),
    );
  const count = equations(zero, zero).length;
  return {
    ...statement,
    kind: "relation",
    unknowns: [0],
    equations: count,
    facets,
    sample,
    ...more,
  };
}

export const slip = (mesh, facets) => relation(mesh, facets, (_, n) => [[...n, 0]]);
export const periodic = (from, to) => ({ ...statement, kind: "periodic", unknown: 0, from, to });

/** Random coefficients for each space that satisfy the conditions. */
export function admissible(mesh, spaces, conditions) {
  const constraints = buildConstraints(mesh, spaces, conditions);
  const { size, freeCount, freeIndex, shift, ties } = constraints;
  expect([...freeIndex.filter((index) => index >= 0)]).toEqual([...Array(freeCount).keys()]);
  expect([...ties.masters].filter((master) => freeIndex[master] < 0)).toEqual([]);
  const all = randomNumbers(size).map((entry, at) => shift[at] + (freeIndex[at] < 0 ? 0 : entry));
  for (const [row, unknown] of ties.unknowns.entries()) {
    for (let at = ties.starts[row]; at < ties.starts[row + 1]; at++) {
      all[unknown] += ties.weights[at] * all[ties.masters[at]];
    }
  }
  let end = 0;
  const fields = spaces.map((space) => {
    end += space.size;
    return all.subarray(end - space.size, end);
  });
  return { fields, u: fields[0], constrained: size - freeCount, ties };
}

export function refusal(mesh, spaces, conditions) {
  try {
    buildConstraints(mesh, spaces, conditions);
  } catch (error) {
    expect(error.name).toBe("InputError");
    expect(error.place).toBe(PLACE);
    return error.message;
  }
  throw new Error("the conditions were accepted");
}
