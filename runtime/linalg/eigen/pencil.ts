import { InputError } from "../../errors.ts";
import { PatternBuilder } from "../builder.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { numberedPositions, submatrix, withValues } from "../sparse.ts";
import { isSymmetric } from "../symmetry.ts";
import { AuxiliaryFields } from "../system/elimination.ts";
import { freePart } from "../system/free-part.ts";
import { type Layout, narrowed } from "../system/stage.ts";
import type { SystemStructure } from "../system/structure.ts";

/** The two matrices of a = λ m among the free unknowns, on one pattern with a full diagonal. */
export interface Pencil {
  readonly layout: Layout;
  readonly a: SparseMatrix;
  readonly m: SparseMatrix;
}

export function reducePencil(a: SparseMatrix, m: SparseMatrix, structure: SystemStructure): Pencil {
  const { constraints, hints, interior } = structure;
  const freeA = freeMatrix(a, structure);
  const freeM = freeMatrix(m, structure);
  const full = { pattern: a, hints: { ...hints, symmetric: true }, interior };
  const free = narrowed(full, numberedPositions(constraints.freeIndex), freeA);
  const fields = new AuxiliaryFields(free, structure);
  const reducedA = withValues(fields.remaining.pattern, fields.update(freeA.values));
  const reducedM = fields.steps.reduce(
    (matrix, step) => submatrix(matrix, step.kept, step.kept),
    freeM,
  );
  requireSymmetric(reducedA, "first");
  requireSymmetric(reducedM, "second");
  const pattern = unite(reducedA, reducedM);
  return {
    layout: { ...fields.remaining, pattern },
    a: spread(reducedA, pattern),
    m: spread(reducedM, pattern),
  };
}

function freeMatrix(matrix: SparseMatrix, structure: SystemStructure): SparseMatrix {
  const part = freePart(matrix, structure.constraints);
  const values = new Float64Array(part.pattern.columns.length);
  part.fill(matrix.values, values);
  return withValues(part.pattern, values);
}

function requireSymmetric(matrix: SparseMatrix, position: string): void {
  if (!matrix.values.every(Number.isFinite)) {
    throw new InputError(
      `the ${position} form of the spectrum is not finite; check its coefficients for a division by zero`,
    );
  }
  if (!isSymmetric(matrix)) {
    throw new InputError(
      `the ${position} form of the spectrum is not symmetric; give each pair of coupling terms ` +
        "the same sign, as in `- p*div(v) - q*div(u)`",
    );
  }
}

function unite(first: SparsePattern, second: SparsePattern): SparsePattern {
  const size = first.rowCount;
  const builder = new PatternBuilder(size, size, first.columns.length + size);
  for (let row = 0; row < size; row++) {
    for (const { rowStarts, columns } of [first, second]) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        builder.add(columns[entry]);
      }
    }
    builder.add(row);
    builder.endRow();
  }
  return builder.finish();
}

/** The same matrix on a pattern that contains its own. */
function spread(matrix: SparseMatrix, pattern: SparsePattern): SparseMatrix {
  const values = new Float64Array(pattern.columns.length);
  for (let row = 0; row < matrix.rowCount; row++) {
    let place = pattern.rowStarts[row];
    for (let entry = matrix.rowStarts[row]; entry < matrix.rowStarts[row + 1]; entry++) {
      while (pattern.columns[place] < matrix.columns[entry]) place++;
      values[place] = matrix.values[entry];
    }
  }
  return withValues(pattern, values);
}
