import { expect, test } from "vitest";
import { FormError } from "../../compiler/pipeline.ts";
import { WeakformError } from "../../runtime/errors.ts";
import { findings, runText } from "../support/forms.ts";

const SCALAR = `mesh = unit_square(4)
field u in P(1) test v
`;
const POISSON = `${SCALAR}solve dot(grad(u), grad(v))*dx == v*dx for u:
`;
const STOKES = `mesh = unit_square(4)
field u in vector(P(2)) test v
field p in P(1) test q
solve (inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx == y*v[0]*dx for u, p:
`;

async function messageFor(source: string) {
  const error = await runText(source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WeakformError);
  const { place, message } = error instanceof FormError ? error.diagnostics[0] : error;
  return `${place?.line}:${place?.column}: ${message}`;
}

test("the forms that the mistakes start from are sound", async () => {
  await expect(runText(`${POISSON}    u == 0 on "left"`)).resolves.toMatchObject({ warnings: [] });
  const stokes = `${STOKES}    u == 0 on boundary\n    mean(p) == 0`;
  await expect(runText(stokes)).resolves.toMatchObject({ warnings: [] });
});

test.each([
  [
    "a misspelt region",
    POISSON,
    '    u == 0 on "lefft"',
    '4:15: the mesh has no region "lefft": its regions are "left", "right", "bottom", "top"; did you mean `left`?',
  ],
  [
    "the boundary in quotes",
    POISSON,
    '    u == 0 on "boundary"',
    '4:15: the mesh has no region "boundary": its regions are "left", "right", "bottom", "top"; write `boundary` without quotes',
  ],
  [
    "a misspelt option",
    POISSON,
    "    tolerence = 1e-8",
    "4:5: `tolerence` is not an option of this block; did you mean `tolerance`?",
  ],
  [
    "a misspelt keyword",
    SCALAR,
    "solve u*v*dx == v*dx(degre=2) for u",
    "3:19: `dx(region, degree, rule)` has no argument `degre`; did you mean `degree`?",
  ],
  ["a misspelt function", SCALAR, "f = sinn(x)", "3:5: `sinn` is not defined; did you mean `sin`?"],
  [
    "a misspelt diagonal",
    "",
    'mesh = unit_square(4, diagonal="cross")',
    '1:1: a rectangle cannot have diagonal="cross"; use "right" or "left" or "crossed" or "reflected"; did you mean `crossed`?',
  ],
  [
    "a forgotten pressure mean",
    STOKES,
    "    u == 0 on boundary",
    "4:1: the matrix is singular: a constant can be added to `p`; add `mean(p) == 0` to the block of this `solve`, or a boundary condition",
  ],
  [
    "a forgotten boundary condition",
    STOKES,
    "    mean(p) == 0",
    "4:1: the matrix is singular: the equations leave `u` undetermined; look for a missing boundary condition, which leaves rigid motions free; or an unstable pair of spaces, such as equal degrees for velocity and pressure; or a term or region that is missing",
  ],
  [
    "a pure Neumann problem",
    SCALAR,
    "solve dot(grad(u), grad(v))*dx == v*dx for u",
    "3:1: the matrix is singular: a constant can be added to `u`; add `mean(u) == 0` to the block of this `solve`, or a boundary condition",
  ],
  [
    "an unstable pair",
    SCALAR,
    "field w in vector(P(1)) test s\nsolve (inner(grad(w), grad(s)) - u*div(s) - v*div(w))*dx == 0 for w, u:\n    w == 0 on boundary\n    mean(u) == 0",
    "4:1: the matrix is singular: the equations leave `u` undetermined; look for a missing boundary condition; or an unstable pair of spaces, such as equal degrees for velocity and pressure; or a term or region that is missing",
  ],
  [
    "a scalar for a vector",
    STOKES,
    "    u == 1 on boundary",
    "5:5: the left side is a vector of 2, but the right side is a scalar; make them alike, as in [0, 0]",
  ],
  [
    "a condition without a region",
    POISSON,
    "    u == 0",
    '4:5: this condition does not say where it holds; end it with `on boundary` or `on "name"`',
  ],
  [
    "`=` in a condition",
    POISSON,
    "    u = 0",
    "4:5: `u` is not an option of this block; a condition is written `u == … on REGION`",
  ],
  [
    "a flux as an essential condition",
    POISSON,
    '    dot(grad(u), n) == 1 on "top"',
    "4:5: a condition must be linear in the unknowns' own values, and hold on facets; impose anything else, such as a flux, by a term in the equation",
  ],
  [
    "a side in an essential condition",
    POISSON,
    "    u('+') + u('-') == 0 on interior",
    "4:5: a condition cannot hold `jump`, `avg` or a side of an unknown; declare a field on each side and tie the two, as in `dot(u - w, n) == 0`, or use a multiplier",
  ],
  [
    "a condition as a region",
    POISSON,
    "    u == 0 on x < 0.1",
    "4:15: expected a region, but this is a condition; write `cells(…)` or `facets(…)` round it",
  ],
  [
    "a condition on a DG field",
    SCALAR,
    "field w in DG(1) test s\nsolve w*s*dx == 0 for w:\n    w == 0 on boundary",
    "5:5: `w` has no degrees of freedom on these facets, as all of them belong to cells; impose the condition weakly, by facet terms in the form, or use a conforming space",
  ],
  ["a missing `*`", SCALAR, "f = 2x", "3:5: a `*` is missing; write `2*x`"],
  [
    "a missing dx",
    SCALAR,
    "solve u*v*dx == v for u",
    "3:17: expected a form, but this is a scalar; multiply it by a measure such as `dx`",
  ],
  [
    "a dx that covers one term only",
    SCALAR,
    "solve dot(grad(u), grad(v)) + u*v*dx == 0 for u",
    "3:7: `dot(grad(u), grad(v))` is added to a form, but is not integrated; multiply it by a measure such as `dx`, or put brackets round the whole integrand",
  ],
  [
    "`=` in an equation",
    SCALAR,
    "solve u*v*dx = v*dx for u",
    "3:14: an equation is written with `==`, not `=`",
  ],
  [
    "a matrix plus a scalar",
    SCALAR,
    "stress = grad(grad(u)) + u",
    "3:24: cannot add `grad(grad(u))` (2x2) to `u` (scalar); did you mean `u*Identity(2)`?",
  ],
  [
    "`*` between vectors",
    SCALAR,
    "a = grad(u)*grad(v)*dx",
    "3:12: cannot multiply `grad(u)` (vector of 2) by `grad(v)` (vector of 2): use `dot`, `inner` or `outer`",
  ],
  [
    "a vector integrand",
    SCALAR,
    "a = grad(u)*v*dx",
    "3:5: an integrand must be a scalar, but `grad(u)*v` is a vector of 2; use `inner(…, …)` or `dot(…, …)`",
  ],
  [
    "the divergence of a scalar",
    SCALAR,
    "f = div(u)",
    "3:5: cannot take `div` of `u` (scalar): it needs a vector or a matrix; the Laplacian is `div(grad(…))`",
  ],
  [
    "a term without a test function",
    SCALAR,
    "solve u*v*dx == x*dx for u",
    "3:17: this term holds no test function; multiply it by `v`",
  ],
  [
    "a test function twice",
    SCALAR,
    "solve u*v*v*dx == 0 for u",
    "3:7: this term is not linear in the test functions; it must hold exactly one factor such as `v`",
  ],
  [
    "solving for the test function",
    SCALAR,
    "solve u*v*dx == v*dx for v",
    "3:26: `v` is a test function; name its field, `u`",
  ],
  [
    "an unknown left off the list",
    SCALAR,
    "field w in P(1) test s\nsolve (u*v + w*s)*dx == 0 for u",
    "4:7: `s` tests `w`, which this statement does not solve for; list `w` after `for`, or remove the term",
  ],
  [
    "a normal inside cells",
    SCALAR,
    "solve u*v*dx == n[0]*v*dx for u",
    "3:17: `n` exists only on facets, not inside cells; use `ds`, `dS` or `dK`",
  ],
  ["z in 2D", SCALAR, "solve u*v*dx == z*v*dx for u", "3:17: there is no `z` on a mesh in 2D"],
  [
    "a derivative with no side",
    SCALAR,
    "solve (u + u.dx(0))*v*dS == 0 for u",
    "3:7: the derivative of `u` differs between the two sides of an interior facet; write `(…)('+')`, `(…)('-')`, `avg(…)` or `jump(…)`",
  ],
  [
    "a jump on the boundary",
    SCALAR,
    "solve jump(u)*v*ds == 0 for u",
    "3:7: `u` has one side only on the boundary; `jump` and `avg` need `dS`",
  ],
  [
    "dx over facets",
    SCALAR,
    'a = u*v*dx("left")',
    "3:9: expected a region of cells, but this is one of facets",
  ],
  [
    "a point outside the mesh",
    SCALAR,
    "report c = at(u, [2, 0.5])",
    "3:12: the point (2, 0.5) lies outside the mesh; choose one inside",
  ],
  [
    "a NaN from the data",
    SCALAR,
    "solve u*v*dx == ln(x - 0.5)*v*dx for u",
    "3:17: this term is not a finite number near (0, 0); look for a division by zero, or a root or logarithm of a negative number",
  ],
  [
    "infinite boundary data",
    POISSON,
    '    u == 1/x on "left"',
    "4:5: the value at (0, 0) is Infinity; give the formula a finite value there, for example with conditional(...)",
  ],
  [
    "a gap in piecewise",
    SCALAR,
    "report a = integral(piecewise({cells(x < 0.75): 1})*dx)",
    "3:21: this integrand is not a finite number near (0.9167, 0.08333); look for a region that `piecewise` does not list, a division by zero, or a root or logarithm of a negative number",
  ],
  [
    "reporting a field",
    SCALAR,
    "report e = u - 1",
    "3:12: expected one number, but this varies over the mesh with `u`; `L2`, `integral`, `mean`, `maximum` or `at` makes a number of it",
  ],
  [
    "reporting a form",
    SCALAR,
    "report e = u*dx",
    "3:12: expected a number, vector or matrix, but this is a form; `integral(…)` gives a form's value",
  ],
  [
    "a field before the mesh",
    "",
    "field u in P(1) test v",
    "1:1: there is no mesh yet; assign one to `mesh` above this line, as in `mesh = unit_square(16)`",
  ],
  [
    "a family without its degree",
    SCALAR,
    "field w in P",
    "3:12: expected a space, but this is the function `P`; call it, as in `P(1)`",
  ],
  [
    "a missing mesh file",
    "",
    'mesh = read_mesh("nope.msh")',
    "1:8: cannot read nope.msh: there is no such file; check the path",
  ],
  [
    "a step that does not fit",
    SCALAR,
    "for t in steps(0, 1, 0.3):\n    set u = t",
    "3:1: a step of 0.3 fits 3.3333333333333335 times between 0 and 1; choose one that fits a whole number of times, from 1 to 100000000, such as 0.3333333333333333",
  ],
  [
    "old outside a loop",
    SCALAR,
    "set u = old(u)",
    "3:9: `old` belongs inside a loop `for t in steps(…)`; move this line there",
  ],
  [
    "a formula carried round a loop",
    SCALAR,
    "w = u\niterate m until m > 3:\n    w = w + 1",
    "5:9: `w` is a formula that the loop redefines, but only fields and numbers pass from one pass to the next; declare `field w in …` above the loop, and `set` it",
  ],
  [
    "an if on position",
    SCALAR,
    "if x > 0:\n    f = 1",
    "3:4: an `if` needs one answer for the whole mesh; use `conditional(…)` or `piecewise(…)`",
  ],
  [
    "x as a vector",
    SCALAR,
    "f = x[0]",
    "3:5: a scalar has no components; the coordinates, for one, are `x`, `y` and `z`",
  ],
  [
    "NumPy's prefix",
    SCALAR,
    "f = np.sin(x)",
    "3:5: `np` is not defined; call functions by their bare names, as in `sin(pi*x)`",
  ],
  [
    "FEniCS's Constant",
    SCALAR,
    "f = Constant(1)",
    "3:5: `Constant` is not defined; write the number itself, or declare it with `param`",
  ],
  [
    "recursion",
    SCALAR,
    "def f(a):\n    return f(a)\ng = f(1)",
    "4:12: `f` calls itself, but a `def` is written out at each call; use a loop",
  ],
  [
    "a local that is not square",
    SCALAR,
    "local G in DG(1):\n    (G - u)*m*dx == 0 for m in DG(0)",
    "3:1: the local problem for `G` is not square: each cell has 3 unknowns and 1 equations; change the degrees of the spaces so that they agree",
  ],
  [
    "a singular local",
    SCALAR,
    "local G in DG(1) test T:\n    dot(grad(G), grad(T))*dx == u*T*dx\nreport a = L2(G)",
    "3:1: this local problem is singular on the cell near (0.1667, 0.08333); its equations must determine every function of its space",
  ],
  [
    "a Jacobian that vanishes at rest",
    SCALAR,
    "solve u**2*v*dx == v*dx for u",
    "3:1: the matrix is singular: the equations leave `u` undetermined; look for a missing boundary condition; or a term or region that is missing; or a Jacobian that vanishes at the present values, which `set u = …` changes",
  ],
  [
    "an indicator from an earlier mesh",
    SCALAR,
    "size = per_cell(1*dx)\nadapt until total(size) < 0:\n    refine where h > 0",
    "4:13: `size` was computed on an earlier mesh; compute it again after `refine`\nThis was in the pass with cells = 64, unknowns = 0",
  ],
  [
    "a runaway loop",
    "",
    "total = sum(a*b for a in range(9999) for b in range(9999))",
    "1:13: a list may hold at most 100000 items",
  ],
])("%s", async (_, start, mistake, message) => {
  expect(await messageFor(start + mistake)).toBe(message);
});

