import type { Entry, Statement, Value } from "../../kernel/ir.ts";
import { visitUses } from "../uses.ts";
import { printValue } from "./values.ts";

/** Splits any text into lines that cannot end a comment, nor act as a directive inside one. */
export function commentLines(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) =>
    line
      .replaceAll("*/", "* /")
      .replace(/<(?=\/script|!--)/gi, "< ")
      .replace(/@(?=\w)/g, "@ ")
      .replace(/\p{Cc}/gu, " ")
      .trimEnd(),
  );
}

/** Leaves out the variables that nothing reads, which TypeScript would reject. */
export function withoutUnused(
  statements: readonly Statement[],
  needed: Set<string> = new Set(),
): Statement[] {
  const kept: Statement[] = [];
  const visitor = { variable: (name: string): void => void needed.add(name) };
  for (const statement of statements.toReversed()) {
    if (statement.kind === "loop") {
      kept.push({ ...statement, body: withoutUnused(statement.body, needed) });
    } else if (statement.kind !== "define" || needed.delete(statement.name)) {
      visitUses(statement, visitor);
      kept.push(statement);
    }
  }
  return kept.reverse();
}

function printStore(entry: Entry, value: Value): string {
  const target = printValue(entry);
  if (value.kind === "operation" && (value.operator === "add" || value.operator === "subtract")) {
    const [left, right] = value.operands;
    if (left.kind === "entry" && printValue(left) === target) {
      return `${target} ${value.operator === "add" ? "+=" : "-="} ${printValue(right)};`;
    }
  }
  return `${target} = ${printValue(value)};`;
}

function printStatement(statement: Statement): string[] {
  switch (statement.kind) {
    case "comment":
      return commentLines(statement.text).map((line) => `// ${line}`.trimEnd());
    case "define":
      return [
        `${statement.mutable ? "let" : "const"} ${statement.name} = ${printValue(statement.value)};`,
      ];
    case "accumulate":
      return [`${statement.name} += ${printValue(statement.value)};`];
    case "store":
      return [printStore(statement.target, statement.value)];
    case "loop": {
      const { counter, count, body } = statement;
      return [
        `for (let ${counter} = 0; ${counter} < ${count}; ${counter}++) {`,
        ...printStatements(body).map((line) => `  ${line}`),
        "}",
      ];
    }
  }
}

export function printStatements(statements: readonly Statement[]): string[] {
  return statements.flatMap(printStatement);
}
