/** Keeps track of the run's one mesh while a form is checked. */
import { type CellShape, referenceCell } from "../../runtime/element/index.ts";
import { InputError } from "../../runtime/errors.ts";
import type { MeshValue } from "./values/value.ts";

/** The unit square or its like in one cell, where only the kind of mesh matters. */
export function standInMesh(shape: CellShape, geometryDegree = 1): MeshValue {
  const { dimension } = referenceCell(shape);
  const [lower, upper] = [0, 1].map((end) => new Array<number>(dimension).fill(end));
  return {
    kind: "mesh",
    description: { kind: "grid", lower, upper, divisions: upper, cell: shape },
    signature: { dimension, shapes: [shape], geometryDegree },
    regions: [],
  };
}

export class Meshes {
  /** What `mesh` names in the main file. */
  assigned: MeshValue | undefined;
  /** The mesh made last, which stands in while `mesh` is still being put together. */
  latest: MeshValue | undefined;
  /** What to throw for want of a mesh, once its own statement has been reported. */
  failure: Error | undefined;
  private settled: MeshValue | undefined;
  private readonly consulted = new Set<MeshValue | undefined>();
  private readonly foreseen: MeshValue | undefined;
  private readonly onSettled: (mesh: MeshValue) => void;

  /** `foreseen` comes from an earlier reading, for formulas that stand above the mesh. */
  constructor(foreseen: MeshValue | undefined, onSettled: (mesh: MeshValue) => void) {
    this.foreseen = foreseen;
    this.onSettled = onSettled;
  }

  get isSettled(): boolean {
    return this.settled !== undefined;
  }

  get current(): MeshValue {
    const mesh = this.assigned ?? this.foreseen ?? this.latest;
    this.consulted.add(mesh);
    if (mesh !== undefined) return mesh;
    throw (
      this.failure ??
      new InputError("the form has no mesh; add a line such as `mesh = unit_square(16)`")
    );
  }

  /** Whether something was read that needed the mesh before it was known. */
  get wasGuessed(): boolean {
    const { assigned } = this;
    const dimensions = [...this.consulted].map((mesh) => mesh?.signature.dimension);
    return assigned !== undefined && dimensions.some((one) => one !== assigned.signature.dimension);
  }

  /** Whether something needed a mesh, and the file made none. */
  get wasMissed(): boolean {
    return this.latest === undefined && this.consulted.has(undefined);
  }

  /** For a file that names kinds of cells, and leaves the mesh itself to its caller. */
  assume(mesh: MeshValue): void {
    this.assigned = mesh;
    this.settled = mesh;
  }

  /** From here on the mesh is in use, and cannot be replaced. */
  settle(): MeshValue {
    if (this.settled !== undefined) return this.settled;
    if (this.assigned === undefined) {
      throw (
        this.failure ??
        new InputError(
          "there is no mesh yet; assign one to `mesh` above this line, as in `mesh = unit_square(16)`",
        )
      );
    }
    this.settled = this.assigned;
    this.onSettled(this.settled);
    return this.settled;
  }
}
