/** Sparse linear algebra: constrained systems, their direct and iterative solvers, eigenvalues. */
export { prepareDirectSolver } from "./direct/index.ts";
export { lowestEigenvalues } from "./eigen/lowest.ts";
export type { SparseMatrix, SparsePattern } from "./matrix.ts";
export {
  type LinearSolution,
  type LinearSolver,
  SingularMatrixError,
  type SystemHints,
} from "./solver.ts";
export { multiply, multiplyAbsolute } from "./sparse.ts";
export { restrict, violation } from "./system/constraints.ts";
export {
  type Elimination,
  SingularBlockError,
  SOLVER_NAMES,
  type SolverName,
  type SystemOptions,
  type SystemSolver,
  type SystemStructure,
} from "./system/structure.ts";
export { createSystemSolver } from "./system/system.ts";
export { combination, norm } from "./vector.ts";
