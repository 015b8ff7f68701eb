/** `plot`. */
import type { Calculation } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { PlotItem, PlotOptions } from "../../../runtime/plot/plotter.ts";
import { COLOUR_MAPS, VECTOR_STYLES } from "../../../runtime/plot/scene.ts";
import { calculation } from "../../program/calculation.ts";
import { printNotation } from "../../symbolic/notation.ts";
import type { Argument, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { evaluateAs } from "../expressions/evaluate.ts";
import { planFormula } from "../plan/integrals.ts";
import { measureFor } from "../plan/support.ts";
import type { Scope } from "../scope.ts";
import {
  mismatch,
  requireUniform,
  toCalculation,
  toCalculations,
  toPlainText,
  toPointFunction,
  toTensor,
  toText,
  toTruth,
} from "../values/convert.ts";
import { toRegionOf } from "../values/regions.ts";
import type { Value } from "../values/value.ts";
import { readOptions } from "./assignment.ts";

const MOST_PANELS = 12;

function readItem(checker: Checker, { keyword, value: node }: Argument, scope: Scope): PlotItem {
  return evaluateAs(checker, node, scope, (value) => {
    if (value.kind === "mesh") {
      if (value.description === checker.meshes.settle().description) return { label: "" };
      throw new InputError("only the run's own mesh can be plotted; assign this one to `mesh`");
    }
    const tensor = toTensor(value);
    if (tensor.shape.length > 2) throw mismatch("a scalar, vector or matrix", tensor);
    const name = keyword ?? (node.kind === "name" ? node.name : undefined);
    const measure = measureFor(tensor.components, []);
    return {
      label: name ?? (tensor.notation === undefined ? "" : printNotation(tensor.notation)),
      formula: planFormula(checker, tensor, measure, `${name ?? "formula"}Picture`),
    };
  });
}

function toChoice<Name extends string>(
  checker: Checker,
  value: Value,
  names: readonly Name[],
): Name {
  const text = toPlainText(checker, value);
  const found = names.find((name) => name === text);
  if (found !== undefined) return found;
  throw new InputError(`"${text}" is not one of ${names.map((name) => `"${name}"`).join(", ")}`);
}

function toPair(value: Value, example: string): Calculation[] {
  const numbers = toCalculations(value);
  if (numbers.length === 2) return numbers;
  throw mismatch("two numbers", value, `, as in \`${example}\``);
}

function requireSolid(checker: Checker, option: string): void {
  const { dimension } = checker.signature;
  if (dimension < 3)
    throw new InputError(`\`${option}\` is for meshes in 3D, and this one is in ${dimension}D`);
}

function readPlotOptions(
  checker: Checker,
  statement: StatementOf<"save" | "plot">,
  scope: Scope,
): PlotOptions {
  const options: PlotOptions = {};
  const take = (more: PlotOptions): PlotOptions => Object.assign(options, more);
  readOptions(checker, statement.options, scope, {
    mesh: (value) => take({ edges: calculation(requireUniform(toTruth(value))) }),
    vectors: (value) => take({ vectors: toChoice(checker, value, VECTOR_STYLES) }),
    colours: (value) => take({ colours: toChoice(checker, value, COLOUR_MAPS) }),
    range: (value) => take({ range: toPair(value, "range=[0, 1]") }),
    region: (value) => take({ region: toRegionOf(checker, value, "cells") }),
    width: (value) => take({ width: toCalculation(value) }),
    view: (value) => {
      requireSolid(checker, "view");
      take({ view: toPair(value, "view=[-60, 25]") });
    },
    slice: (value) => {
      requireSolid(checker, "slice");
      if (value.kind === "truth")
        throw mismatch("a formula that is zero on the slice", value, ", as in `slice=z - 0.5`");
      take({ slices: toTensor(value).components.map((level) => toPointFunction(checker, level)) });
    },
  });
  return options;
}

export function checkPlot(
  checker: Checker,
  statement: StatementOf<"save" | "plot">,
  scope: Scope,
): void {
  if (statement.items.length > MOST_PANELS)
    throw new InputError(`a picture holds at most ${MOST_PANELS} panels; plot to several files`);
  const items = statement.items.map((item) => readItem(checker, item, scope));
  const options = readPlotOptions(checker, statement, scope);
  const onFacets = items.find(({ formula }) => formula && formula.domain.kind !== "cells");
  if (onFacets !== undefined && options.slices !== undefined) {
    throw new InputError(
      `\`${onFacets.label}\` lives on facets, which a slice cannot show; plot it without \`slice\``,
    );
  }
  const path = evaluateAs(checker, statement.path, scope, (value) => {
    const text = toText(value);
    if (value.kind === "text" && /\.(png|svg)$/i.test(value.value)) return text;
    throw new InputError("`plot` writes a file that ends in .png or .svg");
  });
  checker.emit({ kind: "plot", plot: { path, items, ...options } });
}
