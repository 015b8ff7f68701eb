import { describe, expect, it } from "vitest";
import { encodeVtu } from "../../runtime/io/vtu-writer.ts";
import { join, rectangle } from "../../runtime/mesh/index.ts";
import { boundaryArea, cellSet, MIXED, measure, UNIT_MESHES, volume } from "../mesh/checks.ts";
import { mapped, quadratic, shuffled } from "../support/meshes.ts";
import { diagnostic, fixture, near, parse } from "./mesh-files.ts";

function piece(points: string, connectivity: string, type = 5): string {
  const array = (name: string, text: string | number) =>
    `<DataArray Name="${name}" format="ascii">${text}</DataArray>`;
  const cells =
    array("connectivity", connectivity) +
    array("offsets", connectivity.split(" ").length) +
    array("types", type);
  return `<Piece NumberOfPoints="${points.split(" ").length / 3}" NumberOfCells="1"><Points>${array("Points", points)}</Points><Cells>${cells}</Cells></Piece>\n`;
}

const grid = (...pieces: string[]) =>
  `<VTKFile type="UnstructuredGrid"><!-- <a> --><UnstructuredGrid>\n${pieces.join("")}</UnstructuredGrid></VTKFile>`;
const CORNER = "0 0 0 1 0 0 0 1 0";

describe("VTU files", () => {
  it.each(["22", "ascii", "base64", "appended", "raw"])("give the same plate as %s", (variant) => {
    const mesh = parse(fixture(`plate-${variant}.vtu`));
    expect(cellSet(mesh)).toEqual(cellSet(parse(fixture("plate-22.msh"))));
    expect([measure(mesh, "2"), measure(mesh, "7"), measure(mesh, "1", "cells")]).toEqual(
      near([6, 1, 1]),
    );
  });

  it.each(["tet10", "hex20", "hex27"])("give the same pipe as Gmsh in %s", (kind) => {
    const [vtu, msh] = ["vtu", "msh"].map((suffix) => parse(fixture(`sector-${kind}.${suffix}`)));
    expect([volume(vtu), boundaryArea(vtu)]).toEqual(near([volume(msh), boundaryArea(msh)]));
  });

  it.each(["triangle", "quadrilateral", "tetrahedron", "hexahedron"])(
    "may hold a cubic Lagrange %s",
    (shape) => {
      const mesh = parse(fixture(`lagrange-${shape}.vtu`));
      expect([mesh.geometryDegree, volume(mesh)]).toEqual(near([2, 1.25]));
    },
  );

  it("may come in pieces", () => {
    const mesh = parse(grid(piece(CORNER, "0 1 2"), piece("1 1 0 1 0 0 0 1 0", "0 1 2")));
    expect([mesh.vertexCount, boundaryArea(mesh)]).toEqual([4, 4]);
  });

  it.each([
    [grid(piece(CORNER, "0 1 3")), "2:1: cell 0 uses point 3, but there are 3"],
    [grid(piece(CORNER, "0 1 2"), piece(CORNER, "0 1 1")), "3:1: cell 1 is degenerate"],
    [
      grid(piece(CORNER, "0 1 2 0 1 2", 13)),
      "cell 0 is a prism with 6 points, which is not supported",
    ],
    [
      grid(piece("0 0 0 3 0 0 1.2 0 0 1.8 0 0", "0 1 2 3", 68)),
      "cell 0 is curved to an order above 2",
    ],
    [
      grid(piece(CORNER, "0 1 2")).replace('"3"', '"4"'),
      "there are not the expected 12 numbers in the array `Points`",
    ],
    [grid(piece(CORNER, "0 1 2")).replace('"3"', '"300000000"'), "up to 100,000,000"],
    [grid(piece(CORNER, "0 1 2")).slice(0, 200), "it was cut short"],
    [grid().replace("UnstructuredGrid", "PolyData"), "the file is of type `PolyData`"],
    [
      fixture("plate-22.vtu").toString().replace("ZLib", "LZ4"),
      "compression by `vtkLZ4DataCompressor` is not supported",
    ],
    [
      fixture("plate-22.vtu")
        .toString()
        .replace(/(=eJ.{30})./, "$1+"),
      "the file is damaged or cut short",
    ],
  ])("have their faults named: %#", (text, message) => {
    expect(diagnostic(() => parse(text))).toContain(message);
  });
});

describe("our own VTU files", () => {
  const bend = (point: number[]) =>
    point.with(-1, point[point.length - 1] * (1 + point[0] / 2) + point[0] ** 2);

  it.each(Object.entries({ ...UNIT_MESHES, mixed: MIXED }))("give back their %s", (_, unit) => {
    for (const mesh of [shuffled(unit, 1), mapped(quadratic(unit), bend)]) {
      for (const [degree, continuous] of [
        [1, false],
        [2, true],
        [3, false],
        [4, true],
      ] as const) {
        const read = parse(encodeVtu(mesh, { degree, continuous, fields: [] }));
        expect(cellSet(read)).toEqual(cellSet(mesh));
        expect([read.geometryDegree, read.coordinates.length]).toEqual([
          mesh.geometryDegree,
          mesh.coordinates.length,
        ]);
        expect([volume(read), boundaryArea(read)]).toEqual(
          near([volume(mesh), boundaryArea(mesh)]),
        );
      }
    }
  });

  it.each([true, false])("are refused if they hold blocks that do not match", (continuous) => {
    const mesh = join([
      { name: "a", mesh: rectangle([0, 0], [1, 1], 1, 2) },
      { name: "b", mesh: rectangle([1, 0], [2, 1], 1, 3) },
    ]);
    const file = encodeVtu(mesh, { degree: 1, continuous, fields: [] });
    expect(() => parse(file)).toThrow(/touch near \(1, .* `join` them/);
  });
});
