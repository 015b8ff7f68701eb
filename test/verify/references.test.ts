/** The reference kernels agree with their forms, and faults planted in them are named. */
import { expect, test } from "vitest";
import { Random } from "../../compiler/verify/cases/random.ts";
import { settingOf } from "../../compiler/verify/cases/setting.ts";
import { withPlainLocals } from "../../compiler/verify/kernels/locals.ts";
import { compareWithReference } from "../../compiler/verify/reference/compare.ts";
import type { Routines } from "../../compiler/verify/reference/contract.ts";
import type { ReferenceCheck } from "../../compiler/verify/result.ts";
import * as fluxes from "../reference/raviart-thomas.ts";
import * as stokes from "../reference/stokes.ts";
import { length, minus } from "../reference/textbook/algebra.ts";
import type { Cell } from "../reference/textbook/inputs.ts";
import { scratchFolder } from "../support/modules.ts";
import { type Edit, editedReference, referenceForm, verifyText } from "./support.ts";

const folder = scratchFolder();

function compare(name: string, routines: Routines, settings = {}) {
  const setting = settingOf(withPlainLocals(referenceForm(name, settings)), new Random("1"));
  return compareWithReference(setting, routines, {});
}

function basisOf({ basis }: ReferenceCheck) {
  return basis?.map(({ name, sign }) => (sign < 0 ? `-${name}` : name)).join(" ");
}

test.each([
  ["poisson", {}],
  ["poisson", { d: 3 }],
  ["elasticity", {}],
  ["elasticity", { d: 3 }],
  ["stokes", {}],
  ["navier-stokes", {}],
  ["forchheimer", {}],
  ["raviart-thomas", {}],
  ["interior-penalty", {}],
  ["weak-galerkin", {}],
])("%s %j agrees with its reference", async (name, settings) => {
  const { checks, missing } = compare(name, await import(`../reference/${name}.ts`), settings);
  expect(missing).toEqual([]);
  for (const { status, skipped, error } of checks) {
    expect([status, skipped]).toEqual(["passed", 0]);
    expect(error).toBeLessThan(1e-11);
  }
});

