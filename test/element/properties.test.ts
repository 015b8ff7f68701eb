import { describe, expect, test } from "vitest";
import {
  type CellShape,
  createElement,
  type Element,
  entityPoints,
  type Family,
  quadrature,
  referenceCell,
} from "../../runtime/element/index.ts";
import {
  distance,
  dot,
  evaluate,
  exponents,
  type Field,
  interpolate,
  largest,
  polynomial,
  range,
  SHAPES,
} from "./support.ts";

const DEGREES: Record<Family, Partial<Record<CellShape, number[]>>> = {
  P: {
    point: [1, 2],
    interval: [1, 2, 3, 10],
    triangle: [1, 2, 3, 4, 10],
    tetrahedron: [1, 2, 3, 4, 6],
    quadrilateral: [1, 2, 3, 6],
    hexahedron: [1, 2, 3],
  },
  DG: {
    point: [0, 2],
    interval: [0, 1, 2, 10],
    triangle: [0, 1, 2, 3, 10],
    tetrahedron: [0, 1, 2, 6],
    quadrilateral: [0, 1, 2, 5],
    hexahedron: [0, 1, 2],
  },
  CR: { interval: [1], triangle: [1], tetrahedron: [1] },
  RT: {
    interval: [0, 1, 3],
    triangle: [0, 1, 2, 5],
    tetrahedron: [0, 1, 2, 3],
    quadrilateral: [0, 1, 2, 4],
    hexahedron: [0, 1, 2],
  },
  BDM: { triangle: [1, 2, 3, 5], tetrahedron: [1, 2, 3] },
  Nedelec: { triangle: [0, 1, 2, 5], tetrahedron: [0, 1, 2, 3] },
  Bubble: {
    interval: [2, 3],
    triangle: [3, 4, 6],
    tetrahedron: [4, 5],
    quadrilateral: [2, 3],
    hexahedron: [2, 3],
  },
  FacetBubble: { triangle: [2, 3, 5], tetrahedron: [3, 4] },
  EdgeBubble: { interval: [2], triangle: [2, 3], tetrahedron: [2, 3, 4] },
  Real: Object.fromEntries(SHAPES.map((shape) => [shape, [0]])),
};

const CASES = Object.entries(DEGREES).flatMap(([family, shapes]) =>
  Object.entries(shapes).flatMap(([shape, degrees]) =>
    degrees.map((degree) => [family, degree, shape] as [Family, number, CellShape]),
  ),
);

const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

function textbookSize(family: Family, k: number, shape: CellShape) {
  const { dimension: d, simplex, entities } = referenceCell(shape);
  const complete = simplex ? choose(k + d, d) : (k + 1) ** d;
  const sizes: Record<Family, () => number> = {
    P: () => complete,
    DG: () => complete,
    CR: () => d + 1,
    RT: () => (simplex ? (k + d + 1) * choose(k + d - 1, d - 1) : d * (k + 2) * (k + 1) ** (d - 1)),
    BDM: () => d * complete,
    Nedelec: () => (d === 2 ? (k + 1) * (k + 3) : ((k + 1) * (k + 3) * (k + 4)) / 2),
    Bubble: () => (simplex ? choose(k - 1, d) : (k - 1) ** d),
    FacetBubble: () => (d + 1) * choose(k - 1, d - 1),
    EdgeBubble: () => entities[1].length * (k - 1),
    Real: () => 1,
  };
  return sizes[family]();
}

/** The products of the coordinates of each entity that has bubbles, times polynomials on it. */
function bubbleMember({ shape, entityDofs, name }: Element): Field {
  const { simplex, entities } = referenceCell(shape);
  if (!simplex) {
    const inner = polynomial(exponents(shape, name.degree - 2), 0);
    return (x) => [x.reduce((product, t) => product * t * (1 - t), inner(x))];
  }
  return (x) => {
    const lambda = [x.reduce((rest, t) => rest - t, 1), ...x];
    const terms = entityDofs.map(({ dimension, entity }) => {
      const own = entities[dimension][entity].map((vertex) => lambda[vertex]);
      const linear = dot(own, [1 + entity, -0.5, 0.7, 2]);
      return own.reduce((all, t) => all * t, linear ** (name.degree - own.length));
    });
    return [terms.reduce((a, b) => a + b)];
  };
}

/** A member of the textbook's space that lies in no smaller one. */
function typicalMember(element: Element): Field {
  const { shape, name, valueSize } = element;
  if (name.family.endsWith("Bubble")) return bubbleMember(element);
  const of = (seed: number) => polynomial(exponents(shape, name.degree), seed);
  const extra = (x: number[], axis: number) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    if (name.family === "RT") return x[axis] * of(referenceCell(shape).simplex ? 9 : 9 + axis)(x);
    if (name.family !== "Nedelec") return 0;
    return (x[next] ?? 0) * of(9 + last)(x) - (x[last] ?? 0) * of(9 + next)(x);
  };
  return (x) => range(valueSize).map((axis) => of(axis)(x) + extra(x, axis));
}

