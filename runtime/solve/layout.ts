/** The order of a problem's unknowns and equations, and what the linear solver is told of them. */
import type { Discretisation } from "../assembly/discretisation.ts";
import type { Numbering } from "../assembly/matrix/index.ts";
import { offsetsOf } from "../assembly/vector.ts";
import type { Problem, UnknownGroup } from "../description.ts";
import { InputError } from "../errors.ts";
import type { Elimination, SystemStructure } from "../linalg/index.ts";
import { facets } from "../mesh/index.ts";
import { dofLocations, type Space } from "../space/index.ts";

/** A group's stretch of the unknowns. */
export interface Stretch extends UnknownGroup {
  readonly first: number;
  readonly end: number;
}

export interface Layout extends Numbering {
  readonly stretches: readonly Stretch[];
  /** The fields of the unknowns, in order. */
  readonly fields: readonly string[];
  readonly eliminations: readonly Elimination[];
  readonly borderCount: number;
}

/** For each dof, the cell that holds it alone, or -1. */
function ownersOf({ mesh, parts, size }: Space): Int32Array {
  const owners = new Int32Array(size).fill(-1);
  for (const { dofMap, offset, broken, element: name } of parts) {
    for (const [block, element] of dofMap.elements.entries()) {
      if (element === undefined || name.family === "Real") continue;
      const { first, count } = mesh.blocks[block];
      const last = element.entityDofs.at(-1);
      const shared = last?.dimension === mesh.cellDimension ? last.first : element.size;
      const dofs = dofMap.cellDofs[block];
      for (let local = broken ? 0 : shared; local < element.size; local++) {
        for (let cell = 0; cell < count; cell++) {
          const dof = dofs[cell * element.size + local];
          if (dof >= 0) owners[offset + dof] = first + cell;
        }
      }
    }
  }
  return owners;
}

function localOwners(discretisation: Discretisation, fields: readonly string[]): Int32Array {
  const { size, starts } = offsetsOf(discretisation, fields);
  const owners = new Int32Array(size);
  for (const [name, start] of starts) {
    const { space, description } = discretisation.field(name);
    const own = ownersOf(space);
    const beside = description.carrier === "sides" ? facets(discretisation.mesh).cells : undefined;
    owners.set(beside ? own.map((side) => beside[side]) : own, start);
  }
  return owners;
}

function byOwner(owners: Int32Array): Int32Array {
  return Int32Array.from(owners.keys()).sort((a, b) => owners[a] - owners[b] || a - b);
}

/** Puts each equation of a local in the row of an unknown of the same cell. */
function pairRows(
  discretisation: Discretisation,
  stretch: Stretch,
  cells: Int32Array,
  rowOrder: Int32Array,
): void {
  if (stretch.rows.join() === stretch.columns.join()) return;
  const rowCells = localOwners(discretisation, stretch.rows);
  const [rows, columns] = [rowCells, cells].map(byOwner);
  if (
    rows.length !== columns.length ||
    rows.some((row, index) => rowCells[row] !== cells[columns[index]])
  ) {
    throw new InputError(
      "this local problem is not square on every cell; its spaces must have equally many functions",
      discretisation.field(stretch.columns[0]).description.place,
    );
  }
  for (const [index, row] of rows.entries())
    rowOrder[stretch.first + row] = stretch.first + columns[index];
}

export function layOut(discretisation: Discretisation, problem: Problem): Layout {
  const isGlobal = ({ columns }: UnknownGroup): boolean =>
    discretisation
      .field(columns[0])
      .description.parts.every((part) => part.element.family === "Real");
  const border = problem.groups.filter(isGlobal);
  const groups = [...problem.groups.filter((group) => !isGlobal(group)), ...border];
  let end = 0;
  const stretches = groups.map((group) => {
    const first = end;
    end += offsetsOf(discretisation, group.columns).size;
    return { ...group, first, end };
  });
  const locals = stretches.filter(({ kind }) => kind === "local");
  const eliminations = locals.map(({ first, columns }) => ({
    first,
    cells: localOwners(discretisation, columns),
  }));
  const rowOrder = locals.length > 0 ? new Int32Array(end).map((_, row) => row) : undefined;
  for (const [index, stretch] of locals.entries()) {
    if (rowOrder) pairRows(discretisation, stretch, eliminations[index].cells, rowOrder);
  }
  const fields = groups.flatMap((group) => group.columns);
  return {
    stretches,
    fields,
    eliminations,
    borderCount: offsetsOf(
      discretisation,
      border.flatMap((group) => group.columns),
    ).size,
    columns: offsetsOf(discretisation, fields),
    rows: offsetsOf(
      discretisation,
      groups.flatMap((group) => group.rows),
    ),
    rowOrder,
  };
}

/** The cells that hold unknowns which may be condensed; undefined if there is no hope of that. */
function interiorOf(
  discretisation: Discretisation,
  problem: Problem,
  layout: Layout,
): Int32Array | undefined {
  const { kernels } = discretisation.surroundings.model;
  const blocks = problem.jacobian
    .flatMap(({ name }) => kernels[name])
    .flatMap(({ layout }) => layout.blocks);
  const interior = new Int32Array(layout.columns.size).fill(-1);
  const holders = layout.stretches.flatMap(({ kind, columns: [name], first }) => {
    const { space, description } = discretisation.field(name);
    const reachesOut = blocks.some(
      ({ test, trial }) => test.field === name && trial?.field === name && test.side !== trial.side,
    );
    if (kind !== "field" || description.carrier !== "cells" || reachesOut) return [];
    const owners = ownersOf(space);
    interior.set(owners, first);
    return owners.some((owner) => owner >= 0) ? [name] : [];
  });
  const coupled = blocks.some(
    ({ test, trial }) => holders.includes(test.field) && holders.includes(trial?.field ?? ""),
  );
  return coupled || (holders.length > 0 && layout.eliminations.length > 0) ? interior : undefined;
}

export function structureOf(
  discretisation: Discretisation,
  problem: Problem,
  layout: Layout,
): Omit<SystemStructure, "constraints"> {
  const { dimension } = discretisation.mesh;
  const { size, starts } = layout.columns;
  const locations = new Float64Array(size * dimension);
  const [fields, parts] = [new Int32Array(size), new Int32Array(size)];
  let partCount = 0;
  for (const [index, [name, start]] of [...starts].entries()) {
    const { space } = discretisation.field(name);
    locations.set(dofLocations(space), start * dimension);
    fields.fill(index, start, start + space.size);
    for (const { offset, dofMap, component } of space.parts) {
      parts.fill(partCount + component, start + offset, start + offset + dofMap.size);
    }
    partCount += space.valueSize;
  }
  const symmetric = layout.stretches.every(({ sign }) => sign !== undefined);
  const signed = layout.stretches.some(({ sign }) => sign === -1);
  const rowSigns = signed ? new Int8Array(size) : undefined;
  for (const { sign = 1, first, end } of layout.stretches) rowSigns?.fill(sign, first, end);
  return {
    hints: { symmetric, borderCount: layout.borderCount, locations, dimension, fields, parts },
    rowSigns,
    mayBeSymmetric: problem.jacobian.some(({ uses }) => uses !== undefined),
    eliminations: layout.eliminations,
    interior: interiorOf(discretisation, problem, layout),
  };
}
