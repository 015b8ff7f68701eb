import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { Scanner } from "../../runtime/io/mesh-file/scanner.ts";
import { readMesh } from "../../runtime/io/read-mesh.ts";
import { type Mesh, namedRegion, rectangle, refined } from "../../runtime/mesh/index.ts";
import { boundaryArea, centre, measure, volume } from "../mesh/checks.ts";
import { shuffled } from "../support/meshes.ts";
import { diagnostic, fixture, fixturePath, near, parse } from "./mesh-files.ts";

function expectPlate(mesh: Mesh): void {
  expect(mesh.blocks.map(({ shape, count }) => `${count} ${shape}`)).toEqual([
    "14 triangle",
    "4 quadrilateral",
  ]);
  expect([mesh.dimension, mesh.vertexCount]).toEqual([2, 18]);
  const lines = ["inlet", "1", "outer wall", "côté", "7"].map((name) => measure(mesh, name));
  const areas = ["sand", "1", "all"].map((name) => measure(mesh, name, "cells"));
  expect([...lines, ...areas, boundaryArea(mesh)]).toEqual(near([1, 1, 6, 1, 1, 1, 1, 3, 8]));
}

/** An MSH 2 file from lines of nodes and elements. */
function msh(nodes: string[], elements: string[]): string {
  const section = (name: string, lines: string[]) =>
    `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", elements)}`;
}

const SQUARE = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];
const HALVES = ["1 2 0 1 2 3", "2 2 0 1 4 3"];