const PICARD: Edit = ["forchheimer", "frozen + newton", "frozen"];
const PRESSURE_SIGN: Edit = ["stokes", "[PRESSURE + k] -=", "[PRESSURE + k] +="];
const EDGES_IN_TURN: Edit[] = [
  ["textbook/quadratic", "4 * b * c, 4 * c * a, 4 * a * b", "4 * a * b, 4 * b * c, 4 * c * a"],
  ["textbook/quadratic", "4 * (a * db + b * da),", ""],
  ["textbook/quadratic", "4 * (b * dc", "4 * (a * db + b * da), 4 * (b * dc"],
];
const SIGN_OF_PRESSURE = /^sign: .* opposite sign for the term `-δp\*div\(v\)\*dx`$/;
const DRAG_TERM =
  /^missing: .* lacks the Newton term `beta\*\(inner\(u, δu\)\/norm\(u\)\)\*dot\(u, v\)/;

interface Planted {
  fault: string;
  name: string;
  edits: Edit[];
  /** The one routine that is compared; by default, the Jacobian. */
  routine?: keyof Routines;
  causes: RegExp[];
  blocks?: string[];
  cell?: string;
}

const PLANTED: Planted[] = [
  {
    fault: "a sign",
    name: "stokes",
    edits: [PRESSURE_SIGN],
    causes: [SIGN_OF_PRESSURE],
    blocks: ["(v, p)"],
    cell: "reference",
  },
  {
    fault: "a sign in two terms",
    name: "stokes",
    edits: [["stokes", "-= divergence", "+= divergence"]],
    causes: [SIGN_OF_PRESSURE, /^sign: .* `-q\*div\(δu\)\*dx`$/],
  },
  {
    fault: "the sign of a load",
    name: "weak-galerkin",
    routine: "residual",
    edits: [["weak-galerkin", "vector[0] -=", "vector[0] +="]],
    causes: [/^sign: .* `-f\*v0\*dx`$/],
    blocks: ["(v0)"],
  },
  {
    fault: "a sign on interior facets",
    name: "interior-penalty",
    routine: "interiorJacobian",
    edits: [["interior-penalty", "- jumps[j] * fluxes[i]", "+ jumps[j] * fluxes[i]"]],
    causes: [/^sign: .* `-dot\(jump\(δu, n\), avg\(grad\(v\)\)\)\*dS`$/],
  },
  {
    fault: "Picard's matrix for convection",
    name: "navier-stokes",
    edits: [["navier-stokes", "test * gradU[a][b] * shapes[j]", "0"]],
    causes: [/^missing: .* lacks the Newton term `dot\(grad\(u\)\*δu, v\)\*dx`/],
    blocks: ["(v, u)"],
  },
  {
    fault: "a dropped Newton term and a sign, in another basis",
    name: "forchheimer",
    edits: [PICARD, PRESSURE_SIGN, ...EDGES_IN_TURN],
    causes: [SIGN_OF_PRESSURE, DRAG_TERM],
  },
  {
    fault: "a division by the speed at rest",
    name: "forchheimer",
    edits: [["forchheimer", "speed > 0 ?", "true ?"]],
    causes: [/^not-finite: .* when the unknowns are zero/],
  },
  {
    fault: "a transposed block",
    name: "navier-stokes",
    edits: [
      [
        "navier-stokes",
        "return matrix",
        "return matrix.map((_, i) => matrix.map((row) => row[i]))",
      ],
    ],
    causes: [/^transposed: the reference transposes the block \(v, u\)$/],
  },
  {
    fault: "a rectangular block stored by columns",
    name: "stokes",
    edits: [
      [
        "stokes",
        "matrix[PRESSURE + k][axis * NODES + i]",
        "const at = 3 * (axis * NODES + i) + k; matrix[PRESSURE + Math.floor(at / 12)][at % 12]",
      ],
    ],
    causes: [/^transposed: the reference transposes the block \(q, u\)$/],
  },
  {
    fault: "a transposed velocity gradient",
    name: "navier-stokes",
    edits: [["navier-stokes", "gradU[a][b]", "gradU[b][a]"]],
    causes: [/^transposed: .* the Newton term `dot\(grad\(u\)\*δu, v\)\*dx`/],
  },
  {
    fault: "a determinant without its absolute value",
    name: "elasticity",
    edits: [["textbook/simplex", "Math.abs(determinant)", "determinant"]],
    causes: [/^determinant: .* the sign of det J/],
    cell: "reflected",
  },
  {
    fault: "a determinant for the area",
    name: "poisson",
    edits: [["textbook/simplex", "? 2 : 6", "? 1 : 1"]],
    causes: [/^determinant: the reference scales every term by 2,/],
  },
  {
    fault: "no determinant",
    name: "poisson",
    edits: [["textbook/simplex", "Math.abs(determinant)", "1"]],
    causes: [/^determinant: .* by \|det J\|\^-1/],
    cell: "stretched",
  },
  {
    fault: "ad + bc for a determinant",
    name: "poisson",
    edits: [["textbook/algebra", "dot(adjugate[0], a)", "a[0] * b[1] + a[1] * b[0]"]],
    causes: [/^determinant: .* a factor that depends on the cell/],
    cell: "skewed",
  },
  {
    fault: "J for its transpose",
    name: "poisson",
    edits: [
      ["textbook/simplex", "invert(edges)", "invert([0, 1].map((a) => edges.map((e) => e[a])))"],
    ],
    causes: [/^geometry: .* J in place of its transpose/],
  },
  {
    fault: "a lumped mass",
    name: "poisson",
    routine: "boundaryJacobian",
    edits: [["poisson", "2 * unit : unit", "3 * unit : 0"]],
    causes: [/^quadrature: only the quadrature differs: .* `rule="vertex"`$/],
  },
  {
    fault: "a rule that weakform lacks",
    name: "navier-stokes",
    routine: "residual",
    edits: [["navier-stokes", "{ RADON }", "{ EDGE_MIDPOINTS as RADON }"]],
    causes: [/^quadrature: only the quadrature differs: .* by a rule of its own$/],
  },
  {
    fault: "a missing term, in an interleaved basis",
    name: "elasticity",
    edits: [["elasticity", "? lambda : 0", "? 0 : 0"]],
    causes: [/^missing: the reference lacks the term `inner\(lambda\*tr/],
  },
  {
    fault: "a product for a quotient",
    name: "raviart-thomas",
    edits: [["raviart-thomas", "entry / params.K", "entry * params.K"]],
    causes: [/^scaled: .* `dot\(δu, v\)\/K\*dx` by 0.04, which equals `K\*\*2`$/],
  },
  {
    fault: "a param's value written out",
    name: "poisson",
    edits: [["poisson", "params.kappa", "1.7"]],
    causes: [/^param: the reference agrees until `kappa` becomes 1.36/],
  },
  {
    fault: "a condition on the wrong side",
    name: "poisson",
    routine: "boundaryJacobian",
    edits: [["poisson", 'regions.includes("right")', "true"]],
    causes: [/^region: the reference agrees where `regions` is \["right"\]/],
  },
  {
    fault: "one entry that is off by a millionth, for which no term is blamed",
    name: "poisson",
    edits: [["poisson", "dot(a, b)", "dot(a, b) * (a === b && a === gradients[1] ? 1.000001 : 1)"]],
    causes: [],
  },
];

