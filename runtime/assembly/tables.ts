/** Fills a kernel's `tables`, for the way in which a group's entities sit in their sides. */
import { createElement, type QuadratureRule, quadrature, referenceCell } from "../element/index.ts";
import type { KernelLayout, PointTable } from "../kernel.ts";
import type { Group, GroupSide } from "./groups.ts";

export type TableSides = readonly Pick<GroupSide, "shape" | "corners">[];

/** The entity's reference tangents in the side's reference cell. */
function tangentsOf(corners: readonly (readonly number[])[], count: number): number[][] {
  return corners
    .slice(1, count + 1)
    .map((corner) => corner.map((value, axis) => value - corners[0][axis]));
}

function inSide(
  { corners }: TableSides[number],
  { points, pointCount }: Omit<QuadratureRule, "weights">,
): Float64Array {
  if (corners === undefined) return points;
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
    tables.set(tabulateRecords(table, sides, quadrature(layout.entity, table.rule)), table.offset);
  }
}
