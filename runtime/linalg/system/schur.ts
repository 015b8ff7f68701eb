import { drainRow, PatternBuilder } from "../builder.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { SmallLu } from "../small-lu.ts";
import { addProduct, numberedPositions, withValues } from "../sparse.ts";
import { gather, scatter } from "../vector.ts";
import { type Blocks, coupledSets, groupByCell, readBlock } from "./blocks.ts";

/**
 * Eliminates cellwise blocks of unknowns, I, that do not couple to each other, and leaves
 * S = A_KK − A_KI A_II⁻¹ A_IK among the kept ones, K. Each cell's A_II⁻¹ A_IK is a dense rectangle.
 * S is summed row by row in a dense accumulator, so no table of places is stored.
 */
export class SchurComplement {
  /** Ascending. */
  readonly kept: Int32Array;
  /** S, whose values `update` writes. */
  readonly complement: SparseMatrix;
  private readonly owners: Int32Array;
  private readonly blocks: Blocks;
  /** For each unknown, its index among the kept ones, or -1. */
  private readonly keptIndex: Int32Array;
  /** For each block, the kept unknowns that its rows hold. */
  private readonly reach: SparsePattern;
  /** `[block][column][row]`: A_II⁻¹ A_IK in the columns of `reach`, and then A_II⁻¹. */
  private readonly panels: Float64Array;
  private readonly panelStarts: Int32Array;
  private matrix: SparseMatrix;

  /** `owners` holds the cell of each unknown to eliminate, and -1 for the others. */
  constructor(pattern: SparsePattern, owners: Int32Array) {
    let keptCount = 0;
    this.owners = owners;
    this.matrix = withValues(pattern, new Float64Array(0));
    this.blocks = groupByCell(coupledSets(pattern, owners));
    this.keptIndex = owners.map((cell) => (cell < 0 ? keptCount++ : -1));
    this.kept = numberedPositions(this.keptIndex);
    this.reach = this.findReach();
    this.panelStarts = new Int32Array(this.blocks.count + 1);
    for (let block = 0; block < this.blocks.count; block++) {
      const size = this.sizeOf(block);
      this.panelStarts[block + 1] = this.inverseStart(block) + size * size;
    }
    this.panels = new Float64Array(this.panelStarts[this.blocks.count]);
    const reduced = this.findPattern();
    this.complement = withValues(reduced, new Float64Array(reduced.columns.length));
  }

  /** Computes S. If a block has a pivot below `smallestPivot`, stops and returns its cell. */
  update(values: Float64Array, smallestPivot: number): number | undefined {
    const { blocks, complement } = this;
    this.matrix = withValues(this.matrix, values);
    const lu = new SmallLu(blocks.largest);
    const columnInPanel = new Int32Array(this.kept.length);
    this.panels.fill(0);
    for (let block = 0; block < blocks.count; block++) {
      const size = readBlock(this.matrix, blocks, block, lu.entries);
      if (lu.factor(size, smallestPivot) < size) {
        return this.owners[blocks.unknowns[blocks.starts[block]]];
      }
      this.readPanel(block, columnInPanel);
      const end = this.panelStarts[block + 1];
      for (let at = this.panelStarts[block]; at < end; at += size) lu.solve(this.panels, at);
    }
    const accumulator = new Float64Array(this.kept.length);
    for (let row = 0; row < this.kept.length; row++) {
      this.accumulateRow(this.kept[row], accumulator);
      drainRow(complement, row, accumulator, complement.values);
    }
    return undefined;
  }

  /** A_II⁻¹ b_I, with zeros at the kept unknowns. */
  solveBlocks(rightSide: Float64Array): Float64Array {
    const { starts, unknowns, count } = this.blocks;
    const solution = new Float64Array(rightSide.length);
    for (let block = 0; block < count; block++) {
      let at = this.inverseStart(block);
      for (let column = starts[block]; column < starts[block + 1]; column++) {
        const value = rightSide[unknowns[column]];
        for (let row = starts[block]; row < starts[block + 1]; row++) {
          solution[unknowns[row]] += this.panels[at++] * value;
        }
      }
    }
    return solution;
  }

  /** b_K − A_KI z, for z from `solveBlocks`. */
  reduce(rightSide: Float64Array, blockSolution: Float64Array): Float64Array {
    const remainder = rightSide.slice();
    addProduct(this.matrix, -1, blockSolution, remainder);
    return gather(remainder, this.kept);
  }

