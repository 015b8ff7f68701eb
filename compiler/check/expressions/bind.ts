/** Gives values their names. */
import { InputError } from "../../../runtime/errors.ts";
import { componentSuffix } from "../../names.ts";
import type { Expression } from "../../syntax/ast.ts";
import { BROKEN, type Checker } from "../checker.ts";
import type { Scope } from "../scope.ts";
import { mismatch, toItems } from "../values/convert.ts";
import { notationOf, type Value } from "../values/value.ts";

/** So that kernels can call their variables what the author did. */
function rememberNames(checker: Checker, name: string, value: Value): void {
  if (value.kind === "list" && value.items.length <= 3) {
    for (const [index, item] of value.items.entries()) {
      rememberNames(checker, name + componentSuffix([3], index), item);
    }
  }
  if (value.kind !== "tensor") return;
  for (const [index, component] of value.components.entries()) {
    if (component.kind !== "operation" || checker.names.has(component)) continue;
    checker.names.set(component, name + componentSuffix(value.shape, index));
  }
}

function assignMesh(checker: Checker, value: Value): void {
  if (value.kind !== "mesh") throw mismatch("a mesh such as `unit_square(16)`", value);
  if (checker.meshes.isSettled || checker.enclosing.length > 0) {
    throw new InputError(
      "a run has one mesh, assigned before the first field; use `adapt`, or sweep with `--set`",
    );
  }
  checker.meshes.assigned = value;
  checker.meshPlace = checker.place;
}

export function bindName(checker: Checker, name: string, value: Value, scope: Scope): void {
  const inMainFile =
    scope.origin.file === checker.options.file && scope.parent?.parent === undefined;
  if (name === "mesh" && inMainFile && !checker.dialect) assignMesh(checker, value);
  rememberNames(checker, name, value);
  // A free index is known by its identity, and a measure prints as it was written.
  const plain = value.kind === "index" || value.kind === "measure";
  const notation = { kind: "named", name, body: notationOf(value) } as const;
  scope.values.set(name, plain ? value : { ...value, notation });
}

/** With `named`, later messages and printed formulas call the value by its new name. */
export function bindTarget(
  checker: Checker,
  target: Expression,
  value: Value,
  scope: Scope,
  named = true,
): void {
  if (target.kind === "name") {
    if (named) bindName(checker, target.name, value, scope);
    else scope.values.set(target.name, value);
    return;
  }
  if (target.kind !== "tuple" && target.kind !== "list") {
    const remedy = "build a new list, or use `set` for a field";
    throw new InputError(`only a name can be assigned to; ${remedy}`, target.place);
  }
  const items = toItems(value);
  if (items.length !== target.items.length) {
    const counts = `${items.length} values into ${target.items.length} names`;
    throw new InputError(`cannot unpack ${counts}; give one name for each`, target.place);
  }
  for (const [index, item] of target.items.entries()) {
    bindTarget(checker, item, items[index], scope, named);
  }
}

export function namesIn(target: Expression): string[] {
  if (target.kind === "name") return [target.name];
  return target.kind === "tuple" || target.kind === "list" ? target.items.flatMap(namesIn) : [];
}

/** Keeps a failed statement from causing further messages. */
export function breakNames(names: readonly string[], scope: Scope): void {
  for (const name of names) scope.values.set(name, BROKEN);
}