describe("Gmsh files", () => {
  it.each([
    ...["22", "22-binary", "22-parametric", "quad8"],
    ...["41", "41-binary", "41-parametric", "41-all", "41-partitioned"],
  ])("give the same plate as %s", (variant) => {
    expectPlate(readMesh(fixturePath(`plate-${variant}.msh`)));
  });

  it.each<[string, (text: string) => string | Uint8Array]>([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
    ["tabs", (text) => text.replace(/(?<=\d) /g, "\t")],
    ["no last line end", (text) => text.trimEnd()],
    ["a long version", (text) => text.replace(" 0 8", "00000 0 8")],
    [
      "unknown sections",
      (text) => text.replace("$Nodes", "$Comments\n$Nodes are next\n$EndComments\n$Nodes"),
    ],
  ])("may have %s", (_, change) => {
    for (const version of [22, 41])
      expectPlate(parse(change(fixture(`plate-${version}.msh`).toString())));
  });

  it("may have gaps in their node numbers, and unused nodes", () => {
    const mesh = parse(
      msh(["9000000000 0 0 0", "7 5 5 5", "20 2 0 0", "3 0 1 0"], ["5 2 0 3 20 9000000000"]),
    );
    expect([mesh.dimension, mesh.vertexCount, volume(mesh), mesh.regions.length]).toEqual([
      2, 3, 1, 0,
    ]);
  });

  it("may be flat in any coordinate plane, or lie along an axis", () => {
    const upright = parse(msh(["1 0 4 0", "2 2 4 0", "3 0 4 3"], ["1 2 0 1 2 3"]));
    expect([...upright.coordinates]).toEqual([0, 0, 2, 0, 0, 3]);
    const line = parse(msh(["1 0 0 0", "2 2 0 0"], ["1 15 1 4 2", "2 1 1 5 1 2"]));
    expect([line.dimension, measure(line, "4"), measure(line, "5", "cells")]).toEqual([1, 1, 2]);
  });

  it("may be binary with the other byte order", () => {
    const ints = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32();
    const node = (tag: number, ...point: number[]) => [
      ints(tag),
      Buffer.from(Float64Array.from(point).buffer).swap64(),
    ];
    const parts = [
      ...["$MeshFormat\n2.2 1 8\n", ints(1), "\n$EndMeshFormat\n$Nodes\n3\n"],
      ...[node(1, 0, 0, 0), node(2, 3, 0, 0), node(3, 0, 4, 0)].flat(),
      ...["\n$EndNodes\n$Elements\n1\n", ints(2, 1, 0, 1, 1, 2, 3), "\n$EndElements\n"],
    ];
    expect(volume(parse(Buffer.concat(parts.map((part) => Buffer.from(part)))))).toBe(6);
  });

  it("give a disc's area to fourth order with curved triangles", () => {
    // A parabolic segment has 4/3 of the area of its inscribed triangle.
    const area = (n: number) =>
      (n / 2) * Math.sin((2 * Math.PI) / n) +
      ((4 * n) / 3) * Math.sin(Math.PI / n) * (1 - Math.cos(Math.PI / n));
    const areas = ["disc.msh", "disc-fine.msh"].map((name) => volume(parse(fixture(name))));
    expect(areas).toEqual(near([area(8), area(16)]));
    expect(Math.log2((Math.PI - areas[0]) / (Math.PI - areas[1]))).toBeCloseTo(4, 1);
  });

  it.each(["tet4", "hex8", "tet10", "hex20", "hex27"])(
    "give the volume of a pipe in %s",
    (kind) => {
      const mesh = parse(fixture(`sector-${kind}.msh`));
      const angle = Math.PI / 10;
      const bulge = /\d\d/.test(kind)
        ? (4 / 3) * Math.sin(angle / 2) * (1 - Math.cos(angle / 2))
        : 0;
      const exact = 5 * (1.25 ** 2 - 1) * (Math.sin(angle) / 2 + bulge);
      expect([measure(mesh, "pipe", "cells"), measure(mesh, "top")]).toEqual(near([exact, exact]));
    },
  );

  it("have their cells put next to their neighbours", () => {
    const { coordinates, vertexCount, cellCount, blocks } = shuffled(
      rectangle([0, 0], [1, 1], 72, 72),
      1,
    );
    const nodes = Array.from(
      { length: vertexCount },
      (_, k) => `${k} ${coordinates[2 * k]} ${coordinates[2 * k + 1]} 0`,
    );
    const cells = Array.from(
      { length: cellCount },
      (_, k) => `${k} 2 0 ${blocks[0].vertices.subarray(3 * k, 3 * k + 3).join(" ")}`,
    );
    const mesh = parse(msh(nodes, cells));
    const centres = cells.map((_, cell) => centre(mesh, cell));
    const steps = centres
      .slice(1)
      .map(([x, y], k) => Math.hypot(x - centres[k][0], y - centres[k][1]));
    expect(steps.reduce((sum, step) => sum + step) / steps.length).toBeLessThan(2 / 72);
  });

  it("have their numbers rounded as the language does", () => {
    const same = (value: number, digits: number) =>
      [value.toPrecision(digits), value.toFixed(digits)].every(
        (text) => new Scanner(Buffer.from(`${text} `), "").real() === Number(text),
      );
    const values = fc.integer().map((k) => k / 1234567.89);
    fc.assert(fc.property(values, fc.integer({ min: 1, max: 25 }), same), {
      seed: 1,
      numRuns: 1000,
    });
  });
});

