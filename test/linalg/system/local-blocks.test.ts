import { expect, test } from "vitest";
import { SmallLu } from "../../../runtime/linalg/small-lu.ts";
import { runText } from "../../support/forms.ts";

test("round-off on the diagonal of a block does not spoil its solution", () => {
  const rows = [
    [1e-33, 1, 2, 1e-17],
    [3, 1e-17, 1e-17, 1],
    [1e-17, 2, 1e-34, 5],
    [1, 1e-17, 4, 1],
  ];
  const solution = [1, -2, 3, 0.5];
  const values = Float64Array.from(rows, (row) =>
    row.reduce((sum, entry, column) => sum + entry * solution[column], 0),
  );
  const lu = new SmallLu(4);
  lu.entries.set(rows.flat());
  expect(lu.factor(4, 1e-13)).toBe(4);
  lu.solve(values, 0);
  for (const [index, value] of solution.entries()) expect(values[index]).toBeCloseTo(value, 13);
});

test("a local whose tests differ from its own space is solved to round-off", async () => {
  // R reproduces the pair (g, g), so the load at that pair is the integral of f·g, which is 2π⁴/3.
  const { reports } = await runText(`
mesh = rectangle([0, -pi], [pi, pi], 12, 24)
field u0 in vector(DG(2)) test v0
field ub in vector(Trace(2)) test vb
local R in broken(RT(2)):
    dot(R - vb, n)*m*dK == 0 for m in Trace(2)
    inner(R - v0, s)*dx == 0 for s in vector(DG(1))
f = [x, y**2]
g = [x/2, 1/2]
solve inner(u0, v0)*dx + inner(ub, vb)*dK == inner(f, R)*dx for u0, ub
report load = integral(inner(u0, g)*dx + inner(ub, g)*dK)
`);
  expect(reports.load / ((2 * Math.PI ** 4) / 3)).toBeCloseTo(1, 13);
});
