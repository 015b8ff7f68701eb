/** Lays out the `tables` array: one record of basis values for each point of each rule. */
import { type CellShape, quadrature } from "../../runtime/element/index.ts";
import type { BasisColumn, PointTable, TableLayout } from "../../runtime/kernel.ts";
import { entry, type Stride } from "./build.ts";
import type { Entry } from "./ir.ts";
import type { Rule } from "./job.ts";
import { type Column, columnKey } from "./pull-back/symbols.ts";

export class RuleTable {
  readonly layout: PointTable;
  readonly pointCount: number;
  private readonly offsets = new Map<string, number>();

  constructor(rule: Rule, entity: CellShape, used: readonly Column[], offset: number) {
    const columns: BasisColumn[] = [];
    let stride = 1;
    for (const column of used) {
      if (this.offsets.has(columnKey(column))) continue;
      const { span, component, orders } = column;
      this.offsets.set(columnKey(column), stride);
      columns.push({
        side: span.side,
        element: span.element.name,
        component,
        orders,
        offset: stride,
      });
      stride += span.element.size;
    }
    this.layout = { rule, offset, stride, columns };
    this.pointCount = rule === "sample" ? 1 : quadrature(entity, rule).pointCount;
  }

  get end(): number {
    return this.layout.offset + this.pointCount * this.layout.stride;
  }

  weight(): Entry {
    return this.atPoint(0, []);
  }

  /** Function `dof` of the column's span, plus any further counters, at the current point. */
  basis(column: Column, dof: number, strides: readonly Stride[] = []): Entry {
    const offset = this.offsets.get(columnKey(column));
    if (offset === undefined) throw new Error("a column was read that is not in the table");
    return this.atPoint(offset + column.span.first + dof, strides);
  }

  private atPoint(offset: number, strides: readonly Stride[]): Entry {
    const { rule, stride } = this.layout;
    const point = rule === "sample" ? [] : [{ counter: "point", stride }];
    return entry("tables", this.layout.offset + offset, [...point, ...strides]);
  }
}

export function tableLayout(tables: readonly RuleTable[], frameSize: number): TableLayout {
  return { size: tables.at(-1)?.end ?? frameSize, points: tables.map((table) => table.layout) };
}
