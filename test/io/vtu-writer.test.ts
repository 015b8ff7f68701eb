import { describe, expect, it } from "vitest";
import { encodePvd } from "../../runtime/io/pvd.ts";
import { encodeVtu } from "../../runtime/io/vtu-writer.ts";
import { facetMesh, facets, meshFrom } from "../../runtime/mesh/index.ts";
import {
  cellsWhere,
  cross,
  dot,
  minus,
  pointsOf,
  sampler,
  scrambled,
  skew,
  unitMesh,
} from "../space/support.ts";
import { mapped, quadratic } from "../support/meshes.ts";

const TYPES = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };

function write(mesh, options = {}) {
  const file = encodeVtu(mesh, { degree: 1, continuous: true, fields: [], ...options });
  const text = new TextDecoder().decode(file);
  const arrays = {};
  for (const [, type, name, data] of text.matchAll(/type="(\w+)" Name="(.*?)".*?>(.*?)</g)) {
    const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
    expect(new DataView(bytes.buffer).getUint32(0, true)).toBe(bytes.length - 4);
    arrays[name] = new TYPES[type](bytes.slice(4).buffer);
  }
  const points = pointsOf({ points: arrays.Points, pointCount: arrays.Points.length / 3 });
  const cells = [...arrays.offsets].map((end, cell) =>
    [...arrays.connectivity.subarray(arrays.offsets[cell - 1] ?? 0, end)].map((k) => points[k]),
  );
  return { text, arrays, points, cells };
}

const field = (mesh, name, shape, formula, cellwise = false) => ({
  name,
  shape,
  cellwise,
  sample: sampler(mesh, formula),
});

describe("encodeVtu", () => {
  const simplex = (d) =>
    meshFrom(
      Array.from({ length: d + 1 }, (_, k) => Array.from({ length: d }, (_, a) => +(a === k - 1))),
      [[...Array(d + 1).keys()]],
    );

  // Nodes times the degree. VTK 9.1 interpolates polynomials exactly from files in these orders.
  it.each([
    [68, 3, unitMesh("interval", 1), "0 3 1 2"],
    [22, 2, simplex(2), "00 20 02 10 11 01"],
    [69, 4, simplex(2), "00 40 04 10 20 30 31 22 13 03 02 01 11 21 12"],
    [70, 3, unitMesh("quadrilateral", 1), "00 30 33 03 10 20 31 32 13 23 01 02 11 21 12 22"],
    [24, 2, simplex(3), "000 200 020 002 100 110 010 001 101 011"],
    [
      71,
      3,
      simplex(3),
      "000 300 030 003 100 200 210 120 020 010 001 002 201 102 021 012 101 111 011 110",
    ],
    [
      29,
      2,
      unitMesh("hexahedron", 1),
      "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 " +
        "011 211 101 121 110 112 111",
    ],
  ])("lists the nodes of cell type %i in VTK's order", (type, degree, mesh, expected) => {
    const { arrays, cells } = write(mesh, { degree });
    const digits = (x) => x.slice(0, mesh.dimension).map((value) => Math.round(value * degree));
    expect([...arrays.types]).toEqual([type]);
    expect(cells[0].map((x) => digits(x).join("")).join(" ")).toBe(expected);
  });

  it.each(["mixed", "tetrahedron", "hexahedron"])("orients %s cells positively", (shape) => {
    for (const corners of write(scrambled(unitMesh(shape, 2), skew)).cells) {
      const edge = (k) => minus(corners[k], corners[0]);
      const base = cross(edge(1), edge(2));
      const up = shape === "mixed" ? [0, 0, 1] : edge(corners.length - 1);
      expect(dot(base, up)).toBeGreaterThan(0);
    }
  });

  it("shares points, and pads vectors and matrices", () => {
    const mesh = scrambled(unitMesh("mixed", 2));
    const fields = [
      field(mesh, "u", [2], ([x, y]) => [y, x]),
      field(mesh, "k", [2, 2], (_, cell) => [cell, 2, 3, 4], true),
    ];
    const { text, arrays, points } = write(mesh, { degree: 2, fields });
    expect(points).toHaveLength(25);
    expect([...arrays.u]).toEqual(points.flatMap(([x, y]) => [y, x, 0]));
    expect([...arrays.k]).toEqual([0, 1, 2, 3, 4, 5].flatMap((k) => [k, 2, 0, 3, 4, 0, 0, 0, 0]));
    expect(text).toMatch(/<CellData>\n<DataArray type="Float64" Name="k" NumberOfComponents="9"/);
  });

  it("gives each chosen cell its own points when a field jumps", () => {
    const mesh = unitMesh("triangle", 2);
    const cells = cellsWhere(mesh, ([x]) => x > 0.5);
    const fields = [field(mesh, "cell", [], (_, cell) => [cell])];
    const { arrays } = write(mesh, { continuous: false, cells, fields });
    const expected = [...cells.keys()].flatMap((cell) => (cells[cell] ? [cell, cell, cell] : []));
    expect([...arrays.connectivity].map((point) => arrays.cell[point])).toEqual(expected);
  });

  it("writes a surface of facets", () => {
    const mesh = unitMesh("hexahedron", 2);
    const { arrays, points } = write(facetMesh(mesh), { cells: facets(mesh).boundary });
    expect([...arrays.types]).toEqual(Array(24).fill(9));
    expect(points).toHaveLength(26);
  });

  it("keeps curved cells curved", () => {
    const mesh = mapped(quadratic(unitMesh("triangle", 1)), ([x, y]) => [x, y + x * (1 - x)]);
    const { arrays, points } = write(mesh);
    expect([...arrays.types]).toEqual([22, 22]);
    expect(points).toContainEqual([0.5, 1.25, 0]);
  });

  it("keeps a name as text", () => {
    const mesh = unitMesh("interval", 1);
    const { text } = write(mesh, { fields: [field(mesh, 'μ"/><&\u0001', [], () => [1])] });
    expect(text).toContain('Name="μ&#34;/&#62;&#60;&#38;\ufffd"');
  });
});

describe("encodePvd", () => {
  it("lists each step's time and file", () => {
    const text = encodePvd([
      { time: 0, file: "a&b-0.vtu" },
      { time: 0.25, file: "a&b-1.vtu" },
    ]);
    expect(text).toContain(
      '<DataSet timestep="0" part="0" file="a&#38;b-0.vtu"/>\n' +
        '    <DataSet timestep="0.25" part="0" file="a&#38;b-1.vtu"/>\n  </Collection>',
    );
  });
});
