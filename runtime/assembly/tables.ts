/** Fills a kernel's `tables`, for the way in which a group's entities sit in their sides. */
import { createElement, type QuadratureRule, quadrature, referenceCell } from "../element/index.ts";
import type { KernelLayout, PointTable } from "../kernel.ts";
import { cross, frameAt, length, referencePoint, vectorOf } from "../mesh/index.ts";
import type { Group, GroupSide, QuadrilateralPiece } from "./entities/groups.ts";

export type TableSides = readonly Pick<GroupSide, "shape" | "corners" | "piece">[];

/** The entity's reference tangents in the side's reference cell. */
function tangentsOf(corners: readonly (readonly number[])[], count: number): number[][] {
  return corners
    .slice(1, count + 1)
    .map((corner) => corner.map((value, axis) => value - corners[0][axis]));
}

/** A combination of the rows of a table of points in space. */
function blend(rows: Float64Array, shares: readonly number[]): number[] {
  return [0, 1, 2].map((axis) =>
    shares.reduce((sum, share, row) => sum + share * rows[3 * row + axis], 0),
  );
}

function inPiece({ mesh, cell, corners }: QuadrilateralPiece, s: number, t: number): number[] {
  const shares = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t];
  return referencePoint(mesh, cell, blend(corners, shares));
}

/** The kernel scales a weight by the area that the frame's tangents span; this makes it the piece's. */
function weighedForPiece(
  rule: QuadratureRule,
  { piece, corners }: TableSides[number],
): QuadratureRule {
  if (piece === undefined || corners === undefined) return rule;
  const area = (rows: Float64Array, [a, b]: readonly (readonly number[])[]): number =>
    length(cross(vectorOf(blend(rows, a)), vectorOf(blend(rows, b))));
  const weights = rule.weights.map((weight, point) => {
    const [s, t] = rule.points.subarray(2 * point);
    const slopes = [
      [t - 1, 1 - t, -t, t],
      [s - 1, -s, 1 - s, s],
    ];
    const jacobian = frameAt(piece.mesh, piece.cell, inPiece(piece, s, t)).subarray(3);
    return (weight * area(piece.corners, slopes)) / area(jacobian, tangentsOf(corners, 2));
  });
  return { ...rule, weights };
}

function inSide(
  { corners, piece }: TableSides[number],
  { points, pointCount }: Omit<QuadratureRule, "weights">,
): Float64Array {
  if (corners === undefined) return points;
  if (piece !== undefined) {
    const mapped = Array.from({ length: pointCount }, (_, point) =>
      inPiece(piece, points[2 * point], points[2 * point + 1]),
    );
    return Float64Array.from(mapped.flat());
  }
  const [origin] = corners;
  const tangents = tangentsOf(corners, points.length / pointCount);
  const mapped = new Float64Array(pointCount * origin.length);
  for (let point = 0; point < pointCount; point++) {
    for (const [axis, start] of origin.entries()) {
      mapped[point * origin.length + axis] = tangents.reduce(
        (total, tangent, along) => total + points[point * tangents.length + along] * tangent[axis],
        start,
      );
    }
  }
  return mapped;
}

/** `[point][stride]` */
export function tabulateRecords(
  table: PointTable,
  sides: TableSides,
  rule: QuadratureRule,
): Float64Array {
  const { pointCount, weights } = rule;
  const records = new Float64Array(pointCount * table.stride);
  const points = sides.map((side) => inSide(side, rule));
  for (let point = 0; point < pointCount; point++) records[point * table.stride] = weights[point];
  for (const { side, element: name, component, orders, offset } of table.columns) {
    const element = createElement(name, sides[side].shape);
    const { size, valueSize } = element;
    const values = element.tabulate(points[side], pointCount, orders);
    for (let point = 0; point < pointCount; point++) {
      for (let dof = 0; dof < size; dof++) {
        records[point * table.stride + offset + dof] =
          values[(point * size + dof) * valueSize + component];
      }
    }
  }
  return records;
}

/** Fills all but a "sample" record, which changes from call to call. */
export function fillTables(
  layout: KernelLayout,
  { sides, localFacet }: { readonly sides: TableSides } & Pick<Group, "localFacet">,
  tables: Float64Array,
): void {
  const [{ shape, corners }] = sides;
  if (corners !== undefined && localFacet !== undefined) {
    const { normals, dimension } = referenceCell(shape);
    tables.set([...normals[localFacet], ...tangentsOf(corners, dimension - 1).flat()]);
  }
  for (const table of layout.tables.points) {
    if (table.rule === "sample") continue;
    const rule = weighedForPiece(quadrature(layout.entity, table.rule), sides[0]);
    tables.set(tabulateRecords(table, sides, rule), table.offset);
  }
}
