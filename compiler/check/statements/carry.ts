/** Names that cross a run-time loop or `if`: numbers travel in variables, formulas cannot. */
import { InputError } from "../../../runtime/errors.ts";
import { calculation } from "../../program/calculation.ts";
import type { Step } from "../../program/program.ts";
import type { Scalar } from "../../symbolic/graph.ts";
import { sameShape, type Tensor, tensor } from "../../symbolic/tensor.ts";
import type { Statement, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { namesIn } from "../expressions/bind.ts";
import type { Scope } from "../scope.ts";
import { isNumeric, isUniform, toTensor } from "../values/convert.ts";
import { deferred, type Value } from "../values/value.ts";
import type { LoopMemory } from "./memory.ts";

/** `report c` and `report c = c` leave `c` as it is. */
export function reportsOwnName({ name, value }: StatementOf<"report">): boolean {
  return value.kind === "name" && value.name === name.name;
}

/** The names that the statements bind in their own scope. */
export function boundNames(statements: readonly Statement[]): string[] {
  const names = statements.flatMap((statement): string[] => {
    switch (statement.kind) {
      case "assign":
        return statement.targets.flatMap(namesIn);
      case "update":
        return [statement.target.name];
      case "field":
        return [statement.name.name, ...(statement.test ? [statement.test.name] : [])];
      case "param":
      case "def":
      case "local":
      case "spectrum":
        return [statement.name.name];
      case "report":
        return reportsOwnName(statement) ? [] : [statement.name.name];
      case "import":
        return (statement.names ?? []).map(({ name, alias }) => (alias ?? name).name);
      case "if":
        return boundNames([...statement.body, ...statement.otherwise]);
      case "for":
        return [...namesIn(statement.target), ...boundNames(statement.body)];
      case "iterate":
        return [statement.counter.name, ...boundNames(statement.body)];
      case "adapt":
        return boundNames(statement.body);
      default:
        return [];
    }
  });
  return [...new Set(names)];
}

export function asNumbers(value: Value | undefined): Tensor | undefined {
  if (value === undefined || !isNumeric(value)) return undefined;
  try {
    const numbers = toTensor(value);
    return isUniform(numbers.components) ? numbers : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Run-time variables, one for each component of a number or list of numbers. */
export class Variable {
  readonly value: Tensor;
  private readonly names: readonly string[];
  private readonly checker: Checker;

  constructor(checker: Checker, wish: string, like: Tensor) {
    const numbers = like.components.map(() => checker.newNumber(wish));
    this.checker = checker;
    this.names = numbers.map(({ name }) => name);
    this.value = {
      ...tensor(
        like.shape,
        numbers.map(({ value }) => value),
      ),
      notation: { kind: "text", text: wish },
    };
  }

  assign(components: readonly Scalar[]): void {
    for (const [index, name] of this.names.entries()) {
      this.checker.emit({ kind: "assign", name, value: calculation(components[index]) });
    }
  }
}

function carriedFormula(name: string): InputError {
  return new InputError(
    `\`${name}\` is a formula that the loop redefines, but only fields and numbers pass from one ` +
      `pass to the next; declare \`field ${name} in …\` above the loop, and \`set\` it`,
  );
}

interface Carried {
  readonly name: string;
  /** Its value at the start of a pass, and the one that the next pass will start with. */
  readonly present: Variable;
  readonly next: Variable;
  readonly initial: Tensor;
  read: boolean;
}

/** If a carried name stands for the scalar now, the variable that takes it to the next pass. */
function carrierOf(
  carried: readonly Carried[],
  scope: Scope,
  node: Scalar,
  finished: boolean,
): Scalar | undefined {
  for (const item of carried) {
    const value = scope.values.get(item.name);
    const now = value?.kind === "deferred" ? item.present.value : asNumbers(value);
    const index = now?.components.indexOf(node) ?? -1;
    if (index < 0 || (finished && !item.read)) continue;
    item.read = true;
    return item.next.value.components[index];
  }
  return undefined;
}

/** Checks a loop's body by `check`, so that the numbers that it rebinds reach the next pass. */
export function carrying(
  checker: Checker,
  body: readonly Statement[],
  scope: Scope,
  check: () => void,
  memory?: LoopMemory,
): Step[] {
  const carried: Carried[] = [];
  if (memory) memory.carrierOf = (node) => carrierOf(carried, scope, node, memory.finished);
  const entries = new Map<string, { readonly before: Value; readonly marker: Value }>();
  checker.enclosing.push("loop");
  for (const name of boundNames(body)) {
    const before = scope.values.get(name);
    if (before === undefined || before.kind === "deferred") continue;
    const initial = asNumbers(before);
    const item = initial && {
      name,
      present: new Variable(checker, name, initial),
      next: new Variable(checker, `next_${name}`, initial),
      initial,
      read: false,
    };
    const marker = deferred(() => {
      if (item === undefined) throw carriedFormula(name);
      item.read = true;
      return item.present.value;
    });
    if (item !== undefined) carried.push(item);
    entries.set(name, { before, marker });
    scope.values.set(name, marker);
  }
  const steps = checker.collect(check);
  checker.enclosing.pop();
  for (const [name, { before, marker }] of entries) {
    if (scope.values.get(name) === marker) scope.values.set(name, before);
  }
  const live = carried.filter((item) => item.read);
  for (const { next, initial } of live) next.assign(initial.components);
  const opening = checker.collect(() => {
    for (const { present, next } of live) present.assign(next.value.components);
  });
  const closing = checker.collect(() => {
    for (const { name, next, initial } of live) {
      const value = scope.values.get(name);
      const final = asNumbers(value);
      if (final !== undefined && sameShape(final.shape, initial.shape))
        next.assign(final.components);
      else if (value?.kind !== "deferred") checker.report(carriedFormula(name));
    }
  });
  return [...opening, ...steps, ...closing];
}
