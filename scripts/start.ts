/** `npm start`: solves the cylinder benchmark, and sets the results beside the published ones. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { printTable } from "../compiler/cli/table.ts";
import { compileForm, runForm } from "../compiler/pipeline.ts";

/** Benchmark 2D-1 of Schäfer and Turek, as computed to high accuracy by Nabh. */
const PUBLISHED = { drag: 5.57953523, lift: 0.01061895, pressure_drop: 0.11752017 };

const file = "forms/cylinder.form";
const form = compileForm(readFileSync(file, "utf8"), { file });
const simulation = await runForm(form, {}, { threads: Math.min(2, availableParallelism()) });
const { reports, unknowns, files } = simulation.summary();
const rows = Object.entries(PUBLISHED).map(([name, published]) => {
  const difference = `${(100 * (reports[name] / published - 1)).toFixed(3)} %`;
  return [name, reports[name], published, difference];
});
console.log(`Flow past a cylinder at Re = 20 (${file}), ${unknowns} unknowns`);
console.log(printTable({ headings: ["", "computed", "published", "difference"], rows }));
console.log(`wrote ${files.join(", ")}`);
