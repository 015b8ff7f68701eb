/** Kernels that find a sparsity pattern row by row, from the dofs that each entity couples. */
import { layout } from "../../wasm/language/records.ts";

/** Entity e has the dofs `testTable[testRows[e] * rows + a]`, and likewise for its columns. */
export const COUPLING = layout("Coupling", {
  entityCount: "int",
  rows: "int",
  columns: "int",
  testRows: "int[]",
  testTable: "int[]",
  trialRows: "int[]",
  trialTable: "int[]",
  /** One of the two is given. */
  places: "int[]",
  shortPlaces: "short[]",
});

export const PATTERN = layout("Pattern", {
  couplings: "Coupling",
  couplingCount: "int",
  rowCount: "int",
  columnCount: "int",
  /** For each dof, where its element rows start in the next two arrays. */
  incidences: "int[]",
  owners: "int[]",
  /** `entity * rows + a` */
  elementRows: "int[]",
  /** For each column, one more than its latest position in `columns`. */
  positions: "int[]",
  rowStarts: "int[]",
  columns: "int[]",
  capacity: "int",
  longestRow: "int",
});

export const PATTERN_SOURCE = `
/** Counting two places ahead leaves the right starts behind once the rows are listed. */
export function countIncidences(pattern: Pattern): int {
  const counts = pattern.incidences + 2;
  for (let index = 0; index < pattern.couplingCount; index++) {
    const coupling = pattern.couplings + index;
    const rows = coupling.rows;
    for (let entity = 0; entity < coupling.entityCount; entity++) {
      const dofs = coupling.testTable + coupling.testRows[entity] * rows;
      for (let row = 0; row < rows; row++) {
        if (dofs[row] >= 0) counts[dofs[row]]++;
      }
    }
  }
  for (let dof = 1; dof < pattern.rowCount; dof++) counts[dof] += counts[dof - 1];
  return pattern.incidences[pattern.rowCount + 1];
}

export function listIncidences(pattern: Pattern) {
  const ends = pattern.incidences + 1;
  for (let index = 0; index < pattern.couplingCount; index++) {
    const coupling = pattern.couplings + index;
    const rows = coupling.rows;
    for (let entity = 0; entity < coupling.entityCount; entity++) {
      const dofs = coupling.testTable + coupling.testRows[entity] * rows;
      for (let row = 0; row < rows; row++) {
        if (dofs[row] < 0) continue;
        const slot = ends[dofs[row]];
        ends[dofs[row]] = slot + 1;
        // Pages that are never written cost no memory, and most patterns have one coupling.
        if (index > 0) pattern.owners[slot] = index;
        pattern.elementRows[slot] = entity * rows + row;
      }
    }
  }
}

/** Shell's sort, which for the usual short row is one pass of insertion. */
function sortRow(values: int[], count: int) {
  let gap = 1;
  while (32 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap = gap / 3) {
    for (let index = gap; index < count; index++) {
      const value = values[index];
      let hole = index;
      for (; hole >= gap && values[hole - gap] > value; hole -= gap) values[hole] = values[hole - gap];
      values[hole] = value;
    }
  }
}

function trialDofs(coupling: Coupling, elementRow: int): int[] {
  return coupling.trialTable + coupling.trialRows[elementRow / coupling.rows] * coupling.columns;
}

/** Appends the row's columns in ascending order, and gives the new length. */
function collectRow(pattern: Pattern, row: int): int {
  const positions = pattern.positions;
  const columns = pattern.columns;
  const start = pattern.rowStarts[row];
  let length = start;
  for (let slot = pattern.incidences[row]; slot < pattern.incidences[row + 1]; slot++) {
    const coupling = pattern.couplings + pattern.owners[slot];
    const dofs = trialDofs(coupling, pattern.elementRows[slot]);
    const count = coupling.columns;
    for (let index = 0; index < count; index++) {
      const column = dofs[index];
      if (column < 0 || positions[column] > start) continue;
      columns[length] = column;
      length++;
      positions[column] = length;
    }
  }
  sortRow(columns + start, length - start);
  return length;
}

/** Whether the row lies in the same entities as the one before, as within a discontinuous cell. */
function repeatsRow(pattern: Pattern, row: int): int {
  if (row == 0) return 0;
  const first = pattern.incidences[row];
  const count = pattern.incidences[row + 1] - first;
  if (count != first - pattern.incidences[row - 1]) return 0;
  for (let slot = first; slot < first + count; slot++) {
    const owner = pattern.owners[slot];
    const elementRow = pattern.elementRows[slot];
    if (owner != pattern.owners[slot - count]) return 0;
    if (elementRow != pattern.elementRows[slot - count] + 1) return 0;
    if (elementRow % (pattern.couplings + owner).rows == 0) return 0;
  }
  return 1;
}

function copyRow(pattern: Pattern, row: int): int {
  const start = pattern.rowStarts[row];
  const count = start - pattern.rowStarts[row - 1];
  const columns = pattern.columns + start;
  for (let index = 0; index < count; index++) columns[index] = columns[index - count];
  return start + count;
}

function placeEntries(pattern: Pattern, row: int, end: int) {
  const positions = pattern.positions;
  const columns = pattern.columns;
  const start = pattern.rowStarts[row];
  for (let index = start; index < end; index++) positions[columns[index]] = index + 1;
  for (let slot = pattern.incidences[row]; slot < pattern.incidences[row + 1]; slot++) {
    const coupling = pattern.couplings + pattern.owners[slot];
    const dofs = trialDofs(coupling, pattern.elementRows[slot]);
    const count = coupling.columns;
    const first = pattern.elementRows[slot] * count;
    const shortPlaces = coupling.shortPlaces;
    for (let index = 0; index < count; index++) {
      let place = -1;
      if (dofs[index] >= 0) place = positions[dofs[index]] - 1 - start;
      if (shortPlaces) shortPlaces[first + index] = place;
      else coupling.places[first + index] = place;
    }
  }
}

/** Adds the rows from "row" on, and gives the first for which there may be no room. */
export function addRows(pattern: Pattern, row: int): int {
  for (; row < pattern.rowCount; row++) {
    const start = pattern.rowStarts[row];
    if (start + pattern.columnCount > pattern.capacity) break;
    let end = 0;
    if (repeatsRow(pattern, row)) end = copyRow(pattern, row);
    else end = collectRow(pattern, row);
    placeEntries(pattern, row, end);
    pattern.rowStarts[row + 1] = end;
    pattern.longestRow = max(pattern.longestRow, end - start);
  }
  return row;
}
`;
