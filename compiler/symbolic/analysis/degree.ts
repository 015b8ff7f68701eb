/** Chooses quadrature degrees. For all but polynomials this is a heuristic. */
import type { MeshSignature } from "../../../runtime/description.ts";
import { MAXIMUM_QUADRATURE_DEGREE, referenceCell } from "../../../runtime/element/index.ts";
import { carrierShapes, elementOn, type Field } from "../field.ts";
import { folding, type Operation, type Scalar, terminalsOf } from "../graph.ts";
import type { Terminal } from "../terminal.ts";

export interface Degree {
  readonly degree: number;
  readonly polynomial: boolean;
}

export function fieldDegree(field: Field, mesh: MeshSignature): number {
  const degrees = carrierShapes(field.description.carrier, mesh).flatMap((shape) =>
    field.description.parts.map((part) => elementOn(part, shape)?.polynomialDegree ?? 0),
  );
  return Math.max(0, ...degrees);
}

export function highestFieldDegree(roots: readonly Scalar[], mesh: MeshSignature): number {
  const fields = terminalsOf(roots).flatMap((t) => (t.kind === "function" ? [t.field] : []));
  return Math.max(0, ...[...new Set(fields)].map((field) => fieldDegree(field, mesh)));
}

export function isAffine(mesh: MeshSignature): boolean {
  return mesh.geometryDegree === 1 && mesh.shapes.every((shape) => referenceCell(shape).simplex);
}

function terminalDegree(terminal: Terminal, mesh: MeshSignature): number {
  if (terminal.kind === "coordinate") return mesh.geometryDegree;
  if (terminal.kind === "normal") return mesh.geometryDegree - 1;
  if (terminal.kind !== "function") return 0;
  const lost = isAffine(mesh) ? terminal.axes.length : 0;
  return Math.max(0, fieldDegree(terminal.field, mesh) - lost);
}

function operationDegree(node: Operation, operands: readonly Degree[]): Degree {
  const [a, b] = operands;
  const highest = Math.max(...operands.map((operand) => operand.degree));
  const polynomial = operands.every((operand) => operand.polynomial);
  const exponent = node.operands[1];
  if (highest === 0) return { degree: 0, polynomial };
  switch (node.operator) {
    case "add":
    case "subtract":
    case "negate":
      return { degree: highest, polynomial };
    case "multiply":
      return { degree: a.degree + b.degree, polynomial };
    case "divide":
      return { degree: a.degree + b.degree, polynomial: polynomial && b.degree === 0 };
    case "select":
      return { degree: highest, polynomial };
    case "power":
      if (exponent.kind === "constant" && Number.isInteger(exponent.value) && exponent.value > 0) {
        return { degree: a.degree * exponent.value, polynomial };
      }
      return { degree: highest + 2, polynomial: false };
    default:
      return { degree: highest + 2, polynomial: false };
  }
}

export function degreeOf(root: Scalar, mesh: MeshSignature): Degree {
  return folding<Degree>((node, operands) => {
    if (node.kind === "operation") return operationDegree(node, operands);
    const degree = node.kind === "terminal" ? terminalDegree(node.terminal, mesh) : 0;
    return { degree, polynomial: true };
  })(root);
}

/** Whether a rule integrates the product of the factors exactly. */
export function isExact(
  rule: number | string,
  factors: readonly Scalar[],
  mesh: MeshSignature,
): boolean {
  if (typeof rule !== "number" || !isAffine(mesh)) return false;
  const degrees = factors.map((factor) => degreeOf(factor, mesh));
  const total = degrees.reduce((sum, { degree }) => sum + degree, 0);
  return total <= rule && degrees.every(({ polynomial }) => polynomial);
}

/** The degree of det J, along one axis for quadrilaterals and hexahedra. */
function volumeDegree(mesh: MeshSignature): number {
  const simplices = mesh.shapes.every((shape) => referenceCell(shape).simplex);
  const { dimension, geometryDegree } = mesh;
  return simplices ? dimension * (geometryDegree - 1) : dimension * geometryDegree - 1;
}

/**
 * Exact for a polynomial. Otherwise an "equation" gets an estimate, capped four above its mass
 * matrix, and a "result" enough for six digits of an error norm on smooth data.
 */
export function defaultDegree(
  integrand: Scalar,
  mesh: MeshSignature,
  use: "equation" | "result",
): number {
  const { degree, polynomial } = degreeOf(integrand, mesh);
  const mass = 2 * highestFieldDegree([integrand], mesh);
  const inexact = use === "equation" ? Math.min(degree, mass + 4) : Math.max(10, mass + 8);
  return Math.min(MAXIMUM_QUADRATURE_DEGREE, (polynomial ? degree : inexact) + volumeDegree(mesh));
}

/** Added to the degree of an integrand that only looks like a polynomial. A heuristic. */
const MARGIN = { derivative: 4, bentFacet: 8 };

/** Where cells are not affine, derivatives and the measure of a bent facet are no polynomials. */
export function resultDegree(integrand: Scalar, mesh: MeshSignature, onFacets: boolean): number {
  const degree = defaultDegree(integrand, mesh, "result");
  if (isAffine(mesh) || !degreeOf(integrand, mesh).polynomial) return degree;
  const bent = onFacets && (mesh.geometryDegree > 1 || mesh.dimension === 3);
  const derived = terminalsOf([integrand]).some(
    (one) => one.kind === "function" && one.axes.length > 0,
  );
  const margin = bent ? MARGIN.bentFacet : derived ? MARGIN.derivative : 0;
  return Math.min(MAXIMUM_QUADRATURE_DEGREE, degree + margin);
}
