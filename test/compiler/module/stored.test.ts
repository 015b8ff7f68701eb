import { expect, test } from "vitest";
// Written by the release that brought in each format. They are never built again.
import * as first from "./stored/format-1.ts";

test.each(["wasm", "ts"] as const)("a module of format 1 still runs on %s", async (backend) => {
  const { reports } = await first.run({ N: 8 }, { backend });
  // From the weak Galerkin row of test/methods/values/starters.json.
  expect(reports.u_L2).toBeCloseTo(0.1024361903, 6);
  expect(reports.gradient_L2).toBeCloseTo(0.7273993069, 6);
});