  /** Completes z from `solveBlocks`, in place, to the solution whose kept part is given. */
  expand(keptSolution: Float64Array, solution: Float64Array): Float64Array {
    const { starts, unknowns, count } = this.blocks;
    const { rowStarts, columns } = this.reach;
    scatter(keptSolution, this.kept, solution);
    for (let block = 0; block < count; block++) {
      let at = this.panelStarts[block];
      for (let column = rowStarts[block]; column < rowStarts[block + 1]; column++) {
        const value = keptSolution[columns[column]];
        for (let row = starts[block]; row < starts[block + 1]; row++) {
          solution[unknowns[row]] -= this.panels[at++] * value;
        }
      }
    }
    return solution;
  }

  private sizeOf(block: number): number {
    return this.blocks.starts[block + 1] - this.blocks.starts[block];
  }

  private inverseStart(block: number): number {
    const width = this.reach.rowStarts[block + 1] - this.reach.rowStarts[block];
    return this.panelStarts[block] + width * this.sizeOf(block);
  }

  private findReach(): SparsePattern {
    const { rowStarts, columns } = this.matrix;
    const { starts, unknowns, count } = this.blocks;
    const builder = new PatternBuilder(count, this.kept.length, unknowns.length);
    for (let block = 0; block < count; block++) {
      for (let member = starts[block]; member < starts[block + 1]; member++) {
        const row = unknowns[member];
        for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
          const column = this.keptIndex[columns[entry]];
          if (column >= 0) builder.add(column);
        }
      }
      builder.endRow();
    }
    return builder.finish();
  }

  private findPattern(): SparsePattern {
    const { rowStarts, columns } = this.matrix;
    const { kept, reach } = this;
    const builder = new PatternBuilder(kept.length, kept.length, columns.length);
    const lastRowOf = new Int32Array(this.blocks.count).fill(-1);
    for (const row of kept) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const block = this.blocks.blockOf[columns[entry]];
        if (block < 0) {
          builder.add(this.keptIndex[columns[entry]]);
        } else if (lastRowOf[block] !== row) {
          lastRowOf[block] = row;
          for (let at = reach.rowStarts[block]; at < reach.rowStarts[block + 1]; at++) {
            builder.add(reach.columns[at]);
          }
        }
      }
      builder.endRow();
    }
    return builder.finish();
  }

  /** Writes the right sides of a block's panel: A_IK and the identity. */
  private readPanel(block: number, columnInPanel: Int32Array): void {
    const { rowStarts, columns, values } = this.matrix;
    const { reach, panels, keptIndex } = this;
    const size = this.sizeOf(block);
    for (let at = reach.rowStarts[block]; at < reach.rowStarts[block + 1]; at++) {
      columnInPanel[reach.columns[at]] = at - reach.rowStarts[block];
    }
    for (let place = 0; place < size; place++) {
      const row = this.blocks.unknowns[this.blocks.starts[block] + place];
      const first = this.panelStarts[block] + place;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const column = keptIndex[columns[entry]];
        if (column >= 0) panels[first + columnInPanel[column] * size] = values[entry];
      }
      panels[this.inverseStart(block) + place * size + place] = 1;
    }
  }

  private accumulateRow(row: number, accumulator: Float64Array): void {
    const { rowStarts, columns, values } = this.matrix;
    const { blockOf, placeOf } = this.blocks;
    const end = rowStarts[row + 1];
    let entry = rowStarts[row];
    while (entry < end) {
      const column = columns[entry];
      const block = blockOf[column];
      let run = 1;
      if (block < 0) {
        accumulator[this.keptIndex[column]] += values[entry];
      } else {
        for (; entry + run < end; run++) {
          const next = columns[entry + run];
          if (blockOf[next] !== block || placeOf[next] !== placeOf[column] + run) break;
        }
        this.subtractRun(block, placeOf[column], entry, run, accumulator);
      }
      entry += run;
    }
  }

  /** Subtracts `run` entries of a row of A_KI, which lie side by side in a block, times its panel. */
  private subtractRun(
    block: number,
    place: number,
    entry: number,
    run: number,
    accumulator: Float64Array,
  ): void {
    const { panels } = this;
    const { values } = this.matrix;
    const { rowStarts, columns } = this.reach;
    const size = this.sizeOf(block);
    let at = this.panelStarts[block] + place;
    for (let column = rowStarts[block]; column < rowStarts[block + 1]; column++, at += size) {
      let sum = 0;
      for (let i = 0; i < run; i++) sum += values[entry + i] * panels[at + i];
      accumulator[columns[column]] -= sum;
    }
  }
}
