import { expect, test } from "vitest";
import { wavesOf } from "../../runtime/assembly/driver/waves.ts";
import type { Batch, KernelLayout } from "../../runtime/kernel.ts";
import { runText } from "../support/forms.ts";

test("no two chunks of a wave write to one dof, and every entity is in one chunk", () => {
  const entityCount = 1001;
  const table = Int32Array.from(
    { length: 2 * entityCount },
    (_, index) => ((index >> 1) + (index & 1) * 37) % 1020,
  );
  const rows = Int32Array.from({ length: entityCount }, (_, entity) => entity);
  const layout = { blocks: [{ rows: 2, columns: 1 }] } as unknown as KernelLayout;
  const batch = {
    entityCount,
    scatters: [{ rows, table, target: new Float64Array(1020) }],
  } as unknown as Batch;
  const waves = wavesOf(layout, batch) ?? [];
  expect(waves.flat().reduce((count, { first, end }) => count + end - first, 0)).toBe(entityCount);
  for (const wave of waves) {
    const dofs = wave.flatMap(({ first, end }) => [...new Set(table.subarray(2 * first, 2 * end))]);
    expect(new Set(dofs).size).toBe(dofs.length);
  }
  expect(waves.length).toBeLessThan(8);
});

test("a large assembly gives the same bits on one, two and three threads", async () => {
  // The high degree makes each kernel's work large enough for the workers.
  const source = `
mesh = unit_square(72)
field u in P(2) test v
f = cos(pi*x)*cos(pi*y)
solve ((1 + exp(x*y))*dot(grad(u - f), grad(v)))*dx(degree=40) == 0 for u:
    integral(u*dx(degree=40)) == 0
report error = L2(u - f, degree=40)
`;
  const errors = [];
  for (const threads of [1, 2, 3])
    errors.push((await runText(source, {}, { threads })).reports.error);
  expect(errors[0]).toBeLessThan(2e-6);
  expect(errors).toEqual([errors[0], errors[0], errors[0]]);
});
