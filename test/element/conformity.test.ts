import fc from "fast-check";
import { expect, test } from "vitest";
import {
  type CellShape,
  createElement,
  type Element,
  type Family,
  referenceCell,
} from "../../runtime/element/index.ts";
import { distance, dot, evaluate, exponents, interpolate, polynomial, range } from "./support.ts";

const cross = ([a, b, c]: number[], [d, e, f]: number[]) => [
  b * f - c * e,
  c * d - a * f,
  a * e - b * d,
];

/** The global function whose coefficients depend only on an entity's numbers and a dof's place. */
function localCoefficients(element: Element, numbers: number[]) {
  const { entities } = referenceCell(element.shape);
  return element.entityDofs.flatMap(({ dimension, entity }, index) => {
    const own = entities[dimension][entity].map((vertex) => numbers[vertex]);
    const { order, flipped } = element.orient(index, own);
    const name = own.reduce((sum, number) => sum + 2 ** number, 0);
    return order.map((place) => (flipped ? -1 : 1) * Math.sin(name + 0.37 * place));
  });
}

/**
 * What must be continuous, at one point of the facet with these corners. Under the Piola maps,
 * reference components along the facet's own tangents and their cross product are physical ones.
 */
function trace(element: Element, numbers: number[], corners: number[]) {
  const { vertices, dimension } = referenceCell(element.shape);
  const [origin, ...ends] = corners.map((number) => vertices[numbers.indexOf(number)]);
  const tangents = ends.slice(0, dimension - 1).map((end) => end.map((t, i) => t - origin[i]));
  const point = origin.map((t, i) => t + 0.21 * tangents[0][i] + 0.43 * (tangents[1]?.[i] ?? 0));
  const value = evaluate(element, localCoefficients(element, numbers), point);
  if (element.mapping === "identity") return value;
  if (element.mapping === "covariant") return tangents.map((tangent) => dot(value, tangent));
  const [s, t] = tangents;
  return [dot(value, t ? cross(s, t) : [s[1], -s[0]])];
}

/** The ways to lay a facet's corners on a facet of the same shape. */
function layouts(corners: number[]) {
  if (corners.length === 2) return [corners, corners.toReversed()];
  const reflections = range(4).map((mask) => range(4).map((corner) => corners[corner ^ mask]));
  return reflections.flatMap(([a, b, c, d]) => [
    [a, b, c, d],
    [a, c, b, d],
  ]);
}

/** Every numbering of a cell's vertices that puts the corners on one of its facets. */
function numberings(shape: CellShape, corners: number[]) {
  const { vertices, entities, dimension, simplex } = referenceCell(shape);
  const sorted = corners.toSorted((a, b) => a - b);
  return entities[dimension - 1].flatMap((facet) =>
    (simplex ? [sorted] : layouts(corners)).map((layout) =>
      vertices.map((_, vertex) => layout[facet.indexOf(vertex)] ?? 10 + vertex),
    ),
  );
}

const CONFORMING: [Family, number, CellShape[]][] = [
  ["P", 4, ["triangle", "quadrilateral"]],
  ["P", 5, ["tetrahedron"]],
  ["P", 4, ["hexahedron"]],
  ["RT", 0, ["triangle", "quadrilateral"]],
  ["RT", 2, ["triangle", "quadrilateral"]],
  ["RT", 2, ["tetrahedron"]],
  ["RT", 0, ["hexahedron"]],
  ["RT", 2, ["hexahedron"]],
  ["BDM", 3, ["triangle"]],
  ["BDM", 2, ["tetrahedron"]],
  ["Nedelec", 2, ["triangle"]],
  ["Nedelec", 2, ["tetrahedron"]],
  ["FacetBubble", 4, ["triangle"]],
  ["FacetBubble", 5, ["tetrahedron"]],
  ["EdgeBubble", 4, ["tetrahedron"]],
];

test.each(CONFORMING)(
  "%s(%i) on %j agrees across a facet however it is held",
  (family, degree, shapes) => {
    const count = referenceCell(referenceCell(shapes[0]).facetShape).vertices.length;
    const corners = fc.shuffledSubarray(range(8), { minLength: count, maxLength: count });
    const property = fc.property(corners, (numbers) => {
      const traces = shapes.flatMap((shape) =>
        numberings(shape, numbers).map((numbering) =>
          trace(createElement({ family, degree }, shape), numbering, numbers),
        ),
      );
      expect(Math.hypot(...traces[0])).toBeGreaterThan(1e-8);
      for (const other of traces) expect(distance(other, traces[0])).toBeLessThan(1e-11);
    });
    fc.assert(property, { seed: 1, numRuns: 6 });
  },
);

/** The divergence or curl, from `slopes[axis][component]`. */
function exteriorDerivative(family: Family, slopes: number[][]) {
  if (family !== "Nedelec") return [slopes.reduce((sum, slope, axis) => sum + slope[axis], 0)];
  const turn = (a: number, b: number) => slopes[a][b] - slopes[b][a];
  return slopes.length === 2 ? [turn(0, 1)] : [turn(1, 2), turn(2, 0), turn(0, 1)];
}

const COMMUTING: [Family, CellShape, Family, number][] = [
  ["RT", "triangle", "DG", 0],
  ["RT", "tetrahedron", "DG", 0],
  ["RT", "quadrilateral", "DG", 0],
  ["RT", "hexahedron", "DG", 0],
  ["BDM", "triangle", "DG", 1],
  ["BDM", "tetrahedron", "DG", 1],
  ["Nedelec", "triangle", "DG", 0],
  ["Nedelec", "tetrahedron", "RT", 0],
];

test.each(COMMUTING)(
  "interpolating in %s on a %s commutes with %s",
  (family, shape, next, shift) => {
    const axes = range(referenceCell(shape).dimension);
    const monomials = exponents(shape, 4);
    const field = (x: number[]) => axes.map((axis) => polynomial(monomials, axis)(x));
    // This difference is exact for quartics.
    const slope = (x: number[], axis: number) => {
      const [a, b, c, d] = [-2, -1, 1, 2].map((step) => field(x.with(axis, x[axis] + step / 8)));
      return axes.map((i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / 1.5);
    };
    const derivative = (x: number[]) =>
      exteriorDerivative(
        family,
        axes.map((axis) => slope(x, axis)),
      );
    const point = [0.2, 0.15, 0.4].slice(0, axes.length);
    for (const degree of [0, 1, 2]) {
      const element = createElement({ family, degree: degree + shift }, shape);
      const target = createElement({ family: next, degree }, shape);
      const coefficients = interpolate(element, field, 4);
      const slopes = axes.map((axis) =>
        evaluate(
          element,
          coefficients,
          point,
          axes.map((other) => Number(other === axis)),
        ),
      );
      const expected = evaluate(target, interpolate(target, derivative, 4), point);
      expect(distance(exteriorDerivative(family, slopes), expected)).toBeLessThan(1e-11);
    }
  },
);