test.each(PLANTED)("planted in $name: $fault", async (planted) => {
  const { name, edits, routine = "jacobian", causes, blocks, cell } = planted;
  const reference = await editedReference(folder, name, edits);
  const [{ status, mismatch }] = compare(name, { [routine]: reference[routine] }).checks;
  expect(status).toBe("failed");
  const found = mismatch?.causes.map(({ kind, message }) => `${kind}: ${message}`);
  expect(found).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  if (blocks) expect(mismatch?.blocks).toEqual(blocks);
  if (cell) expect(mismatch?.cell.kind).toBe(cell);
});

test("any order and signs of the basis are recognised, even from a residual alone", () => {
  const order = [13, 4, 9, 0, 12, 7, 2, 11, 5, 14, 1, 8, 3, 10, 6];
  const sign = (index: number) => (index === 4 || index === 12 ? -1 : 1);
  const inOurOrder = (values: readonly number[], own: number[]) =>
    own.toSorted((a, b) => a - b).map((index) => sign(index) * values[own.indexOf(index)]);
  const residual = (cell: Cell) => {
    const u = inOurOrder(
      cell.values.u,
      order.filter((index) => index < 12),
    );
    const p = inOurOrder(
      cell.values.p,
      order.filter((index) => index >= 12),
    );
    const vector = stokes.residual({ ...cell, values: { u, p } });
    return order.map((index) => sign(index) * vector[index]);
  };
  const [check] = compare("stokes", { residual }).checks;
  expect(check.status).toBe("passed");
  expect(basisOf(check)).toBe(
    "p[1] -u[4] u[9] u[0] -p[0] u[7] u[2] u[11] u[5] p[2] u[1] u[8] u[3] u[10] u[6]",
  );
});

test("fluxes may be outward, and means over their edges", () => {
  const jacobian = (cell: Cell) => {
    const [a, b, c] = cell.vertices;
    const sizes = [...[minus(b, c), minus(a, c), minus(a, b)].map(length), 1];
    return fluxes
      .jacobian(cell)
      .map((row, i) => row.map((entry, j) => entry * sizes[i] * sizes[j]));
  };
  const [check] = compare("raviart-thomas", { jacobian }).checks;
  expect([check.status, basisOf(check)]).toEqual(["passed", "u[0] -u[1] u[2] p[0]"]);
  expect(check.basis?.[0]).toMatchObject({ followsOrientation: true, timesMeasure: true });
});

test("a facet's wrong sign is not taken for a basis that its cell does not have", () => {
  const boundaryResidual: typeof fluxes.boundaryResidual = (facet) =>
    fluxes.boundaryResidual(facet).map((entry) => -entry);
  const { checks } = compare("raviart-thomas", { ...fluxes, boundaryResidual });
  expect(checks.map(({ status }) => status)).toEqual(["passed", "passed", "failed"]);
  expect(checks[2].mismatch?.causes[0].kind).toBe("sign");
});

const ONE_VALUE = "mesh = unit_interval(1)\nfield u in DG(0) test v";

function sizeOf({ vertices: [[a], [b]] }: Cell) {
  return Math.abs(b - a);
}

test("terms that cancel to round-off are no mismatch", () => {
  const source = `${ONE_VALUE}\nsolve (exp(u)*(sin(x)**2 + cos(x)**2) - 1)*v*dx == 0 for u`;
  const residual = (cell: Cell) => [sizeOf(cell) * Math.expm1(cell.values.u[0])];
  expect(verifyText(source, { against: { residual } }).passed).toBe(true);
});

test("a param whose default uses another changes with it", () => {
  const source = `param Re = 1\nparam nu = 1/Re\n${ONE_VALUE}\nsolve nu*u*v*dx == v*dx for u`;
  const passes = (nu: (params: Cell["params"]) => number) =>
    verifyText(source, { against: { jacobian: (cell: Cell) => [nu(cell.params) * sizeOf(cell)] } })
      .passed;
  expect([passes(({ nu }) => nu), passes(({ Re }) => 1 / Re), passes(() => 1)]).toEqual([
    true,
    true,
    false,
  ]);
});
