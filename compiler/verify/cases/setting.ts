/** What verification takes from a form besides its kernels: its numbers, and its mesh. */
import { calculate, type Numbers, type ParamDescription } from "../../../runtime/description.ts";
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

const MOVE = 0.8;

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

/** What the user calls a number. */
export function numberName({ form }: Setting, key: string): string {
  return form.model.params.find((param) => param.key === key)?.name ?? key;
}

/** Whether the kernels are right for this number's present value only. */
export function isStructural({ form }: Setting, key: string): boolean {
  return form.model.params.some((param) => param.key === key && param.fixed !== undefined);
}

/** Whether a param's value comes from a default that uses other params. */
function isDerived({ form }: Setting, { name, fallback }: ParamDescription): boolean {
  return typeof fallback === "function" && !Object.hasOwn(form.settings, name);
}

/** For each independent number that affects the `wanted` ones: the setting with it changed. */
export function movedSettings(setting: Setting, wanted: readonly string[]): Map<string, Setting> {
  const { params } = setting.form.model;
  const derived = params.filter((param) => isDerived(setting, param));
  const numeric = params.filter(({ fallback }) => typeof fallback !== "string");
  const moved = new Map<string, Setting>();
  for (const key of new Set([...numeric.map((param) => param.key), ...wanted])) {
    if (derived.some((param) => param.key === key)) continue;
    const value = Number((MOVE * (numberOf(setting, key) || 1)).toPrecision(6));
    const numbers: Record<string, number> = Object.assign(Object.create(null), setting.numbers, {
      [key]: value,
    });
    for (const { key: own, fallback } of derived) {
      if (typeof fallback !== "string") numbers[own] = calculate(fallback, numbers);
    }
    const changed = Object.keys(numbers).filter((one) => numbers[one] !== setting.numbers[one]);
    const isAllowed = !changed.some((one) => isStructural(setting, one));
    if (isAllowed && changed.some((one) => wanted.includes(one))) {
      moved.set(key, { ...setting, numbers });
    }
  }
  return moved;
}
