/** The kernels' Jacobians against two oracles that share no code with the compiler. */
import { derivative, parse } from "mathjs";
import { expect, test } from "vitest";
import { Random } from "../../compiler/verify/cases/random.ts";
import { dot } from "../reference/textbook/algebra.ts";
import { simplex } from "../reference/textbook/simplex.ts";
import { elementOf, gap } from "./support.ts";

const TRIANGLE = [
  [0.2, 0.1],
  [0.4, 1.3],
  [1.1, 0.3],
];
const TETRAHEDRON = [
  [0.1, 0, 0.2],
  [1.2, 0.1, 0],
  [0.3, 0.9, 0.1],
  [0.2, 0.3, 1.1],
];

/** Each is valid in both languages, and has a value whatever A and B are. */
const PATTERNS = [
  ...["A + B", "A - B", "A*B", "-A", "A^3", "A/(2 + B^2)", "(1 + A^2)^-1.5", "(2 + sin(A))^B"],
  ...[
    "sin(A)",
    "cos(A)",
    "tan(sin(A))",
    "atan(A)",
    "asin(sin(A)/2)",
    "acos(cos(A)/2)",
    "abs(A + 0.1)",
  ],
  ...["exp(cos(A))", "log(1 + A^2)", "sqrt(1 + A^2)", "tanh(A)", "sinh(sin(A))", "cosh(cos(A))"],
];
const VARIABLES = ["u", "ux", "uy"];

function randomExpression(random: Random, depth: number): string {
  const pick = (choices: string[]) => choices[random.below(choices.length)];
  if (depth === 0) return pick([...VARIABLES, ...VARIABLES, "x", "0.7"]);
  const pattern = pick(depth % 2 === 0 ? PATTERNS : ["A + B", "A - B", "A*B", "A/(2 + B^2)"]);
  return pattern.replace(/[AB]/g, () => `(${randomExpression(random, depth - 1)})`);
}

test("random expressions have the values and slopes that mathjs finds", () => {
  const { volume, gradients } = simplex(TRIANGLE);
  const [dx, dy] = [0, 1].map((axis) => gradients.map((gradient) => gradient[axis]));
  const mean = [1 / 3, 1 / 3, 1 / 3];
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(`expression ${seed}`);
    const text = `u + ${randomExpression(random, 4 + (seed % 2))}`;
    const values = random.list(3, -1, 1);
    const source = `mesh = unit_square(1)
field u in P(1) test v
ux, uy = u.dx(0), u.dx(1)
solve (${text.replaceAll("log", "ln")})*v*dx(degree=1) == 0 for u`;
    const { residual, jacobian } = elementOf(source, TRIANGLE)(values);

    // The rule's one point is the centroid, where each test function is 1/3.
    const scope = { u: dot(mean, values), ux: dot(dx, values), uy: dot(dy, values), x: 1.7 / 3 };
    const node = parse(text);
    const slopes = VARIABLES.map((name) =>
      derivative(node, name, { simplify: false }).evaluate(scope),
    );
    const row = mean.map((third, j) => (volume / 3) * dot(slopes, [third, dx[j], dy[j]]));
    const entry = (volume / 3) * node.evaluate(scope);
    expect(gap(residual, [entry, entry, entry]), text).toBeLessThan(1e-11);
    expect(gap(jacobian, [row, row, row]), text).toBeLessThan(1e-11);
  }
});

const FLOW = "field u in vector(P(2)) test v\nfield p in P(1) test q";

test.each([
  {
    name: "a minimal surface",
    fields: "field u in P(3) test v",
    equation: "dot(grad(u), grad(v))/sqrt(1 + dot(grad(u), grad(u)))*dx == 0 for u",
  },
  {
    name: "a shear-thinning flow with drag",
    fields: `${FLOW}\nD = sym(grad(u))`,
    equation: `((1 + inner(D, D))**-0.3*inner(D, grad(v)) + dot(grad(u)*u + norm(u)**1.5*u, v)
      - p*div(v) - q*div(exp(p)*u))*dx == 0 for u, p`,
  },
  {
    name: "a neo-Hookean solid",
    cell: TETRAHEDRON,
    fields: "field u in vector(P(1)) test v\nF = Identity(3) + grad(u)/5",
    equation: "inner(F - inv(F).T + 2*ln(det(F))*inv(F).T, grad(v))*dx == 0 for u",
  },
  {
    name: "saturating magnetisation",
    cell: TETRAHEDRON,
    fields: "field u in Nedelec(0) test v",
    equation:
      "(tanh(norm(curl(u)))*dot(curl(u), curl(v)) + dot(cross(u, curl(u)), v))*dx == 0 for u",
  },
  {
    name: "radiation and backflow on a facet",
    facet: 1,
    fields: FLOW,
    equation: "(min_value(dot(u, n), 0)*dot(u, v) + p**4*q)*ds == 0 for u, p",
  },
])("the Jacobian of $name matches central differences", (one) => {
  const { cell = TRIANGLE, fields, equation, facet, name } = one;
  const mesh = cell === TRIANGLE ? "unit_square(1)" : "unit_cube(1)";
  const element = elementOf(`mesh = ${mesh}\n${fields}\nsolve ${equation}`, cell, facet);
  const values = new Random(name).list(element().residual.length, -0.5, 0.5);
  const step = 1e-6;
  const columns = values.map((value, j) => {
    const [ahead, behind] = [step, -step].map((by) => element(values.with(j, value + by)).residual);
    return ahead.map((entry, i) => (entry - behind[i]) / (2 * step));
  });
  const expected = values.map((_, i) => columns.map((column) => column[i]));
  expect(gap(element(values).jacobian, expected)).toBeLessThan(1e-8);
});
