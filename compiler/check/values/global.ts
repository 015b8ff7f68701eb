/** A field in `Real` is one number, and serves wherever a statement needs one. */
import { leaf, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import { substitution } from "../../symbolic/scalar.ts";
import { scalar } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { planFormula } from "../plan/integrals.ts";
import { measureFor } from "../plan/support.ts";

function isGlobal(terminal: Terminal): boolean {
  if (terminal.kind !== "function" || terminal.role !== "value") return false;
  const { parts, shape } = terminal.field.description;
  const onePerComponent = parts.length === shape.reduce((size, extent) => size * extent, 1);
  return (
    onePerComponent && parts.every(({ element, broken }) => element.family === "Real" && !broken)
  );
}

/** The scalar with the present values of its fields in `Real`, read when the statement runs. */
export function withGlobalsRead(checker: Checker, root: Scalar): Scalar {
  if (!terminalsOf([root]).some(isGlobal)) return root;
  return substitution((terminal) => {
    if (!isGlobal(terminal)) return undefined;
    const { name, value } = checker.newNumber(`${checker.subject ?? "real"}_value`);
    const read = scalar(leaf(terminal));
    const of = planFormula(checker, read, measureFor(read.components, []), name);
    checker.emit({ kind: "maximum", name, of });
    return value;
  })(root);
}
