/** Assembles numbers and vectors. */
import type { Integral } from "../description.ts";
import type { SolveError } from "../errors.ts";
import { dofLocations } from "../space/index.ts";
import { closeBatch, type OpenBatch, openIntegrals } from "./batches.ts";
import type { Cluster } from "./cluster.ts";
import type { Discretisation } from "./discretisation.ts";
import { nearCell, printPoint } from "./entities/locations.ts";
import { dofsOf } from "./gather.ts";
import { firstNotFinite, notFiniteError } from "./not-finite.ts";

/** Where each field's dofs start in a vector. */
export interface Offsets {
  readonly size: number;
  readonly starts: ReadonlyMap<string, number>;
}

export function offsetsOf(discretisation: Discretisation, fields: readonly string[]): Offsets {
  const starts = new Map<string, number>();
  let size = 0;
  for (const name of fields) {
    starts.set(name, size);
    size += discretisation.field(name).space.size;
  }
  return { size, starts };
}

export function nearDof(
  discretisation: Discretisation,
  { starts }: Offsets,
  index: number,
): string {
  const [name, start] = [...starts].findLast(([, first]) => first <= index) ?? [...starts][0];
  const { dimension } = discretisation.mesh;
  const first = (index - start) * dimension;
  return `near ${printPoint(dofLocations(discretisation.field(name).space).subarray(first, first + dimension))}`;
}

export interface Runnable {
  readonly open: OpenBatch;
  readonly run: () => void;
}

/** Runs the batches one by one, to find the first that spoils `values`. */
export function blame(
  batches: readonly Runnable[],
  values: Float64Array,
  what: string,
  where: (index: number) => string,
): SolveError | undefined {
  values.fill(0);
  for (const { open, run } of batches) {
    run();
    const index = firstNotFinite(values);
    if (index >= 0) return notFiniteError(open, what, where(index));
  }
  return undefined;
}

export class VectorAssembler {
  readonly values: Float64Array;
  private readonly batches: readonly Runnable[];
  private readonly cluster: Cluster | undefined;
  private readonly where: (index: number) => string;

  constructor(
    discretisation: Discretisation,
    integrals: readonly Integral[],
    rows: Offsets,
    cluster?: Cluster,
  ) {
    this.cluster = cluster;
    this.values = discretisation.arena.float64(rows.size).fill(0);
    this.where = (index) => nearDof(discretisation, rows, index);
    this.batches = openIntegrals(discretisation, integrals, cluster).map((open) => {
      const scatters = open.kernel.layout.blocks.map(({ test, rows: count }) => {
        const { offset } = discretisation.field(test.field).space.parts[test.part];
        const target = this.values.subarray((rows.starts.get(test.field) ?? 0) + offset);
        return { ...dofsOf(open, test, count), target };
      });
      return { open, run: closeBatch(open, { scatters }) };
    });
  }

  assemble(): Float64Array {
    this.values.fill(0);
    for (const { run } of this.batches) run();
    this.cluster?.sum(this.values);
    return this.values;
  }

  /** Why the latest vector is not finite, if it is not. */
  fault(): SolveError | undefined {
    return firstNotFinite(this.values) < 0
      ? undefined
      : blame(this.batches, this.values, "this term", this.where);
  }
}

/** Neumaier's compensated sum: the error does not grow with the number of cells. */
export function accurateSum(values: ArrayLike<number>): number {
  let total = 0;
  let lost = 0;
  for (let index = 0; index < values.length; index++) {
    const next = total + values[index];
    lost +=
      Math.abs(total) >= Math.abs(values[index])
        ? total - next + values[index]
        : values[index] - next + total;
    total = next;
  }
  return total + lost;
}

/** Gives a function that adds up the integrals. */
export function numberAssembler(
  discretisation: Discretisation,
  integrals: readonly Integral[],
): () => number {
  const { cluster } = discretisation.surroundings;
  const parts = openIntegrals(discretisation, integrals, cluster).map((open) => {
    const values = discretisation.arena.float64(open.inputs.entityCount);
    const run = closeBatch(open, { scatters: [], values });
    return (): number => {
      run();
      const total = accurateSum(values);
      if (Number.isFinite(total)) return total;
      const [{ mesh, block, rows }] = open.group.sides;
      const cell = mesh.blocks[block].first + rows[Math.max(0, firstNotFinite(values))];
      throw notFiniteError(open, "this integrand", nearCell(mesh, cell));
    };
  });
  return () => {
    const total = Float64Array.of(accurateSum(parts.map((part) => part())));
    cluster?.sum(total);
    return total[0];
  };
}
