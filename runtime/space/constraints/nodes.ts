import type { Elimination } from "./elimination.ts";
import { addRow, emptyRow, orthonormalOn, productOn, type Row } from "./rows.ts";

/**
 * Facets whose normals differ by less than 40° belong to one smooth wall. This is a heuristic: a
 * circle of ten edges is round, and a chamfer of 45° has corners.
 */
const SMOOTH = Math.cos((40 * Math.PI) / 180);

/**
 * An equation is overruled once other conditions leave less than this share of it. Two walls that
 * meet at under some 30° would otherwise lock their common node.
 */
export const OVERRULED = 0.5;

/** What one facet asks of the dofs of one mesh entity. */
export interface Demand {
  /** Outward, of unit length. */
  readonly normal: readonly number[];
  readonly area: number;
  /** Equal keys in the demands of two facets mean the same equation at the same dof. */
  readonly rows: Map<number, Row>;
}

/** A mesh entity that holds dofs, with the demands of the facets round it. */
export interface Node {
  readonly own: readonly number[];
  readonly demands: Demand[];
}

export function imposeNode({ own, demands }: Node, elimination: Elimination): void {
  const rows = smoothGroups(demands).flatMap((group) => merge(own, group));
  elimination.impose(orthonormalOn(own, rows), own, OVERRULED);
}

/** Groups that chains of nearly parallel facets connect. */
function smoothGroups(demands: readonly Demand[]): Demand[][] {
  const groups: Demand[][] = [];
  const grouped = new Set<Demand>();
  for (const seed of demands) {
    if (grouped.has(seed)) continue;
    const group = [seed];
    grouped.add(seed);
    for (const member of group) {
      for (const other of demands) {
        if (grouped.has(other) || !isSmooth(member, other)) continue;
        grouped.add(other);
        group.push(other);
      }
    }
    groups.push(group);
  }
  return groups;
}

function isSmooth(a: Demand, b: Demand): boolean {
  return a.normal.reduce((sum, entry, axis) => sum + entry * b.normal[axis], 0) > SMOOTH;
}

/**
 * Weighting by area makes a node's normal the integral of its basis function times the facets'
 * normals, so that no mass crosses a polygonal wall as a whole.
 */
function merge(own: readonly number[], group: readonly Demand[]): Row[] {
  if (group.length === 1) return [...group[0].rows.values()];
  const total = group.reduce((sum, { area }) => sum + area, 0);
  const merged = new Map<number, Row>();
  for (const { area, rows } of group) {
    for (const [key, row] of rows) {
      const sum = merged.get(key) ?? emptyRow();
      // The normal of an interior facet may point either way.
      const sign = productOn(own, sum, row) < 0 ? -1 : 1;
      addRow(sum, (sign * area) / total, row);
      merged.set(key, sum);
    }
  }
  return [...merged.values()];
}
