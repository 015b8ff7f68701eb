/** Against DOLFINx. dolfinx_values.py made the values, and says what they are. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileForm } from "../../compiler/pipeline.ts";
import { onMesh } from "../../runtime/api/library.ts";
import { meshFrom } from "../../runtime/index.ts";
import { dense, dot, solver, times } from "./support.ts";

const CASES = JSON.parse(readFileSync("test/ufl/dolfinx-values.json", "utf8"));

const TAGS = {
  cellTags: ([x]: number[]) => (x < 0.55 ? 1 : 2),
  facetTags: ([x, y]: number[]) => (y < 0.3 ? 1 : x > 0.7 ? 2 : 3),
};

const seedOf = (name: string) => [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);

function fill(coefficient, seed: number) {
  let first = 0;
  for (const field of coefficient.fields ?? [coefficient]) {
    const length = field.shape.reduce((size: number, extent: number) => size * extent, 1);
    field.interpolate((x: number[]) =>
      Array.from({ length }, (_, component) =>
        x.reduce(
          (sum, at, a) => sum + (Math.sin(seed + 2 * (first + component) + 5 * a) * at) / 3,
          1,
        ),
      ),
    );
    first += length;
  }
}

function invariants(assembled: [string, ReturnType<typeof Object>][]) {
  const masses = new Map(
    assembled
      .filter(([name]) => name.startsWith("mass"))
      .map(([, m]) => [m.rowCount, solver(dense(m))]),
  );
  const solve = (vector: ArrayLike<number>) => masses.get(vector.length)?.(vector) ?? [];
  const vectors = assembled.map(([, one]) => one).filter((one) => one instanceof Float64Array);
  const probe = (size: number, which: number) =>
    solve(vectors.filter(({ length }) => length === size).at(which) ?? []);
  const transposed = (rows: number[][]) =>
    rows[0].map((_, column) => rows.map((row) => row[column]));
  function of(one) {
    if (typeof one === "number") return [one];
    if (one instanceof Float64Array)
      return [one.length, dot(probe(one.length, 0), one), dot(one, solve(one))];
    const [matrix, { rowCount, columnCount }] = [dense(one), one];
    const norm = dot(transposed(transposed(matrix).map(solve)).flat(), matrix.flatMap(solve));
    return [
      rowCount,
      columnCount,
      dot(probe(rowCount, 0), times(matrix, probe(columnCount, -1))),
      norm,
    ];
  }
  return new Map(assembled.map(([name, one]) => [name, of(one)]));
}

test.each(CASES)("$file assembles as in DOLFINx", ({ file, vertices, cells, values }) => {
  const { model, ufl } = compileForm(readFileSync(`test/ufl/forms/${file}`, "utf8"), { file });
  const { library } = Object(ufl);
  const { forms, coefficients } = onMesh({ model, library }, meshFrom(vertices, cells), {
    ...TAGS,
    threads: 1,
  });
  for (const [name, one] of Object.entries(Object(coefficients))) fill(one, seedOf(name));
  const constants = Object.fromEntries(
    Object.entries(library.constants).map(([name, constant]) => [
      name,
      Object(constant).keys.map((_, index: number) => 2 + Math.sin(seedOf(name) + index)),
    ]),
  );
  const found = invariants(
    Object.entries(Object(forms)).map(([name, form]) => [name, Object(form).assemble(constants)]),
  );
  expect([...found.keys()]).toEqual(Object.keys(values));
  for (const [name, numbers] of found) {
    const ratios = numbers.map((value, index) => value / values[name][index]);
    expect.soft(ratios, name).toEqual(values[name].map(() => expect.closeTo(1, 9)));
  }
});
