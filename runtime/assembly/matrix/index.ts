/**
 * Assembles a matrix straight into compressed rows. A row is its blocks' stretches side by side,
 * so the components of a vector field share one pattern and one table of places.
 */
import type { Integral } from "../../description.ts";
import type { SolveError } from "../../errors.ts";
import type { OutputBlock, Places, Scatter, Slot } from "../../kernel.ts";
import type { SparseMatrix } from "../../linalg/index.ts";
import type { DofMap } from "../../space/index.ts";
import { Arena } from "../../wasm/arena.ts";
import { closeBatch, type OpenBatch, openIntegrals } from "../batches.ts";
import type { Cluster } from "../cluster.ts";
import type { Discretisation } from "../discretisation.ts";
import { dofsOf } from "../gather.ts";
import { firstNotFinite } from "../not-finite.ts";
import { blame, nearDof, type Offsets, type Runnable } from "../vector.ts";
import { type BlockPattern, buildPattern, type Coupling } from "./pattern.ts";

export interface Numbering {
  readonly rows: Offsets;
  readonly columns: Offsets;
  /** Where each row of `rows` goes in the matrix, if not in its own place. */
  readonly rowOrder?: Int32Array;
}

/** One kernel block of one batch. */
interface Contribution {
  readonly open: OpenBatch;
  readonly block: OutputBlock;
  readonly trial: Slot;
  /** Equal for contributions that couple the same cells. */
  readonly key: string;
}

/** All that couples one part's test functions to one part's unknowns. */
interface Block {
  readonly firstRow: number;
  readonly firstColumn: number;
  readonly rowMap: DofMap;
  readonly columnMap: DofMap;
  readonly contributions: Contribution[];
}

/** What the blocks with one pattern have in common. */
interface SharedPattern {
  readonly of: Block;
  readonly keys: string;
  readonly couplings: readonly Coupling[];
  readonly places: ReadonlyMap<string, Places>;
}

function blocksOf(
  discretisation: Discretisation,
  batches: readonly OpenBatch[],
  numbering: Numbering,
): Block[] {
  const blocks = new Map<string, Block>();
  const partOf = ({ field, part }: Slot) => discretisation.field(field).space.parts[part];
  for (const [index, open] of batches.entries()) {
    for (const block of open.kernel.layout.blocks) {
      const { test, trial = test } = block;
      const name = `${test.field} ${test.part} ${trial.field} ${trial.part}`;
      const known = blocks.get(name) ?? {
        firstRow: (numbering.rows.starts.get(test.field) ?? 0) + partOf(test).offset,
        firstColumn: (numbering.columns.starts.get(trial.field) ?? 0) + partOf(trial).offset,
        rowMap: partOf(test).dofMap,
        columnMap: partOf(trial).dofMap,
        contributions: [],
      };
      const key = `${index} ${test.side} ${test.reach} ${trial.side} ${trial.reach}`;
      known.contributions.push({ open, block, trial, key });
      blocks.set(name, known);
    }
  }
  return [...blocks.values()].sort((a, b) => a.firstColumn - b.firstColumn);
}

function patternOf(block: Block, shared: SharedPattern[]): SharedPattern {
  const { rowMap, columnMap, contributions } = block;
  const keys = contributions
    .map(({ key }) => key)
    .sort()
    .join();
  const known = shared.find(
    ({ of, keys: other }) => of.rowMap === rowMap && of.columnMap === columnMap && other === keys,
  );
  if (known !== undefined) return known;
  const couplings = contributions.map(({ open, block: output, trial }) => {
    const { test, rows, columns } = output;
    const { entityCount } = open.inputs;
    const places = open.arena.places(output, entityCount * rows * columns);
    return {
      entityCount,
      test: dofsOf(open, test, rows),
      trial: dofsOf(open, trial, columns),
      rows,
      columns,
      places,
    };
  });
  const places = new Map(contributions.map(({ key }, index) => [key, couplings[index].places]));
  const pattern = { of: block, keys, couplings, places };
  shared.push(pattern);
  return pattern;
}

function rowStartsOf(
  blocks: readonly Block[],
  patterns: readonly BlockPattern[],
  { rows, rowOrder }: Numbering,
): Int32Array {
  const starts = new Int32Array(rows.size + 1);
  for (const [index, { firstRow, rowMap }] of blocks.entries()) {
    const own = patterns[index].rowStarts;
    for (let dof = 0; dof < rowMap.size; dof++) {
      starts[1 + (rowOrder?.[firstRow + dof] ?? firstRow + dof)] += own[dof + 1] - own[dof];
    }
  }
  for (let row = 0; row < rows.size; row++) starts[row + 1] += starts[row];
  return starts;
}

