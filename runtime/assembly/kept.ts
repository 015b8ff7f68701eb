/** The output of a kernel for each cell, or each facet of each cell, which other kernels read. */
import type { Integral } from "../description.ts";
import { referenceCell } from "../element/index.ts";
import { InputError, type SolveError } from "../errors.ts";
import { closeBatch, type OpenBatch, openIntegrals } from "./batches.ts";
import { type Discretisation, type Reads, readsOf } from "./discretisation.ts";
import { FacetList } from "./entities/list.ts";
import { nearCell } from "./entities/locations.ts";
import { firstNotFinite, notFiniteError } from "./not-finite.ts";

interface KeptBatch {
  readonly open: OpenBatch;
  readonly values: Float64Array;
  readonly run: () => void;
}

export class KeptOutput {
  /** `[entity][outputSize]` */
  readonly values: Float64Array;
  /** `[cell]` or `[cell][local facet]`: its entity, or -1 outside the integral's domain. */
  readonly table: Int32Array;
  private readonly discretisation: Discretisation;
  private readonly reads: Reads;
  private readonly batches: readonly KeptBatch[];
  private stamp: string | undefined;

  constructor(discretisation: Discretisation, integral: Integral) {
    const { arena, mesh, surroundings } = discretisation;
    const [{ layout }] = surroundings.model.kernels[integral.name];
    const opened = openIntegrals(discretisation, [integral]);
    const isCut = opened.some(({ list }) => list instanceof FacetList && list.corners.size > 0);
    if (isCut) {
      throw new InputError(
        "this local problem was compiled for a mesh without `join`; write the `join` in the form",
        integral.place,
      );
    }
    const perCell =
      integral.domain.kind === "cells" ? 1 : referenceCell(layout.sides[0]).normals.length;
    const count = opened.reduce((sum, { inputs }) => sum + inputs.entityCount, 0);
    this.discretisation = discretisation;
    this.reads = readsOf(surroundings.model, [integral]);
    this.values = arena.float64(count * layout.outputSize);
    this.table = arena.int32(mesh.cellCount * perCell).fill(-1);
    let end = 0;
    this.batches = opened.map((open) => {
      const { sides, localFacet = 0 } = open.group;
      const first = end;
      for (const cell of sides[0].rows) this.table[cell * perCell + localFacet] = end++;
      const values = this.values.subarray(first * layout.outputSize, end * layout.outputSize);
      return { open, values, run: closeBatch(open, { scatters: [], values }) };
    });
  }

  /** Computes it again if anything that it reads has changed. */
  refresh(): void {
    const stamp = this.discretisation.stamp(this.reads);
    if (stamp !== this.stamp) for (const { run } of this.batches) run();
    this.stamp = stamp;
  }

  fault(): SolveError | undefined {
    for (const { open, values } of this.batches) {
      const index = firstNotFinite(values);
      if (index < 0) continue;
      const cell = open.group.sides[0].rows[Math.floor(index / open.kernel.layout.outputSize)];
      return notFiniteError(open, "this term", nearCell(this.discretisation.mesh, cell));
    }
    return undefined;
  }
}

const outputs = new WeakMap<Discretisation, Map<Integral, KeptOutput>>();

export function keptOutput(discretisation: Discretisation, integral: Integral): KeptOutput {
  const known = outputs.get(discretisation) ?? new Map<Integral, KeptOutput>();
  outputs.set(discretisation, known);
  const output = known.get(integral) ?? new KeptOutput(discretisation, integral);
  known.set(integral, output);
  return output;
}
