/* What a mesh file holds, before it is known which of its elements are the cells. */
import { type CellShape, referenceCell } from "../../element/cell.ts";
import type { Place } from "../../errors.ts";
import { IntList } from "../../mesh/int-list.ts";
import type { ElementKind } from "./element-kind.ts";

/** A set of elements of one dimension that the file names or numbers. */
export interface Group {
  readonly dimension: number;
  readonly names: readonly string[];
  /** Its elements are those that carry one of these labels. */
  readonly labels: readonly number[];
}

/** The elements of one shape and degree. */
export interface ElementList {
  readonly shape: CellShape;
  readonly degree: number;
  readonly dimension: number;
  /** `[element][node]`, in our order. */
  readonly nodes: IntList;
  /** `[element]`: small numbers by which groups choose their elements. */
  readonly labels: IntList;
  /** `[element]`: whatever lets the reader find the element again. */
  readonly origins: IntList;
}

/** Names an element, given its origin, as the user would look for it in the file. */
export type Describe = (origin: number) => { name: string; place: Place };

export class Contents {
  /** `[node][3]`; the first `nodeCount` are in use. */
  points: Float64Array = new Float64Array(0);
  nodeCount = 0;
  readonly lists: ElementList[] = [];
  private latest: { kind: ElementKind; list: ElementList } | undefined;

  /** Adds `count` nodes at the origin, and returns the number of the first. */
  addNodes(count: number): number {
    const first = this.nodeCount;
    this.nodeCount += count;
    if (3 * this.nodeCount > this.points.length) {
      const larger = new Float64Array(3 * Math.max(this.nodeCount, 2 * first));
      larger.set(this.points);
      this.points = larger;
    }
    return first;
  }

  /** `listed` starts with the element's nodes in the file's order. */
  addElement(kind: ElementKind, listed: Int32Array, label: number, origin: number): void {
    if (this.latest?.kind !== kind) this.latest = { kind, list: this.listFor(kind) };
    const { nodes, labels, origins } = this.latest.list;
    const { order } = kind;
    for (let k = 0; k < order.length; k++) {
      nodes.push(order[k] >= 0 ? listed[order[k]] : this.makeNode(kind, k, listed));
    }
    labels.push(label);
    origins.push(origin);
  }

  /** -1 if there are no elements. */
  highestDimension(): number {
    return Math.max(-1, ...this.lists.map(({ dimension }) => dimension));
  }

  private makeNode(kind: ElementKind, local: number, listed: Int32Array): number {
    const made = this.addNodes(1);
    for (let axis = 0; axis < 3; axis++) {
      // Summing differences keeps a flat mesh exactly flat.
      const origin = this.points[3 * listed[0] + axis];
      let offset = 0;
      for (const { node, weight } of kind.recipes[local]) {
        offset += weight * (this.points[3 * listed[node] + axis] - origin);
      }
      this.points[3 * made + axis] = origin + offset;
    }
    return made;
  }

  private listFor({ shape, degree }: ElementKind): ElementList {
    const known = this.lists.find((list) => list.shape === shape && list.degree === degree);
    if (known !== undefined) return known;
    const { dimension } = referenceCell(shape);
    const [nodes, labels, origins] = [new IntList(), new IntList(), new IntList()];
    const list = { shape, degree, dimension, nodes, labels, origins };
    this.lists.push(list);
    return list;
  }
}
