import type { Expression, Statement } from "../../syntax/ast.ts";
import type { Scope } from "../scope.ts";

const ACTIONS: ReadonlySet<Statement["kind"]> = new Set([
  ...(["set", "solve", "spectrum", "report", "save", "plot"] as const),
  ...(["iterate", "adapt", "refine"] as const),
]);

export function callsAction(node: Expression | undefined, scope: Scope): boolean {
  const any = (nodes: readonly (Expression | undefined)[]): boolean =>
    nodes.some((one) => callsAction(one, scope));
  switch (node?.kind) {
    case "call": {
      const callee = node.callee.kind === "name" ? scope.lookUp(node.callee.name) : undefined;
      if (callee?.kind === "function" && callee.acts?.()) return true;
      return any(node.args.map((argument) => argument.value));
    }
    case "list":
    case "tuple":
      return any(node.items);
    case "unary":
      return any([node.operand]);
    case "binary":
      return any([node.right, node.left]);
    case "conditional":
      return any([node.whenTrue, node.whenFalse]);
    default:
      return false;
  }
}

/** Whether the statements solve, set or report, themselves or through a `def`. */
export function acts(statements: readonly Statement[], scope: Scope): boolean {
  return statements.some((statement) => {
    if (ACTIONS.has(statement.kind)) return true;
    if (statement.kind === "if") return acts([...statement.body, ...statement.otherwise], scope);
    if (statement.kind === "for") return acts(statement.body, scope);
    return "value" in statement && callsAction(statement.value, scope);
  });
}