/** Copies a block's columns to where `ends` says each row has got to, and notes those places. */
function appendBlock(
  { firstRow, firstColumn }: Block,
  pattern: BlockPattern,
  into: { ends: Int32Array; columns: Int32Array; rowOrder: Int32Array | undefined },
  starts: Int32Array,
): void {
  const { ends, columns, rowOrder } = into;
  const { rowStarts, columns: own } = pattern;
  for (let dof = 0; dof < starts.length; dof++) {
    const row = rowOrder === undefined ? firstRow + dof : rowOrder[firstRow + dof];
    let end = ends[row];
    starts[dof] = end;
    for (let index = rowStarts[dof]; index < rowStarts[dof + 1]; index++)
      columns[end++] = firstColumn + own[index];
    ends[row] = end;
  }
}

function buildPatterns(patterns: readonly SharedPattern[], arena: Arena): BlockPattern[] {
  const built = new Map<SharedPattern, BlockPattern>();
  return patterns.map((shared) => {
    const size = { rowCount: shared.of.rowMap.size, columnCount: shared.of.columnMap.size };
    const pattern = built.get(shared) ?? buildPattern(shared.couplings, size, arena);
    built.set(shared, pattern);
    return pattern;
  });
}

/** The whole pattern. Fills `starts` with where each block's stretch of each of its rows begins. */
function joinBlocks(
  blocks: readonly Block[],
  patterns: readonly BlockPattern[],
  numbering: Numbering,
  starts: readonly Int32Array[],
): BlockPattern {
  const rowStarts = rowStartsOf(blocks, patterns, numbering);
  const columns = new Int32Array(rowStarts[numbering.rows.size]);
  const into = { ends: rowStarts.slice(), columns, rowOrder: numbering.rowOrder };
  for (const [index, block] of blocks.entries())
    appendBlock(block, patterns[index], into, starts[index]);
  return { rowStarts, columns };
}

/** Roughly how many entries the matrix will have, known before any work is done on it. */
export function estimateEntries(
  { mesh, surroundings }: Discretisation,
  integrals: readonly Integral[],
): number {
  const everywhere = integrals.filter(
    ({ domain }) => domain.kind !== "boundary" && domain.facets === undefined,
  );
  const sizes = everywhere.map(({ name }) => {
    const [{ layout }] = surroundings.model.kernels[name];
    return layout.blocks.reduce((size, { rows, columns }) => size + rows * columns, 0);
  });
  return mesh.cellCount * Math.max(0, ...sizes);
}

export class MatrixAssembler {
  readonly matrix: SparseMatrix;
  private readonly batches: readonly Runnable[];
  private readonly where: (entry: number) => string;

  /** With a cluster, the matrix is this process's part of the sum. */
  constructor(
    discretisation: Discretisation,
    integrals: readonly Integral[],
    numbering: Numbering,
    cluster?: Cluster,
  ) {
    const { arena } = discretisation;
    const opened = openIntegrals(discretisation, integrals, cluster);
    const blocks = blocksOf(discretisation, opened, numbering);
    const shared: SharedPattern[] = [];
    const patterns = blocks.map((block) => patternOf(block, shared));
    const starts = blocks.map(({ rowMap }) => arena.int32(rowMap.size));
    // The values then take over the memory that this needed.
    const { rowStarts, columns } = new Arena(arena.heap).withScratch((scratch) =>
      joinBlocks(blocks, buildPatterns(patterns, scratch), numbering, starts),
    );
    // Filling touches every page now, so that the first assembly is as quick as the rest.
    const values = arena.float64(columns.length).fill(0);
    const scatters = new Map(opened.map((open) => [open, new Map<OutputBlock, Scatter>()]));
    for (const [index, whole] of blocks.entries()) {
      for (const { open, block, key } of whole.contributions) {
        const rows = dofsOf(open, block.test, block.rows);
        const places = patterns[index].places.get(key);
        scatters.get(open)?.set(block, { ...rows, target: values, starts: starts[index], places });
      }
    }
    const [rowCount, columnCount] = [numbering.rows.size, numbering.columns.size];
    this.matrix = { rowCount, columnCount, rowStarts, columns, values };
    this.where = (entry) => nearDof(discretisation, numbering.columns, this.matrix.columns[entry]);
    this.batches = opened.map((open) => {
      const own = open.kernel.layout.blocks.flatMap(
        (block) => scatters.get(open)?.get(block) ?? [],
      );
      return { open, run: closeBatch(open, { scatters: own }) };
    });
  }

  assemble(): SparseMatrix {
    this.matrix.values.fill(0);
    for (const { run } of this.batches) run();
    return this.matrix;
  }

  /** Why the latest matrix is not finite, if it is not. */
  fault(): SolveError | undefined {
    const { values } = this.matrix;
    if (firstNotFinite(values) < 0) return undefined;
    return blame(this.batches, values, "the derivative of this term", this.where);
  }
}