/** The directions in which the value must be continuous across a facet. */
function traceDirections({ shape, mapping }: Element, facet: number) {
  const { dimension, entities, vertices, normals } = referenceCell(shape);
  if (mapping === "identity") return [[1]];
  if (mapping === "contravariant") return [normals[facet]];
  const [first, ...others] = entities[dimension - 1][facet].map((vertex) => vertices[vertex]);
  return others.map((other) => other.map((value, axis) => value - first[axis]));
}

describe.each(CASES)("%s(%i) on a %s", (family, degree, shape) => {
  const element = createElement({ family, degree }, shape);
  const { size, valueSize, entityDofs, polynomialDegree } = element;
  const cell = referenceCell(shape);
  const x = [0.23, 0.31, 0.17].slice(0, cell.dimension);
  const noDerivative = x.map(() => 0);

  test("has the textbook's dimension, numbered entity by entity", () => {
    expect(size).toBe(textbookSize(family, degree, shape));
    const sorted = entityDofs.toSorted((a, b) => a.dimension - b.dimension || a.entity - b.entity);
    const dofs = sorted.flatMap(({ first, count }) => range(count).map((dof) => first + dof));
    expect(dofs).toEqual(range(size));
  });

  test("is dual to its dofs", () => {
    const errors = entityDofs.flatMap(({ first, count }, index) => {
      const { points, pointCount, weights } = element.functionals(index, 0);
      const table = element.tabulate(points, pointCount, noDerivative);
      return range(size).map((other) => {
        const values = range(pointCount).flatMap((point) =>
          range(valueSize).map((c) => table[(point * size + other) * valueSize + c]),
        );
        const results = range(count).map((i) => dot(values, weights.subarray(i * values.length)));
        return largest(results.map((result, i) => result - Number(first + i === other)));
      });
    });
    expect(largest(errors)).toBeLessThan(1e-12);
  });

  test("reproduces its polynomials", () => {
    const member = typicalMember(element);
    const coefficients = interpolate(element, member, polynomialDegree);
    for (const point of [x, x.map((t) => 0.35 - t)]) {
      expect(distance(evaluate(element, coefficients, point), member(point))).toBeLessThan(1e-11);
    }
  });

  test("has derivatives that match differences, up to where they vanish", () => {
    const step = 1e-4;
    const orders = [...noDerivative];
    const last = cell.simplex ? polynomialDegree : polynomialDegree * cell.dimension;
    for (let total = 0; total <= last && cell.dimension > 0; total++) {
      for (const axis of range(cell.dimension)) {
        const at = (shift: number) =>
          element.tabulate(x.with(axis, x[axis] + shift * step), 1, orders);
        const [a, b, c, d] = [-2, -1, 1, 2].map(at);
        const difference = a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * step));
        const exact = element.tabulate(x, 1, orders.with(axis, orders[axis] + 1));
        expect(distance(exact, difference)).toBeLessThanOrEqual(1e-9 * largest([...a, ...exact]));
      }
      orders[total % cell.dimension]++;
    }
    const beyond = largest(element.tabulate(x, 1, orders));
    expect(beyond).toBe(cell.dimension === 0 ? 1 : 0);
  });

  if (family === "DG" || family === "Real" || shape === "point") return;

  test("has traces that only the facet's dofs determine", () => {
    // Nonconforming functions agree in the mean, which is their value at the facet's centroid.
    const rule = quadrature(cell.facetShape, family === "CR" ? 1 : 2 * polynomialDegree);
    for (const [facet, corners] of cell.entities[cell.dimension - 1].entries()) {
      const points = entityPoints(shape, cell.dimension - 1, facet, rule.points, rule.pointCount);
      const table = element.tabulate(points, rule.pointCount, noDerivative);
      const elsewhere = entityDofs
        .filter((own) => cell.entities[own.dimension][own.entity].some((v) => !corners.includes(v)))
        .flatMap(({ first, count }) => range(count).map((dof) => first + dof));
      const traces = traceDirections(element, facet).flatMap((direction) =>
        range(rule.pointCount).flatMap((point) =>
          elsewhere.map((dof) => dot(direction, table.subarray((point * size + dof) * valueSize))),
        ),
      );
      expect(largest(traces)).toBeLessThanOrEqual(1e-14 * largest(table));
    }
  });

  test("is not reoriented by ascending vertices", () => {
    for (const [index, { dimension, entity, count }] of entityDofs.entries()) {
      const numbers = cell.entities[dimension][entity].map((vertex) => 10 + 3 * vertex);
      expect(element.orient(index, numbers)).toEqual({ order: range(count), flipped: false });
    }
  });
});
