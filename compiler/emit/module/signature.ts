/** The types that a module's callers see, and the defaults of its params. */
import { dirname, isAbsolute, join } from "node:path";
import { declaredFields } from "../../../runtime/api/field.ts";
import type { ParamDescription } from "../../../runtime/description.ts";
import { type CompiledForm, typedSettings } from "../../pipeline.ts";
import type { Step } from "../../program/program.ts";
import { propertyName, stringLiteral } from "./code.ts";
import { isObject, isSource } from "./shapes.ts";
import { relativePath, type Sources } from "./sources.ts";

export interface Property {
  readonly name: string;
  readonly type: string;
  readonly optional?: boolean;
  readonly comment?: string;
}

/** What was set for the build becomes the default. `reachable` holds all of the descriptions. */
export function paramsWithSettings(
  form: CompiledForm,
  reachable: readonly object[],
): ParamDescription[] {
  const settings = new Map(Object.entries(typedSettings(form.model, form.settings)));
  return form.model.params.map((param) => {
    const value = settings.get(param.name);
    if (value === undefined) return param;
    const file = reachable
      .filter((one) => isSource(one))
      .find(({ path }) => isObject(path) && path.param === param.name);
    if (file === undefined || typeof value !== "string") return { ...param, fallback: value };
    // A path that is set starts at the working directory, but a default at the form's folder.
    const folder = isAbsolute(file.folder) ? file.folder : join(dirname(form.file), file.folder);
    const fallback = relativePath(folder, value);
    return { ...param, fallback, fixed: param.fixed === undefined ? undefined : fallback };
  });
}

export function paramProperties(
  form: CompiledForm,
  params: readonly ParamDescription[],
  sources: Sources,
): Property[] {
  return params.map(({ name, fallback, fixed }) => {
    const open = typeof fallback === "string" ? "string" : "number";
    const remarks = [
      sources.paramLine(name),
      Object.hasOwn(form.settings, name) ? `Built with ${name} = ${fallback}.` : undefined,
      fixed === undefined ? undefined : "It decides the kernels: to change it, build with --set.",
    ];
    return {
      name: propertyName(name),
      type: typeof fixed === "string" ? stringLiteral(fixed) : String(fixed ?? open),
      optional: true,
      comment: remarks.filter((remark) => remark !== undefined).join("\n"),
    };
  });
}

type Report = Step & { kind: "report" };

/** A loop makes at least one pass, so only an `if` can leave a report out. */
function reportsIn(steps: readonly Step[], onlyCertain: boolean): Report[] {
  return steps.flatMap((step) => {
    if (step.kind === "report") return [step];
    const body = "body" in step ? reportsIn(step.body, onlyCertain) : [];
    if (step.kind !== "if") return body;
    const otherwise = reportsIn(step.otherwise, onlyCertain);
    if (!onlyCertain) return [...body, ...otherwise];
    return body.filter(({ name }) => otherwise.some((other) => other.name === name));
  });
}

export function reportProperties({ checked }: CompiledForm, sources: Sources): Property[] {
  const certain = new Set(reportsIn(checked.program, true).map(({ name }) => name));
  const places = new Map(reportsIn(checked.program, false).map(({ name, place }) => [name, place]));
  return [...places].map(([name, place]) => ({
    name: propertyName(name),
    type: "number",
    optional: !certain.has(name),
    comment: sources.quote(place),
  }));
}

export function fieldProperties({ model }: CompiledForm, sources: Sources): Property[] {
  return [...declaredFields(model)].map(([name, key]) => {
    const { shape, place } = model.fields[key];
    return {
      name: propertyName(name),
      type: shape.length === 0 ? "Field<number>" : "Field<number[]>",
      comment: place && sources.quote(place),
    };
  });
}
