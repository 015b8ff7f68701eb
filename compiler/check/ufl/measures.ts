/** UFL's measures, with numbered subdomains and `metadata`. */
import type { Region } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { type Measure, plainMeasure } from "../../symbolic/form.ts";
import { type Builtins, builtin, type Call } from "../builtins/builtin.ts";
import type { Checker } from "../checker.ts";
import { toDegree } from "../expressions/call.ts";
import { mismatch, toInteger, toPlainText } from "../values/convert.ts";
import type { Arguments, Value } from "../values/value.ts";
import type { Declarations } from "./declarations.ts";
import { isPlainScheme } from "./elements.ts";
import { toDomain } from "./functions.ts";
import { unsupported } from "./objects.ts";

const KINDS: ReadonlyMap<string, Measure["over"]> = new Map([
  ["dx", "cells"],
  ["cell", "cells"],
  ["ds", "boundary"],
  ["exterior_facet", "boundary"],
  ["dS", "interior"],
  ["interior_facet", "interior"],
]);

function subdomains(checker: Checker, measure: Measure, given: Value): Region[] {
  if (given.kind === "text" && given.value === "everywhere") return [];
  const { regions, place } = checker;
  const of = measure.over === "cells" ? "cells" : "facets";
  const items = given.kind === "tuple" || given.kind === "list" ? given.items : [given];
  const operands = items.map((item) => {
    const name = item.kind === "text" ? item.value : String(toInteger(checker, item));
    return regions.intern({ kind: "named", of, name, place });
  });
  return [regions.union(operands, of)];
}

function ruleOf({ checker, optional }: Call, measure: Measure): Measure["rule"] {
  const metadata = optional("metadata");
  if (metadata !== undefined && metadata.kind !== "dict") throw mismatch("a dict", metadata);
  const entry = (name: string): Value | undefined =>
    metadata?.entries.find(([key]) => key.kind === "text" && key.value === name)?.[1];
  const scheme = optional("scheme") ?? optional("rule") ?? entry("quadrature_rule");
  const name = scheme === undefined ? "default" : toPlainText(checker, scheme);
  if (name === "vertex") return name;
  if (!isPlainScheme(name)) {
    throw unsupported(`the quadrature rule "${name}" is`, 'use "default" or "vertex"');
  }
  const degree = optional("degree") ?? entry("quadrature_degree");
  // New metadata replace the old.
  if (degree === undefined) return (metadata ?? scheme) ? undefined : measure.rule;
  const isAutomatic =
    degree.kind === "none" || degree.kind === "text" || toInteger(checker, degree) < 0;
  return isAutomatic ? undefined : toDegree(checker, degree);
}

function namesOf(region: Region): string[] {
  if (region.kind === "named") return [region.name];
  return "operands" in region ? region.operands.flatMap(namesOf) : [];
}

function spelling({ over, regions, rule }: Measure): string {
  const names = regions
    .flatMap(namesOf)
    .map((name) => (/^-?\d+$/.test(name) ? name : JSON.stringify(name)));
  const details = [
    ...(names.length > 1 ? [`(${names.join(", ")})`] : names),
    ...(rule === undefined ? [] : [rule === "vertex" ? 'scheme="vertex"' : `degree=${rule}`]),
  ];
  return plainMeasure(over).text + (details.length > 0 ? `(${details.join(", ")})` : "");
}

function adjusted(declared: Declarations, measure: Measure, call: Call): Measure {
  const first = call.optional("subdomain_id");
  const domain = first?.kind === "object" ? first : call.optional("domain");
  if (domain !== undefined) declared.enter(toDomain(declared, domain));
  const isKept = first === undefined || first === domain;
  const regions = isKept ? measure.regions : subdomains(call.checker, measure, first);
  const changed = { ...measure, regions, rule: ruleOf(call, measure) };
  return { ...changed, text: spelling(changed) };
}

export function callMeasure(declared: Declarations, measure: Measure, args: Arguments): Value {
  const parameters = "subdomain_id?, metadata?, domain?, subdomain_data?, degree?, scheme?, rule?";
  const callable = builtin(`${plainMeasure(measure.over).text}(${parameters})`, (call) =>
    adjusted(declared, measure, call),
  );
  return callable.invoke(declared.checker, args);
}

export function measureBuiltins(declared: Declarations): Builtins {
  return [
    builtin(
      "Measure(integral_type, domain?, subdomain_id?, metadata?, subdomain_data?)",
      (call) => {
        const name = toPlainText(call.checker, call.get("integral_type"));
        const over = KINDS.get(name);
        if (over !== undefined) return adjusted(declared, plainMeasure(over), call);
        throw new InputError(`the measure "${name}" is not supported; use "dx", "ds" or "dS"`);
      },
    ),
  ];
}
