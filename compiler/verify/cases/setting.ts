/** What verification takes from a form besides its kernels: its numbers, and its mesh. */
import { calculate, type Numbers } from "../../../runtime/description.ts";
import { placed } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import type { Mesh } from "../../../runtime/mesh/index.ts";
import { buildMesh } from "../../../runtime/solve/build-mesh.ts";
import { ParamValues } from "../../../runtime/solve/params.ts";
import { type CompiledForm, typedSettings } from "../../pipeline.ts";
import type { Step } from "../../program/program.ts";
import { range } from "../basis/geometry.ts";
import type { Random } from "./random.ts";

/** Where the mesh lies, and so where the form's data are likely to have values. */
export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Setting {
  readonly form: CompiledForm;
  readonly random: Random;
  readonly params: Readonly<Record<string, number | string>>;
  /** The params, and each loop variable in its first pass. */
  readonly numbers: Numbers;
  readonly mesh: Mesh | undefined;
  readonly box: Box;
}

function boxOf({ coordinates, dimension }: Mesh): Box {
  const lower = range(dimension).map(() => Infinity);
  const upper = range(dimension).map(() => -Infinity);
  for (let index = 0; index < coordinates.length; index++) {
    const axis = index % dimension;
    lower[axis] = Math.min(lower[axis], coordinates[index]);
    upper[axis] = Math.max(upper[axis], coordinates[index]);
  }
  return { lower, upper };
}

function firstValue(step: Step, numbers: Numbers): [string, number] | undefined {
  switch (step.kind) {
    case "assign":
      return [step.name, calculate(step.value, numbers)];
    case "steps":
      return [step.key, calculate(step.start, numbers) + calculate(step.size, numbers)];
    case "each":
      return [step.key, calculate(step.values[0] ?? Number.NaN, numbers)];
    case "iterate":
      return [step.key, 1];
    default:
      return undefined;
  }
}

function addFirstValues(steps: readonly Step[], numbers: Record<string, number>): void {
  for (const step of steps) {
    const found = firstValue(step, numbers);
    if (found !== undefined && Number.isFinite(found[1])) numbers[found[0]] ??= found[1];
    if ("body" in step) addFirstValues(step.body, numbers);
    if ("otherwise" in step) addFirstValues(step.otherwise, numbers);
  }
}

function meshOf({ checked, files }: CompiledForm, params: ParamValues): Mesh | undefined {
  const step = checked.program.find((one) => one.kind === "mesh");
  try {
    return step && buildMesh(step.mesh, { params, warn: () => {}, readMesh: files.readMesh });
  } catch (error) {
    throw placed(error, step?.place);
  }
}

export function settingOf(form: CompiledForm, random: Random): Setting {
  const { model, settings, file, checked } = form;
  const params = new ParamValues(
    model.params,
    typedSettings(model, settings),
    joinPath(file, ".."),
  );
  addFirstValues(checked.program, params.numbers);
  const mesh = meshOf(form, params);
  const box = mesh === undefined ? { lower: [], upper: [] } : boxOf(mesh);
  return { form, random, params: params.values, numbers: params.numbers, mesh, box };
}

/** A result that only a run could compute is given a value near 1. */
export function numberOf({ numbers, random }: Setting, name: string): number {
  return numbers[name] ?? random.stream(`number ${name}`).between(0.5, 1.5);
}
