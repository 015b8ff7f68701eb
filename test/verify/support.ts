import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "../../compiler/check/index.ts";
import { compileForm } from "../../compiler/pipeline.ts";
import { Random } from "../../compiler/verify/cases/random.ts";
import { numberOf, settingOf } from "../../compiler/verify/cases/setting.ts";
import { type VerifyOptions, verifyForm } from "../../compiler/verify/index.ts";
import { pointBetween } from "../../compiler/verify/interpreter/entity.ts";
import { ElementSystem } from "../../compiler/verify/reference/element.ts";
import { chosenSolve, shareOf } from "../../compiler/verify/reference/equation.ts";
import { loadReference } from "../../compiler/verify/reference/load.ts";
import { Site } from "../../compiler/verify/reference/site.ts";
import { situationsOf } from "../../compiler/verify/reference/situations.ts";

export function referenceForm(name: string, settings: Settings = {}) {
  const file = `test/reference/forms/${name}.form`;
  return compileForm(readFileSync(file, "utf8"), { file, settings });
}

export function verifyText(source: string, options: VerifyOptions = {}) {
  return verifyForm(compileForm(source, { file: "test.form" }), options);
}

/** A file of `test/reference`, some of its text, and what replaces that everywhere. */
export type Edit = readonly [file: string, before: string, after: string];

/** Loads a reference from a copy of `test/reference` with these edits. */
export function editedReference(folder: string, name: string, edits: readonly Edit[]) {
  cpSync("test/reference", folder, { recursive: true });
  for (const [file, before, after] of edits) {
    const path = join(folder, `${file}.ts`);
    const text = readFileSync(path, "utf8");
    if (!text.includes(before)) throw new Error(`${file}.ts does not hold ${before}`);
    writeFileSync(path, text.replaceAll(before, after));
  }
  return loadReference(join(folder, `${name}.ts`));
}

/** The kernels' element vector and matrix for the form's first solve, on an affine cell or facet. */
export function elementOf(
  source: string,
  vertices: readonly (readonly number[])[],
  facet?: number,
): (values?: readonly number[]) => { residual: number[]; jacobian: number[][] } {
  const form = compileForm(source, { file: "test.form" });
  const setting = settingOf(form, new Random(""));
  const share = shareOf(form, chosenSolve(form), facet === undefined ? "cell" : "boundary");
  const site = new Site({
    share,
    situation: situationsOf(setting, share)[0],
    cellKind: "skewed",
    frame: (point) => pointBetween(vertices, point),
    geometryDegree: 1,
    facets: [facet ?? 0, 0],
  });
  return (values = []) => {
    const { residual, jacobian } = new ElementSystem(
      form,
      site,
      (name) => numberOf(setting, name),
      (dof) => values[site.unknowns.indexOf(dof)] ?? 0,
    );
    return { residual: residual.flat(), jacobian };
  };
}

/** The largest difference between two vectors or matrices, relative to the largest entry. */
export function gap(actual: (number | number[])[], expected: (number | number[])[]) {
  const [a, b] = [actual.flat(), expected.flat()];
  if (a.length !== b.length) return Infinity;
  const size = Math.max(...b.map(Math.abs)) || 1;
  return Math.max(...a.map((value, index) => Math.abs(value - b[index]))) / size;
}
