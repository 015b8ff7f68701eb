/** An element vector or matrix, as dense blocks that are named by their functions. */
import { type Functions, functionsKey } from "./entity.ts";

export interface Block {
  /** Absent for a number or a sampled formula, which is one column of values. */
  readonly test?: Functions;
  readonly trial?: Functions;
  readonly rows: number;
  readonly columns: number;
  /** `[row][column]` */
  readonly values: Float64Array;
  /** The interpreter's measure of what its entries were made from; round-off is relative to it. */
  size: number;
}

export type BlockShape = Omit<Block, "values" | "size">;

function blockKey({ test, trial }: Pick<Block, "test" | "trial">): string {
  return `${test && functionsKey(test)}, ${trial && functionsKey(trial)}`;
}

export class Blocks {
  private readonly byKey = new Map<string, Block>();

  get all(): Block[] {
    return [...this.byKey.values()];
  }

  get isFinite(): boolean {
    return this.all.every(
      ({ values, size }) => Number.isFinite(size) && values.every(Number.isFinite),
    );
  }

  /** The block, which starts as zero. */
  at(shape: BlockShape): Block {
    const key = blockKey(shape);
    const block = this.byKey.get(key) ?? {
      ...shape,
      values: new Float64Array(shape.rows * shape.columns),
      size: 0,
    };
    this.byKey.set(key, block);
    return block;
  }

  add(shape: BlockShape, values: ArrayLike<number>, factor = 1): void {
    const block = this.at(shape);
    for (let index = 0; index < values.length; index++)
      block.values[index] += factor * values[index];
  }
}