describe("faults in Gmsh files", () => {
  const plate = fixture("plate-41.msh").toString();

  it.each([
    [
      msh(SQUARE, [HALVES[0], "17 2 0 1 3 3"]),
      "14:1: element 17 is degenerate, with no area: its corners are (0, 0), (1, 1), (1, 1)",
    ],
    [msh(SQUARE, [HALVES[0], "2 2 0 1 2 4"]), "14:1: element 2 overlaps its neighbour"],
    [msh(SQUARE, ["1 2 0 1 2 9"]), "13:11: node 9, which $Nodes lacks, is used in $Elements"],
    [msh([...SQUARE, "2 3 3 0"], HALVES), "10:1: node 2 is listed twice in $Nodes"],
    [
      msh(SQUARE.with(1, "2 nan 0 0"), HALVES),
      "7:3: expected a finite number in $Nodes, but found `nan`",
    ],
    [
      msh(SQUARE.with(1, "2 0,5 0 0"), HALVES),
      "but found `0,5`; write numbers with a decimal point",
    ],
    [msh(SQUARE, ["1 6 0 1 2 3 4 1 2"]), "13:3: the mesh has prisms (element type 6)"],
    [msh(SQUARE, ["1 21 0 1"]), "13:3: the mesh has elements of order 3 or more"],
    [
      msh(SQUARE, ["1 4 0 1 2 3 4", "2 5 0 1 2 3 4 1 2 3 4"]),
      "14:1: element 2 is a hexahedron among tetrahedra",
    ],
    [
      msh(SQUARE, ["1 1 0 1 2", "2 1 0 2 3"]),
      "holds only lines that do not lie along an axis; mesh with `gmsh -2` and add a `Physical Surface`",
    ],
    [
      msh(SQUARE.with(2, "3 1 1 1"), HALVES),
      "holds only a surface that does not lie in a coordinate plane",
    ],
    [
      msh(SQUARE, HALVES).replace("\n4\n", "\n3\n"),
      "9:1: expected `$EndNodes` in $Nodes, but found `4`",
    ],
    [
      msh(SQUARE, HALVES).replace("\n4\n", "\n4000000000\n"),
      "5:1: the file announces 4,000,000,000 nodes in $Nodes, and the limit is 100,000,000",
    ],
    [msh(SQUARE, HALVES).replace("\n4\n", "\n4000000\n"), "but is too short for them"],
    [
      plate.slice(0, plate.indexOf("$EndElements") - 20),
      "the file ends in $Elements; it was cut short",
    ],
    [plate.slice(0, plate.indexOf("$Elements")), "it was cut short"],
    [plate.replace("4.1", "4"), "2:1: MSH version 4 is not supported; convert it"],
    [
      msh([...SQUARE, "5 1 1 0"], [HALVES[0], "2 2 0 1 4 5"]),
      "two parts of file touch near (0.5, 0.5) but are not connected",
    ],
    ["# vtk DataFile Version 2.0", "file is a legacy VTK file"],
    ["", "file is empty"],
  ])("are named: %#", (text, message) => {
    expect(diagnostic(() => parse(text))).toContain(message);
  });

  it("in a group show only when it is used", () => {
    const use = (mesh: Mesh, name: string) =>
      diagnostic(() => namedRegion(refined(mesh, 1), name, "facets"));
    expect(use(parse(plate), "corner")).toContain(`the mesh's group "corner" consists of points`);
    expect(use(parse(fixture("plate-22-all.msh")), "inlet")).toContain(
      "`SaveAll` drops the groups",
    );
    expect(use(parse(msh(SQUARE, [...HALVES, "3 1 1 8 2 4"])), "8")).toContain(
      `15:1: the mesh's group "8" holds element 3, which is not a facet of any cell`,
    );
  });
});

describe(".geo scripts", () => {
  const folder = mkdtempSync(join(tmpdir(), "weakform-geo-"));
  const script = join(folder, "a; b.geo");
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => rmSync(folder, { recursive: true }));

  /** Reads a script with a stand-in for Gmsh alone on the path. */
  function readWith(program: string | undefined, text = "Point(1) = {0, 0, 0};"): Mesh {
    const gmsh = join(folder, "gmsh");
    rmSync(gmsh, { force: true });
    if (program !== undefined) {
      writeFileSync(gmsh, `#!${process.execPath}\n${program}`);
      chmodSync(gmsh, 0o755);
    }
    writeFileSync(script, text);
    vi.stubEnv("PATH", folder);
    return readMesh(script);
  }

  it("are meshed by Gmsh", () => {
    const source = JSON.stringify(fixturePath("plate-41.msh"));
    expectPlate(
      readWith(
        `fs = require("fs"); fs.statSync(process.argv[2]); fs.copyFileSync(${source}, process.argv.at(-1))`,
      ),
    );
  });

  it("pass on Gmsh's complaints, and say when it is missing", () => {
    const complain = `console.error("Error   : '" + process.argv[2] + "', line 3: syntax error")`;
    expect(diagnostic(() => readWith(complain))).toBe(
      "3:1: Gmsh says: syntax error; correct the script",
    );
    expect(diagnostic(() => readWith(undefined))).toContain("there is no `gmsh` on the path");
  });

  it("may not start other programs", () => {
    const text = '// SystemCall\n SystemCall "true";';
    expect(diagnostic(() => readWith(undefined, text))).toContain(
      "2:2: `SystemCall` would run another program",
    );
  });
});