test("all findings come at once, and none that only follows from another", () => {
  const source = `${SCALAR}a = div(u)\nb = a + 1\nc = foo + bar\nsolve b*v*dx == 0 for u:\n    u == 0 on "roof"`;
  expect(findings(source).map((finding) => finding.split(": ")[0])).toEqual([
    "3:5",
    "5:5",
    "5:11",
    "7:15",
  ]);
});

test("imports are checked", () => {
  const files = {
    "a.form": 'from "b.form" import g\nf = 1',
    "b.form": 'from "a.form" import f\ng = 1',
    "c.form": "viscosity = 1",
  };
  expect(findings('from "a.form" import f', files)[0]).toContain("imports itself");
  expect(findings('from "c.form" import viscocity', files)).toEqual([
    "1:22: c.form does not define `viscocity`; did you mean `viscosity`?",
  ]);
});

test("a region or an integral that covers nothing earns a warning, but [] does not", async () => {
  const warned = async (measure: string) =>
    (await runText(`${SCALAR}report a = integral(1*${measure})`)).warnings.map(
      ({ message }) => message,
    );
  expect(await warned("ds(facets(x == 0.33))")).toEqual([
    expect.stringContaining("holds no facets"),
  ]);
  expect(await warned("ds(facets(near(x, 0.5)) - boundary)")).toEqual([
    expect.stringContaining("need `dS`"),
  ]);
  expect(await warned("ds([])")).toEqual([]);
});
