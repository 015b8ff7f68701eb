/** Tags up to this many times the number of nodes go in a table, and the rest in a map. */
const SPARSEST_TABLE = 8;

/** The node that each tag in the file stands for. Tags may have gaps, and come in any order. */
export class NodeTags {
  /** One more than the node, so that 0 is none. */
  private table: Int32Array = new Int32Array(0);
  /** Tags beyond the table, in several maps since engines limit the size of one. */
  private readonly sparse: Map<number, number>[] = [];

  /** Prepares for this many nodes in all. Only the first call has an effect. */
  expect(count: number): void {
    if (this.table.length === 0) this.table = new Int32Array(SPARSEST_TABLE * count + 1);
  }

  /** -1 for a tag that no node has. */
  nodeOf(tag: number): number {
    if (tag >= 0 && tag < this.table.length) return this.table[tag] - 1;
    return this.sparse[mapFor(tag)]?.get(tag) ?? -1;
  }

  set(tag: number, node: number): void {
    if (tag >= 0 && tag < this.table.length) {
      this.table[tag] = node + 1;
      return;
    }
    this.sparse[mapFor(tag)] ??= new Map();
    this.sparse[mapFor(tag)].set(tag, node);
  }
}

function mapFor(tag: number): number {
  return Math.imul(tag, 0x9e3779b1) >>> 26;
}
