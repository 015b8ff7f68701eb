import { expect, test } from "vitest";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study } from "./support.ts";

// The orders are those of Arnold and Brezzi (1985) and Stenberg (1991) for the mixed method, and of
// Cockburn, Dong and Guzmán (2008) for HDG, which gains an order only from k = 1 on.
for (const [name, degrees] of [
  ["hybridised-mixed", [0, 1, 2]],
  ["hdg", [1, 2, 3]],
] as const) {
  const file = `forms/${name}.form`;

  for (const k of degrees) {
    const each = k === 1 ? test : study;
    each(`${name} has orders k + 1, and k + 2 after post-processing, for k = ${k}`, async () => {
      const { orders } = await refinePair(file, { N: 8, k });
      expectOrders(orders, { u_L2: k + 1, p_L2: k + 1, better_L2: k + 2 }, 0.06);
    });

    each(`${name} factorises only the traces on interior facets, for k = ${k}`, async () => {
      const N = 5;
      const { solves } = await runFile(file, { N, k });
      const interiorFacets = 3 * N ** 2 - 2 * N;
      expect(solves.map((solve) => solve.factorised)).toEqual([(k + 1) * interiorFacets]);
    });
  }
}

test("the trace makes the broken flux's normal component continuous", async () => {
  const { reports } = await runFile("forms/hybridised-mixed.form", { N: 4 });
  expect(reports.flux_jump).toBeLessThan(1e-12);
});
