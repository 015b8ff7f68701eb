import { folding, type Scalar } from "../graph.ts";

export type Parity = "even" | "odd" | "neither";

/** How a scalar changes when the terminals that `flips` picks all change sign. */
export function parityIn(flips: (node: Scalar) => boolean): (root: Scalar) => Parity {
  return folding<Parity>((node, operands) => {
    if (node.kind !== "operation") return flips(node) ? "odd" : "even";
    if (operands.includes("neither")) return "neither";
    if (!operands.includes("odd")) return "even";
    const [a, b] = operands;
    const exponent = node.operands[1];
    switch (node.operator) {
      case "negate":
      case "sign":
        return a;
      case "abs":
        return "even";
      case "add":
      case "subtract":
        return a === b ? a : "neither";
      case "multiply":
      case "divide":
        return a === b ? "even" : "odd";
      case "power":
        if (exponent.kind !== "constant" || !Number.isInteger(exponent.value)) return "neither";
        return exponent.value % 2 === 0 ? "even" : "odd";
      default:
        return "neither";
    }
  });
}
