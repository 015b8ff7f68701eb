import { addMultiple, dot, norm, randomVector, scale } from "../vector.ts";
import { type Eigenpair, symmetricEigenpairs } from "./dense.ts";
import type { ShiftInvert } from "./operator.ts";

/** A vector adds nothing new if orthogonalisation leaves less than this share of it. */
const DEPENDENT = 1e-11;
/** Directions shorter than this share of the longest, in the squared metric, count as null in it. */
const NULL_IN_METRIC = 1e-10;

/** The operator's metric has both signs. */
export class IndefiniteMetric extends Error {}

export interface RitzVector {
  readonly vector: Float64Array;
  readonly image: Float64Array;
  readonly residual: Float64Array;
  /** The residual's length in the metric, which bounds the error of the Ritz value. */
  readonly error: number;
}

/**
 * A search space with the operator's images of its basis. The basis is orthonormal in the plain dot
 * product: in a singular metric, null components would grow unseen until they swamped the rest.
 */
export class Subspace {
  readonly basis: Float64Array[] = [];
  readonly images: Float64Array[] = [];
  private readonly operator: ShiftInvert;
  /** Lower triangles, by rows: the inner products of the basis with itself, and with the images. */
  private readonly gram: number[][] = [];
  private readonly projection: number[][] = [];

  constructor(operator: ShiftInvert) {
    this.operator = operator;
  }

  /** Adds a random vector from the operator's range. */
  seed(index: number): boolean {
    return this.add(this.operator.apply(randomVector(this.operator.size, index)));
  }

  /** Returns whether the direction was new. Its image is computed unless it is given. */
  add(direction: Float64Array, knownImage?: Float64Array): boolean {
    const vector = direction.slice();
    const image = knownImage?.slice();
    const original = norm(vector);
    let length = original;
    for (let before = Infinity; length < before / 2 && length > DEPENDENT * original; ) {
      for (const [index, member] of this.basis.entries()) {
        const overlap = dot(member, vector);
        addMultiple(-overlap, member, vector);
        if (image) addMultiple(-overlap, this.images[index], image);
      }
      before = length;
      length = norm(vector);
    }
    if (!(length > DEPENDENT * original)) return false;
    scale(vector, 1 / length);
    if (image) scale(image, 1 / length);
    this.basis.push(vector);
    this.images.push(image ?? this.operator.apply(vector));
    const lowered = this.operator.lower(vector);
    this.gram.push(this.basis.map((member) => dot(member, lowered)));
    this.projection.push(this.images.map((member) => dot(member, lowered)));
    return true;
  }

  /** The Ritz values in descending order, each with its coordinates in the basis. */
  ritzPairs(): Eigenpair[] {
    const lengths = symmetricEigenpairs(filled(this.gram));
    if (lengths.length === 0) return [];
    const floor = NULL_IN_METRIC * Math.max(lengths[0].value, 1e-3);
    if (lengths[lengths.length - 1].value < -floor) throw new IndefiniteMetric();
    const axes = lengths
      .filter(({ value }) => value > floor)
      .map(({ value, vector }) => vector.map((entry) => entry / Math.sqrt(value)));
    const projection = filled(this.projection);
    const projected = axes.map((axis) => {
      const image = combine(projection, axis);
      return Float64Array.from(axes, (other) => dot(other, image));
    });
    return symmetricEigenpairs(projected).map(({ value, vector }) => ({
      value,
      vector: combine(axes, vector),
    }));
  }

  expand(pair: Eigenpair): RitzVector {
    const vector = combine(this.basis, pair.vector);
    const image = combine(this.images, pair.vector);
    const residual = image.slice();
    addMultiple(-pair.value, vector, residual);
    const error = Math.sqrt(Math.abs(dot(residual, this.operator.lower(residual))));
    return { vector, image, residual, error };
  }
}

function filled(triangle: readonly number[][]): Float64Array[] {
  return triangle.map((row, i) =>
    Float64Array.from(triangle, (other, j) => (j <= i ? row[j] : other[i])),
  );
}

function combine(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [index, vector] of vectors.entries()) addMultiple(weights[index], vector, sum);
  return sum;
}
