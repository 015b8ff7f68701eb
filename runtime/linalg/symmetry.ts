import type { SparseMatrix } from "./matrix.ts";
import { symmetricScales } from "./scaling.ts";
import type { SystemHints } from "./solver.ts";

/** Mirrored entries of the equilibrated matrix may differ by this much. */
const ROUND_OFF = 1e-11;

export function isSymmetric(matrix: SparseMatrix): boolean {
  const signs = new Int8Array(matrix.rowCount).fill(1);
  return agrees(matrix, mirroredValues(matrix), symmetricScales(matrix), signs);
}

/** A sign for each row, the same throughout a field, that makes the matrix symmetric, if any. */
export function symmetrisingSigns(matrix: SparseMatrix, hints: SystemHints): Int8Array | undefined {
  const mirrored = mirroredValues(matrix);
  const scales = symmetricScales(matrix);
  const { groups, groupCount } = signGroups(matrix.rowCount, hints);
  const { rowCount, rowStarts, columns, values } = matrix;
  // [group][group]: positive where two blocks mirror each other, negative where they are opposed.
  const likeness = new Float64Array(groupCount * groupCount);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      const factor = scales[row] * scales[column];
      const product = values[entry] * factor * mirrored[entry] * factor;
      likeness[groups[row] * groupCount + groups[column]] += product;
    }
  }
  const groupSigns = chooseSigns(likeness, groupCount);
  const signs = new Int8Array(groups.map((group) => groupSigns[group]));
  return agrees(matrix, mirrored, scales, signs) ? signs : undefined;
}

/** Each field is a group, and so is each global unknown. */
function signGroups(size: number, hints: SystemHints): { groups: Int32Array; groupCount: number } {
  const groups = new Int32Array(size);
  const firstGlobal = size - hints.borderCount;
  if (hints.fields) groups.set(hints.fields.subarray(0, firstGlobal));
  let groupCount = 1 + groups.reduce((largest, group) => Math.max(largest, group), 0);
  for (let unknown = firstGlobal; unknown < size; unknown++) groups[unknown] = groupCount++;
  return { groups, groupCount };
}

/** Spreads signs from the first group, along the strongest couplings first. */
function chooseSigns(likeness: Float64Array, count: number): Int8Array {
  const signs = new Int8Array(count);
  const evidence = new Float64Array(count);
  for (let step = 0; step < count; step++) {
    let next = signs.indexOf(0);
    for (let group = next + 1; group < count; group++) {
      if (signs[group] === 0 && Math.abs(evidence[group]) > Math.abs(evidence[next])) next = group;
    }
    signs[next] = evidence[next] < 0 ? -1 : 1;
    for (let group = 0; group < count; group++) {
      evidence[group] += signs[next] * likeness[next * count + group];
    }
  }
  return signs;
}

/** At the place of each a_ij, the value a_ji; zero where that is not stored. */
function mirroredValues(matrix: SparseMatrix): Float64Array {
  const { rowCount, rowStarts, columns, values } = matrix;
  const mirrored = new Float64Array(rowStarts[rowCount]);
  const cursors = rowStarts.slice();
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      const end = rowStarts[column + 1];
      let cursor = cursors[column];
      while (cursor < end && columns[cursor] < row) cursor++;
      if (cursor < end && columns[cursor] === row) mirrored[entry] = values[cursor];
      cursors[column] = cursor;
    }
  }
  return mirrored;
}

function agrees(
  matrix: SparseMatrix,
  mirrored: Float64Array,
  scales: Float64Array,
  signs: Int8Array,
): boolean {
  const { rowCount, rowStarts, columns, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      const difference = signs[row] * values[entry] - signs[column] * mirrored[entry];
      if (Math.abs(difference) * scales[row] * scales[column] > ROUND_OFF) return false;
    }
  }
  return true;
}
