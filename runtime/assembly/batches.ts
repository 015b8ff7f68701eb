/** Makes an integral ready to run: one batch for each group of its entities. */
import type { Integral } from "../description.ts";
import { placed } from "../errors.ts";
import type { Batch, Kernel } from "../kernel.ts";
import type { Mask } from "../mesh/index.ts";
import type { Cluster } from "./cluster.ts";
import type { Discretisation } from "./discretisation.ts";
import { bindKernel } from "./driver/index.ts";
import { groupEntities } from "./entities/groups.ts";
import { type EntityList, entitiesOf, entityCount, FacetList } from "./entities/list.ts";
import { coarseningsOf, cutAtSegments } from "./entities/segments.ts";
import { type GroupContext, gatherFor } from "./gather.ts";
import { keptOutput } from "./kept.ts";
import type { KernelArena } from "./kernel-arena.ts";
import { fillTables } from "./tables.ts";

/** A batch that still lacks the place for its results. */
export interface OpenBatch extends GroupContext {
  readonly integral: Integral;
  readonly kernel: Kernel;
  readonly inputs: Omit<Batch, "scatters" | "values">;
}

export function openBatches(
  discretisation: Discretisation,
  integral: Integral,
  list: EntityList,
  arena: KernelArena,
): OpenBatch[] {
  const variants = discretisation.surroundings.model.kernels[integral.name];
  const { uses = [] } = integral;
  const kept = new Map(uses.map((used) => [used.name, keptOutput(discretisation, used)]));
  return groupEntities(discretisation, list, integral.sides).map((group) => {
    const kernel = variants.find(({ layout }) =>
      layout.sides.every((shape, side) => shape === group.sides[side].shape),
    );
    if (kernel === undefined) throw new Error(`${integral.name} has no kernel for these cells`);
    const { layout } = kernel;
    const context = { discretisation, arena, list, group, kept };
    const tables = arena.float64(layout.tables.size);
    fillTables(layout, group, tables);
    const gathers = layout.inputs.map((input) => gatherFor(context, input));
    const numbers = arena.float64(layout.numbers.length);
    return {
      ...context,
      integral,
      kernel,
      inputs: { entityCount: group.entities.length, numbers, tables, gathers },
    };
  });
}

const EMPTY_DOMAINS = {
  cells: "no cell lies in all the regions of its measure and its fields",
  boundary: "no boundary facet lies in its regions; facets inside the mesh need `dS`",
  interior:
    "no interior facet lies in its regions; the boundary needs `ds`, two regions `dS(interface(a, b))`",
  cellBoundaries: "no facet lies in all the regions of its measure and its fields",
  facets: "no facet lies in all the regions of its measure and its fields",
};

export function warnIfEmpty(
  discretisation: Discretisation,
  { domain, place }: Integral,
  count: number,
): void {
  const { regions, surroundings } = discretisation;
  // A region that is empty itself has had its own warning.
  const explained = [domain.cells, domain.facets].some(
    (one) => one?.place && !regions.of(one).includes(1),
  );
  if (count === 0 && !explained)
    surroundings.warn(`this covers nothing: ${EMPTY_DOMAINS[domain.kind]}`, place);
}

/** The entities whose '+' cell is in the mask. */
function shareOf(list: EntityList, own: Mask): EntityList {
  if (!(list instanceof FacetList)) return list.filter((cell) => own[cell] === 1);
  const share = new FacetList();
  for (let index = 0; index < list.count; index++) {
    if (own[list.cells[2 * index]] === 1) share.add(list.at(index));
  }
  return share;
}

/** The batches of whole domains, or of this process's share. They last as long as the mesh. */
export function openIntegrals(
  discretisation: Discretisation,
  integrals: readonly Integral[],
  cluster?: Cluster,
): OpenBatch[] {
  return integrals.flatMap((integral) => {
    try {
      const all = entitiesOf(discretisation, integral.domain);
      warnIfEmpty(discretisation, integral, entityCount(all));
      const whole = cluster ? shareOf(all, cluster.ownCells(discretisation.mesh)) : all;
      const coarsenings = coarseningsOf(discretisation, integral.sides);
      const cut = whole instanceof FacetList && coarsenings.length > 0;
      const list = cut ? cutAtSegments(discretisation.mesh, whole, coarsenings) : whole;
      return openBatches(discretisation, integral, list, discretisation.arena);
    } catch (error) {
      throw placed(error, integral.place);
    }
  });
}

/** Gives a function that runs the batch with the numbers' present values. */
export function closeBatch(
  open: OpenBatch,
  results: Pick<Batch, "scatters" | "values">,
): () => void {
  const { surroundings } = open.discretisation;
  const { kernel, inputs } = open;
  const bound = open.arena.hold(bindKernel(kernel, { ...inputs, ...results }, surroundings));
  const names = kernel.layout.numbers;
  return () => {
    for (const output of open.kept.values()) output.refresh();
    for (let index = 0; index < names.length; index++) {
      inputs.numbers[index] = surroundings.numbers[names[index]] ?? Number.NaN;
    }
    bound.run();
  };
}
