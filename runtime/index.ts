/* `weakform/runtime`: all that a generated module, and the program that calls it, may use. */

/** For generated modules only. Its shape follows the module format, not the package's version. */
export * as compiled from "./api/compiled.ts";
export { callKernel, type ElementBlock, type KernelCell } from "./api/element-kernel.ts";
export type { Dofs, Field } from "./api/field.ts";
export type { FormsOnMesh, MeshOptions, MixedField } from "./api/library.ts";
export { boundaryVertices, type Edges, edges, unitCube, unitSquare } from "./api/mesh.ts";
export type { RunOptions, RunResult } from "./api/run.ts";
export type { System } from "./api/system.ts";
export { InputError, type Place, SolveError, WeakformError } from "./errors.ts";
export { parseMesh, readMesh } from "./io/read-mesh.ts";
export type { ElementKernel, Kernel, KernelLayout } from "./kernel.ts";
export type { SparseMatrix } from "./linalg/matrix.ts";
export {
  box,
  cellVolumes,
  type Facets,
  facets,
  type Mesh,
  meshFrom,
  namedRegion,
  rectangle,
  refined,
  unitInterval,
} from "./mesh/index.ts";
export { files as browserFiles } from "./platform/browser.ts";
export type { Progress, Warning } from "./solve/simulation.ts";
