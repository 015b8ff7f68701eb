import { quadrature } from "../../element/index.ts";
import { isAffine } from "../../mesh/geometry/map.ts";
import { basesAt } from "../basis.ts";
import { addValue } from "../evaluate.ts";
import type { Patch } from "../patches.ts";
import type { Part, Sampler, Space } from "../space.ts";
import { checkSamples, chunkLength } from "./samples.ts";
import { rivalsOf } from "./stage.ts";

/**
 * The dof of a `Real` part: the mean, over its cells in the patches, of what the other parts leave
 * of the data. Undefined if it has no cell there.
 */
export function meanOfRemainder(
  space: Space,
  part: Part,
  patches: readonly Patch[],
  sample: Sampler,
  coefficients: Float64Array,
  degree: number,
): number | undefined {
  const { mesh, valueSize } = space;
  const rivals = rivalsOf(space, part);
  const known = new Float64Array(valueSize);
  let integral = 0;
  let volume = 0;
  for (const { block, cells, facet } of patches) {
    if (facet !== undefined) continue;
    const extra = isAffine(mesh, mesh.blocks[block]) ? 0 : mesh.cellDimension * mesh.geometryDegree;
    const rule = quadrature(mesh.blocks[block].shape, degree + extra);
    const bases = basesAt(space, block, rule);
    const basis = bases.find((candidate) => candidate.part === part);
    if (!basis) continue;
    const others = bases.filter((candidate) => rivals.includes(candidate.part));
    const own = cells.filter((cell) => basis.dof(cell, 0) >= 0);
    const step = chunkLength(rule.pointCount * valueSize);
    for (let start = 0; start < own.length; start += step) {
      const chunk = own.subarray(start, start + step);
      const samples = sample(chunk, rule.points, rule.pointCount);
      checkSamples(basis, samples, chunk, rule.pointCount, valueSize);
      for (let at = 0; at < chunk.length * rule.pointCount; at++) {
        const cell = chunk[Math.floor(at / rule.pointCount)];
        const point = at % rule.pointCount;
        basis.geometry.moveTo(cell, point);
        const weight = rule.weights[point] * Math.abs(basis.geometry.determinant);
        addValue(others, coefficients, cell, point, known.fill(0), 0);
        integral += weight * (samples[at * valueSize + part.component] - known[part.component]);
        volume += weight;
      }
    }
  }
  return volume > 0 ? integral / volume : undefined;
}
