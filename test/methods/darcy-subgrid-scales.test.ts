import { expect } from "vitest";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

/** The orders of u and p in L² from N = 16 to 32, by an independent FEniCS program. */
const ORDERS: Record<string, Record<string, [number, number]>> = {
  "asgs P1c P1d": { A: [2.13, 2.18], B: [2.11, 2.12], C: [1.67, 1.29], D: [1.7, 2.19] },
  "oss P1c P1d": { A: [2.0, 2.31], B: [2.1, 1.96], C: [2.07, 1.0] },
  "asgs P1d P1d": { A: [1.27, 1.96], B: [2.06, 1.98], C: [2.14, 1.23], D: [1.29, 2.07] },
  "oss P1d P1d": { A: [1.84, 2.37], B: [1.98, 2.08], C: [1.98, 1.18] },
  "asgs P1c P0d": { A: [-0.06, 0.3], B: [0.76, 1.06], C: [1.62, 1.49], D: [0.29, 0.05] },
  "oss P1c P0d": { A: [0.05, 0.3], B: [0.97, 0.99], C: [1.85, 1.16] },
  "asgs P1d P0d": { A: [0.05, 0.13], B: [0.82, 0.94], C: [1.74, 1.46], D: [0.28, 0.08] },
  "oss P1d P0d": { A: [0.05, 0.22], B: [0.93, 0.96], C: [1.84, 1.21] },
};

testValues("darcy-subgrid-scales");

for (const [row, choices] of Object.entries(ORDERS)) {
  const [method, velocity, pressure] = row.split(" ");
  for (const [choice, [u_L2, p_L2]] of Object.entries(choices)) {
    study(`the orders of ${row} with choice ${choice}`, async () => {
      const settings = { N: 16, velocity, pressure, choice };
      const { orders } = await refinePair(`forms/darcy-subgrid-scales/${method}.form`, settings);
      expectOrders(orders, { u_L2, p_L2 });
      if (pressure !== "P1d") return;
      if (choice === "B") expectOrders(orders, { div_L2: 1, p_H1: 1 }, 0.15);
      if (choice === "C") expect(orders.p_H1).toBeLessThan(0.52);
    });
  }
}
