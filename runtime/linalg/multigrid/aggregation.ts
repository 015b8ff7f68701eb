import { MatrixBuilder } from "../builder.ts";
import type { SparseMatrix } from "../matrix.ts";
import { norm, randomVector, scale } from "../vector.ts";

/** A coupling is strong if it is negative and at least this share of its row's most negative. */
const STRONG = 0.25;
/** Coarse rows are longer and their entries more uneven, so more of them count. */
const STRONG_WHEN_COARSE = 0.1;
const POWER_STEPS = 6;

export interface Coarsening {
  /** From the aggregates to the unknowns. */
  readonly prolongation: SparseMatrix;
  /** The part of each aggregate. */
  readonly parts: Int32Array;
}

/** The matrix with only its strong couplings, the others being lumped into the diagonal. */
interface Filtered {
  readonly matrix: SparseMatrix;
  /** For each entry, whether it is strong. */
  readonly strong: Uint8Array;
  readonly diagonal: Float64Array;
}

/**
 * Smoothed aggregation (Vaněk, Mandel and Brezina, 1996), each part by itself: constants on groups
 * of strongly coupled unknowns, smoothed by one Jacobi step.
 */
export function coarsen(matrix: SparseMatrix, parts: Int32Array, depth: number): Coarsening {
  const filtered = filter(matrix, parts, depth === 0 ? STRONG : STRONG_WHEN_COARSE);
  const aggregateOf = new Int32Array(matrix.rowCount).fill(-1);
  const roots = plantAggregates(filtered, aggregateOf);
  const joined = joinLeftovers(filtered, joinLeftovers(filtered, aggregateOf));
  return {
    prolongation: smoothConstants(filtered, joined, roots.length),
    parts: roots.map((root) => parts[root]),
  };
}

function filter(matrix: SparseMatrix, parts: Int32Array, threshold: number): Filtered {
  const { rowCount, rowStarts, columns, values } = matrix;
  const strong = new Uint8Array(values.length);
  const diagonal = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const end = rowStarts[row + 1];
    let lowest = 0;
    let rowSum = 0;
    for (let entry = rowStarts[row]; entry < end; entry++) {
      if (parts[columns[entry]] !== parts[row]) continue;
      rowSum += values[entry];
      if (values[entry] < lowest && columns[entry] !== row) lowest = values[entry];
    }
    diagonal[row] = Math.max(rowSum, 0);
    for (let entry = rowStarts[row]; entry < end; entry++) {
      const column = columns[entry];
      if (values[entry] >= threshold * lowest || column === row) continue;
      if (parts[column] !== parts[row]) continue;
      strong[entry] = 1;
      diagonal[row] -= values[entry];
    }
  }
  return { matrix, strong, diagonal };
}

/** Makes an aggregate of each unknown whose strong neighbours are all free. Returns these roots. */
function plantAggregates({ matrix, strong }: Filtered, aggregateOf: Int32Array): Int32Array {
  const { rowCount, rowStarts, columns } = matrix;
  const roots = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (aggregateOf[row] >= 0) continue;
    let neighbours = 0;
    let taken = false;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1] && !taken; entry++) {
      if (strong[entry] === 0) continue;
      neighbours++;
      taken = aggregateOf[columns[entry]] >= 0;
    }
    if (taken || neighbours === 0) continue;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (strong[entry] === 1) aggregateOf[columns[entry]] = count;
    }
    aggregateOf[row] = count;
    roots[count++] = row;
  }
  return roots.slice(0, count);
}

/** Each other unknown joins its strongest neighbour's aggregate. Without one, smoothing suffices. */
function joinLeftovers({ matrix, strong }: Filtered, aggregateOf: Int32Array): Int32Array {
  const { rowCount, rowStarts, columns, values } = matrix;
  const joined = aggregateOf.slice();
  for (let row = 0; row < rowCount; row++) {
    if (aggregateOf[row] >= 0) continue;
    let lowest = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (strong[entry] === 0 || aggregateOf[columns[entry]] < 0) continue;
      if (values[entry] >= lowest) continue;
      lowest = values[entry];
      joined[row] = aggregateOf[columns[entry]];
    }
  }
  return joined;
}

/** P = (I − ω D⁻¹ A) P₀ for the filtered matrix, with ω = 4 / (3 ρ(D⁻¹ A)). */
function smoothConstants(filtered: Filtered, aggregateOf: Int32Array, count: number): SparseMatrix {
  const { strong, diagonal } = filtered;
  const { rowCount, rowStarts, columns, values } = filtered.matrix;
  const damping = 4 / (3 * spectralRadius(filtered));
  const builder = new MatrixBuilder(rowCount, count, values.length);
  for (let row = 0; row < rowCount; row++) {
    if (aggregateOf[row] >= 0) builder.add(aggregateOf[row], 1 - damping);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const aggregate = strong[entry] === 1 ? aggregateOf[columns[entry]] : -1;
      if (aggregate >= 0) builder.add(aggregate, (-damping * values[entry]) / diagonal[row]);
    }
    builder.endRow();
  }
  return builder.finish();
}

/** A power iteration's estimate of ρ(D⁻¹ A), which diagonal dominance puts between 1 and 2. */
function spectralRadius({ matrix, strong, diagonal }: Filtered): number {
  const { rowCount, rowStarts, columns, values } = matrix;
  let x = randomVector(rowCount, 0);
  let image: Float64Array = new Float64Array(rowCount);
  let radius = norm(x);
  for (let step = 0; step < POWER_STEPS && radius > 0; step++) {
    scale(x, 1 / radius);
    for (let row = 0; row < rowCount; row++) {
      let sum = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        sum += strong[entry] * values[entry] * x[columns[entry]];
      }
      image[row] = sum === 0 ? x[row] : x[row] + sum / diagonal[row];
    }
    [x, image] = [image, x];
    radius = norm(x);
  }
  return Math.min(2, Math.max(1.25, radius));
}
