import { describe, expect, it } from "vitest";
import { createElement } from "../../runtime/element/index.ts";
import { shapeValues } from "../../runtime/mesh/geometry/shape-functions.ts";
import {
  cellDiameters,
  cellVolumes,
  facetDiameters,
  facetMesh,
  locate,
  meshFrom,
  physicalPoint,
  rectangle,
  referencePoint,
} from "../../runtime/mesh/index.ts";
import { mapped, quadratic, seededRandom, shuffled } from "../support/meshes.ts";
import { cellsWhere, centre, MIXED, measure, UNIT_MESHES, volume } from "./checks.ts";

const near = (point: number[], digits = 11) => point.map((x) => expect.closeTo(x, digits));
/** Stretches the last axis by 1 + x/2, or in 1D bends it: a map of degree 2. */
const bend = (point: number[]) => point.with(-1, point[point.length - 1] * (1 + point[0] / 2));

describe("measures", () => {
  it("are those of a 3-4-5 triangle", () => {
    const mesh = meshFrom(
      [
        [0, 0],
        [3, 0],
        [0, 4],
      ],
      [[0, 1, 2]],
    );
    expect([...cellVolumes(mesh), ...cellDiameters(mesh)]).toEqual([6, 5]);
    expect([...facetDiameters(mesh)].sort()).toEqual([3, 4, 5]);
  });

  it("are those of a trapezium and of a frustum", () => {
    expect(cellVolumes(MIXED)[2]).toBeCloseTo(0.5, 14);
    const frustum = mapped(UNIT_MESHES.hexahedra, ([x, y, z]) => [x * (1 + z), y * (1 + z), z]);
    expect(volume(frustum)).toBeCloseTo(7 / 3, 13);
  });

  it.each(["triangles", "quadrilaterals", "tetrahedra", "hexahedra"])(
    "follow curved %s",
    (kind) => {
      const lift = (point: number[]) => point.with(-1, point[point.length - 1] + point[0] ** 2);
      const mesh = shuffled(quadratic(UNIT_MESHES[kind]), 3);
      const parabolaLength = Math.sqrt(5) / 2 + Math.asinh(2) / 4;
      expect(measure(mapped(mesh, lift), "top")).toBeCloseTo(parabolaLength, 9);
      expect(volume(mapped(mesh, bend))).toBeCloseTo(1.25, 13);
    },
  );
});

describe.each(Object.entries(UNIT_MESHES))("points in %s", (_, unit) => {
  const { dimension } = unit;
  const inner = [0.2, 0.3, 0.1].slice(0, dimension);

  it.each([1, 2])("are mapped by the basis of P(%i)", (degree) => {
    const { shape } = unit.blocks[0];
    const values = shapeValues(shape, degree, inner).filter((_, k) => k % 4 === 0);
    const basis = createElement({ family: "P", degree }, shape).tabulate(
      inner,
      1,
      inner.map(() => 0),
    );
    expect([...values]).toEqual(near([...basis]));
  });

  it("map back to the reference cell, on cells and on facets", () => {
    const curved = mapped(shuffled(quadratic(unit), 4), bend);
    for (const mesh of [unit, mapped(unit, bend), curved, facetMesh(curved)]) {
      const reference = inner.slice(0, mesh.cellDimension);
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        expect(referencePoint(mesh, cell, physicalPoint(mesh, cell, reference))).toEqual(
          near(reference),
        );
      }
    }
  });

  it.each([1e-9, 1, 1e9])("are located inside and on the boundary at scale %d", (scale) => {
    const place = (point: number[]) => bend(point).map((x) => x * scale);
    const mesh = mapped(quadratic(unit), place);
    const random = seededRandom(5);
    for (let trial = 0; trial < 40; trial++) {
      const point = place(inner.map(() => Math.min(1, Math.max(0, 1.6 * random() - 0.3))));
      const found = locate(mesh, point);
      const image = found && physicalPoint(mesh, found.cell, found.reference);
      expect(image?.map((x) => x / scale)).toEqual(near(point.map((x) => x / scale)));
    }
    expect(locate(mesh, place(inner.with(-1, 1.00001)))).toBeUndefined();
    expect(locate(mesh, inner.with(0, Number.NaN))).toBeUndefined();
  });
});

describe("locate", () => {
  const mesh = rectangle([0, 0], [1, 1], 2, 2);

  it("keeps to the given cells", () => {
    const east = cellsWhere(mesh, ([x]) => x > 0.5);
    expect(centre(mesh, locate(mesh, [0.5, 0.2], east)?.cell ?? 0)[0]).toBeGreaterThan(0.5);
    expect(locate(mesh, [0.4, 0.2], east)).toBeUndefined();
  });

  it("finds a facet only for a point on it", () => {
    expect(locate(facetMesh(mesh), [0.5, 0.2])?.reference).toEqual(near([0.4]));
    expect(locate(facetMesh(mesh), [0.4, 0.2])).toBeUndefined();
  });
});
