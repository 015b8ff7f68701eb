/** The loops that sum factor × test × trial over the points, for one tile. */

import { groupBy } from "../group-by.ts";
import type { NamePool } from "../names.ts";
import { range } from "../symbolic/tensor.ts";
import type { BlockTerm, Tile } from "./blocks.ts";
import {
  entry,
  literal,
  loop,
  product,
  repeated,
  type Stride,
  store,
  total,
  variable,
} from "./build.ts";
import type { Entry, Statement, Value } from "./ir.ts";
import { constantValues } from "./pull-back/symbols.ts";
import type { ScheduledTile } from "./reference-tensor.ts";
import type { RuleTable } from "./tables.ts";

/** Running sums that fit in registers beside the operands, with sixteen to share. */
const MOST_SUMS = 10;

export interface PointFactors {
  readonly table: RuleTable;
  /** The term's factor times the weight, at the current point. */
  readonly factorOf: (term: BlockTerm) => Value;
}

export function outputEntry(
  { block, rows, columns }: Tile,
  row: number,
  column: number,
  strides: readonly Stride[] = [],
): Entry {
  const corner = block.offset + rows.first * block.rowStride + (columns?.first ?? 0);
  return entry("output", corner + row * block.rowStride + column, strides);
}

/** Consecutive rows; `repeats` times over, under the counter "row". */
interface Strip {
  readonly first: number;
  readonly count: number;
  readonly repeats: number;
}

function stripsOf(rowCount: number): Strip[] {
  const count = Math.ceil(rowCount / Math.ceil(rowCount / MOST_SUMS));
  const repeats = Math.floor(rowCount / count);
  const rest = { first: count * repeats, count: rowCount - count * repeats, repeats: 1 };
  return [{ first: 0, count, repeats }, ...(rest.count > 0 ? [rest] : [])];
}

function strideOf(counter: string, count: number, stride: number): Stride[] {
  return count > 1 ? [{ counter, stride }] : [];
}

/** For each test column, first sums what multiplies it, then adds that to every row. */
function pointBody(
  terms: readonly BlockTerm[],
  { table, factorOf }: PointFactors,
  strip: Strip,
  sums: readonly string[],
  names: NamePool,
): Statement[] {
  const addends: Value[][] = sums.map(() => []);
  const definitions = groupBy(terms, (term) => term.test).flatMap((group): Statement[] => {
    const { column } = group[0].test;
    const fixed = strip.repeats > 1 ? [] : constantValues(column).slice(strip.first);
    const rows = range(strip.count).filter((row) => fixed[row] !== 0);
    if (rows.length === 0) return [];
    const name = names.claim("flux");
    for (const row of rows) {
      const test = table.basis(
        column,
        strip.first + row,
        strideOf("row", strip.repeats, strip.count),
      );
      addends[row].push(product(test, variable(name)));
    }
    const parts = group.map((term) => {
      if (term.trial === undefined) return factorOf(term);
      const strides = strideOf("column", term.trial.column.span.count, 1);
      return product(factorOf(term), table.basis(term.trial.column, 0, strides));
    });
    return [{ kind: "define", name, value: total(parts) }];
  });
  const updates = sums.flatMap((name, row): Statement[] =>
    addends[row].length > 0 ? [{ kind: "accumulate", name, value: total(addends[row]) }] : [],
  );
  return [...definitions, ...updates];
}

export function contract(
  tile: ScheduledTile,
  rules: readonly PointFactors[],
  names: NamePool,
): Statement[] {
  const columnCount = tile.columns?.count ?? 1;
  const strips = stripsOf(tile.rows.count).flatMap((strip) => {
    const strides = [
      ...strideOf("row", strip.repeats, strip.count * tile.block.rowStride),
      ...strideOf("column", columnCount, 1),
    ];
    const targets = range(strip.count).map((row) =>
      outputEntry(tile, strip.first + row, 0, strides),
    );
    const sums = targets.map(() => names.claim("entry"));
    const starts = sums.map((name, row): Statement => {
      const value = tile.precomputed === undefined ? literal(0) : targets[row];
      return { kind: "define", name, value, mutable: true };
    });
    const loops = rules.flatMap((rule) => {
      const terms = tile.terms.filter((term) => term.rule === rule.table.layout.rule);
      const body = pointBody(terms, rule, strip, sums, names);
      return body.length > 0 ? [loop("point", rule.table.pointCount, body)] : [];
    });
    const stores = sums.map((name, row) => store(targets[row], variable(name)));
    return repeated("row", strip.repeats, [...starts, ...loops, ...stores]);
  });
  return repeated("column", columnCount, strips);
}
