/* Tests a relation's equations against the functionals of its first unknown, giving rows. */
import { referenceCell } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { type Member, rivalsOf } from "../interpolation/stage.ts";
import { type FacetEquations, NEGLIGIBLE, startOf } from "./equations.ts";
import { addRow, emptyRow, orthonormalOn, productOn, type Row } from "./rows.ts";
import type { PointTerms, Traces } from "./traces.ts";

/** The rows of one entity of one facet, keyed by dof and equation. */
export function testEquations(equations: FacetEquations, traces: Traces): Map<number, Row> {
  const { members, sides, count } = equations;
  const rows = new Map<number, Row>();
  const byEquation = members.filter((member) => isScalarTest(equations, member));
  for (const member of members) {
    const scalar = byEquation.includes(member);
    // The copies of an element in a vector have the same functionals.
    const { dofMap } = member.basis.part;
    if (scalar && byEquation.find(({ basis }) => basis.part.dofMap === dofMap) !== member) continue;
    for (let k = 0; k < member.own.count; k++) {
      const dof = member.basis.dof(sides[0].cell, member.own.first + k);
      const sums = scalar ? scalarSums(equations, member, k) : [vectorSum(equations, member, k)];
      sums.forEach((sum, equation) => {
        rows.set(dof * count + equation, traces.expand(sides, sum));
      });
    }
  }
  return rows;
}

/** Point values, moments and normal moments weigh a number, so each equation gets its own row. */
function isScalarTest({ space }: FacetEquations, { basis }: Member): boolean {
  const alone = rivalsOf(space, basis.part).length === 0;
  return basis.plain || (basis.element.mapping === "contravariant" && alone);
}

/** For each equation, its value or moment at dof `k` of the member. */
function scalarSums(equations: FacetEquations, member: Member, k: number): PointTerms[][] {
  const { terms, count } = equations;
  const sums: PointTerms[][] = [];
  for (let equation = 0; equation < count; equation++) {
    const sum: PointTerms[] = [];
    for (let index = 0; index < member.functionals.pointCount; index++) {
      const point = member.firstPoint + index;
      const factor = scalarWeight(equations, member, k, index);
      if (factor !== 0)
        sum.push({ point, factor, terms, start: startOf(equations, point, equation) });
    }
    sums.push(sum);
  }
  return sums;
}

function scalarWeight(equations: FacetEquations, member: Member, k: number, index: number): number {
  const { basis, functionals, firstPoint, own } = member;
  const at = (k * functionals.pointCount + index) * basis.element.valueSize;
  if (basis.plain) return functionals.weights[at];
  const normal = referenceCell(basis.element.shape).normals[own.entity];
  const weight = normal.reduce((sum, n, axis) => sum + n * functionals.weights[at + axis], 0);
  return weight * equations.normals[firstPoint + index].stretch;
}

/**
 * Dof `k` of the member weighs one direction of the value at each point. This combines the
 * equations so that they speak of that direction, or of the nearest one that they can.
 */
function vectorSum(equations: FacetEquations, member: Member, k: number): PointTerms[] {
  const { space, count, termCount, name } = equations;
  const components = Array.from({ length: space.valueSize }, (_, component) => component);
  const whole =
    member.basis.element.mapping === "covariant" && rivalsOf(space, member.basis.part).length === 0;
  return Array.from({ length: member.functionals.pointCount }, (_, index) => {
    const point = member.firstPoint + index;
    const direction = directionOf(member, equations.sides[0].cell, k, index);
    const rows = Array.from({ length: count }, (_, equation) => {
      const start = startOf(equations, point, equation);
      const terms = equations.terms.subarray(start, start + termCount);
      return { terms: new Map(terms.entries()), constant: 0 };
    });
    const nearest = emptyRow();
    for (const unit of orthonormalOn(components, rows)) {
      addRow(nearest, productOn(components, unit, direction), unit);
    }
    const share =
      productOn(components, nearest, direction) / productOn(components, direction, direction);
    const terms = new Float64Array(termCount);
    if (!(share > NEGLIGIBLE ** 2)) return { point, factor: 1, terms, start: 0 };
    if (whole && share < 1 - NEGLIGIBLE) {
      throw new InputError(
        `the degrees of freedom of \`${name}\` on a facet mix its tangential directions; ` +
          `give both, as in \`cross(${name}, n) == g\``,
      );
    }
    for (const [term, weight] of nearest.terms) terms[term] = weight;
    return { point, factor: 1, terms, start: 0 };
  });
}

/** The weights that dof `k` gives to the physical components at one of its points. */
function directionOf(member: Member, cell: number, k: number, index: number): Row {
  const { basis, own, functionals, firstPoint } = member;
  const { valueSize } = basis.element;
  const matrix = basis.pullBack(cell, firstPoint + index, own);
  const at = (k * functionals.pointCount + index) * valueSize;
  const direction = emptyRow();
  for (let axis = 0; axis < basis.width; axis++) {
    let weight = 0;
    for (let c = 0; c < valueSize; c++)
      weight += matrix[3 * axis + c] * functionals.weights[at + c];
    direction.terms.set(basis.part.component + axis, weight);
  }
  return direction;
}
