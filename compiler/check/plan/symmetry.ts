/** Proves a Jacobian symmetric, if need be after changing the sign of some fields' equations. */
import type { MeshSignature } from "../../../runtime/description.ts";
import type { KernelJob } from "../../kernel/job.ts";
import { isExact } from "../../symbolic/analysis/degree.ts";
import { fingerprinting, opposite } from "../../symbolic/analysis/fingerprint.ts";
import type { Field } from "../../symbolic/field.ts";
import { type Leaf, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { add } from "../../symbolic/scalar.ts";

interface Entry {
  readonly row: Field;
  readonly column: Field;
  readonly mirror: string;
  readonly factor: Scalar;
}

function entriesOf(jobs: readonly KernelJob[], mesh: MeshSignature): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const { integral, terms, sideOf } of jobs) {
    const keyOf = (node: Leaf): string => {
      if (node.terminal.kind !== "function") return "";
      const { field, component, axes } = node.terminal;
      return `${field.name} ${component} ${axes.join("")} ${sideOf.get(node)}`;
    };
    for (const { rule, products } of terms) {
      for (const { test, trial, factor } of products) {
        if (test.terminal.kind !== "function" || trial?.terminal.kind !== "function") continue;
        // Two rules that are both exact give the same entries.
        const exact = isExact(rule, [test, trial, factor], mesh);
        const where = `${integral.name} ${exact ? "exact" : rule}`;
        const key = `${where} ${keyOf(test)} ${keyOf(trial)}`;
        entries.set(key, {
          row: test.terminal.field,
          column: trial.terminal.field,
          mirror: `${where} ${keyOf(trial)} ${keyOf(test)}`,
          factor: add(entries.get(key)?.factor ?? ZERO, factor),
        });
      }
    }
  }
  return entries;
}

/** For each field, the sign for its equations; undefined if no choice is shown to work. */
export function symmetrisingSigns(
  jobs: readonly KernelJob[],
  fields: readonly Field[],
  mesh: MeshSignature,
): Map<Field, number> | undefined {
  const entries = entriesOf(jobs, mesh);
  const fingerprint = fingerprinting();
  const relations: { row: Field; column: Field; ratio: number }[] = [];
  for (const { row, column, mirror, factor } of entries.values()) {
    const [own, other] = [factor, entries.get(mirror)?.factor ?? ZERO].map(fingerprint);
    if (own !== other && own !== opposite(other)) return undefined;
    if (own !== 0n) relations.push({ row, column, ratio: own === other ? 1 : -1 });
  }
  const signs = new Map<Field, number>();
  for (const seed of fields) {
    if (!signs.has(seed)) signs.set(seed, 1);
    for (const [field, sign] of signs) {
      for (const { row, column, ratio } of relations) {
        if (row !== field) continue;
        if ((signs.get(column) ?? sign * ratio) !== sign * ratio) return undefined;
        signs.set(column, sign * ratio);
      }
    }
  }
  return signs;
}
