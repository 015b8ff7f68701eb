/** The predefined names. Any of them can be rebound, since each file has its own scope. */
import { InputError } from "../../../runtime/errors.ts";
import { Scope } from "../scope.ts";
import { recall } from "../statements/memory.ts";
import { requireUniform, toFields, toInteger, toScalar, toTensor } from "../values/convert.ts";
import { NONE, type Value } from "../values/value.ts";
import { ALGEBRA } from "./algebra.ts";
import { type Builtins, builtin, type Call } from "./builtin.ts";
import { CALCULUS } from "./calculus.ts";
import { MESHES } from "./meshes.ts";
import { PYTHON } from "./python.ts";
import { REGIONS } from "./regions.ts";
import { RESULTS } from "./results.ts";
import { SPACES } from "./spaces.ts";

function periodic({ checker, get }: Call): Value {
  const { block } = checker;
  if (block?.periodic === undefined) {
    throw new InputError("`periodic` is a condition, and belongs in the block of a `solve`");
  }
  for (const field of toFields(get("field"))) block.periodic(field, get("a"), get("b"));
  return NONE;
}

/** The functions that belong with one kind of statement. */
const STATEMENTS: Builtins = [
  builtin("steps(t0, t1, dt)", ({ get }) => {
    const [start, end, size] = ["t0", "t1", "dt"].map((name) =>
      requireUniform(toScalar(get(name))),
    );
    return { kind: "steps", start, end, size };
  }),
  builtin("last(e)", ({ checker, get }) => recall(checker, "last", get("e"), 1)),
  builtin("old(e, back?)", ({ checker, get, optional }) => {
    return recall(checker, "old", get("e"), optional("back") ? toInteger(checker, get("back")) : 1);
  }),
  builtin("bulk(e, share)", ({ get }) => {
    return {
      kind: "bulk",
      indicator: toTensor(get("e")),
      share: requireUniform(toScalar(get("share"))),
    };
  }),
  builtin("periodic(field, a, b)", periodic),
];

export function predefined(): Scope {
  const scope = new Scope(undefined, { file: "", folder: "." });
  for (const item of [
    PYTHON,
    ALGEBRA,
    CALCULUS,
    MESHES,
    REGIONS,
    SPACES,
    RESULTS,
    STATEMENTS,
  ].flat()) {
    if ("kind" in item) scope.values.set(item.name, item);
    else scope.values.set(...item);
  }
  return scope;
}
