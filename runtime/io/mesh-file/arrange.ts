/* Chooses the order of the cells. */
import { cornerCount } from "../../mesh/blocks.ts";
import { curveOrder } from "../../mesh/geometry/curve-order.ts";
import { sequence } from "../../mesh/int-list.ts";
import type { ElementList } from "./contents.ts";

export interface Arrangement {
  /** `[cell]`: its element in the list. */
  readonly elements: Int32Array;
  /** `[element]`: its cell. */
  readonly cells: Int32Array;
}

/** With fewer cells than this, sorting them costs more than it saves. */
const FITS_IN_CACHE = 2000;

/**
 * Sorts the elements along a space-filling curve, so that neighbours are near in memory. With
 * `merge`, an element that is listed again, once for each group that it is in, makes one cell.
 */
export function arrange(list: ElementList, coordinates: Float64Array, merge: boolean): Arrangement {
  const count = list.labels.length;
  const order =
    count < FITS_IN_CACHE
      ? sequence(count)
      : curveOrder(cornerSums(list, coordinates), list.dimension);
  const cells = new Int32Array(order.length);
  const firsts = merge ? firstListings(list) : undefined;
  const elements = firsts ? order.filter((element) => firsts[element] === element) : order;
  for (let cell = 0; cell < elements.length; cell++) cells[elements[cell]] = cell;
  return { elements, cells: firsts ? firsts.map((first) => cells[first]) : cells };
}

/** `[element][axis]`: proportional to the elements' centres. */
function cornerSums(
  { shape, dimension, nodes, labels }: ElementList,
  coordinates: Float64Array,
): Float64Array {
  const corners = cornerCount(shape);
  const size = nodes.length / labels.length;
  const sums = new Float64Array(labels.length * dimension);
  for (let element = 0; element < labels.length; element++) {
    for (let k = 0; k < corners; k++) {
      const start = nodes.values[element * size + k] * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        sums[element * dimension + axis] += coordinates[start + axis];
      }
    }
  }
  return sums;
}

/** `[element]`: the first element with the same corners, found in a hash table. */
function firstListings({ shape, nodes, labels }: ElementList): Int32Array {
  const corners = cornerCount(shape);
  const size = nodes.length / labels.length;
  const { values } = nodes;

  function cornersWithin(a: number, b: number): boolean {
    for (let k = a * size; k < a * size + corners; k++) {
      let other = 0;
      while (other < corners && values[b * size + other] !== values[k]) other++;
      if (other === corners) return false;
    }
    return true;
  }

  const shift = Math.clz32(labels.length) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  const firsts = new Int32Array(labels.length);
  for (let element = 0; element < firsts.length; element++) {
    let hash = 0;
    for (let k = element * size; k < element * size + corners; k++) {
      const mixed = Math.imul(values[k], 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
    let slot = hash >>> shift;
    for (; slots[slot] >= 0; slot = (slot + 1) % slots.length) {
      if (cornersWithin(slots[slot], element) && cornersWithin(element, slots[slot])) break;
    }
    if (slots[slot] < 0) slots[slot] = element;
    firsts[element] = slots[slot];
  }
  return firsts;
}
