import type { Statement } from "../../kernel/ir.ts";
import { visitUses } from "../uses.ts";

/** By a statement's position: the variables of this scope that are not needed after it. */
export function lastUses(statements: readonly Statement[]): Map<number, string[]> {
  const lastUse = new Map<string, number>();
  let position = 0;
  const use = (name: string): void => {
    if (lastUse.has(name)) lastUse.set(name, position);
  };
  for (const statement of statements) {
    visitUses(statement, { variable: use });
    if (statement.kind === "define") lastUse.set(statement.name, position);
    position++;
  }
  const endings = new Map<number, string[]>();
  for (const [name, last] of lastUse) {
    const names = endings.get(last);
    if (names === undefined) endings.set(last, [name]);
    else names.push(name);
  }
  return endings;
}
