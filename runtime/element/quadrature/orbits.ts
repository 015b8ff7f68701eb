import type { QuadratureRule } from "../element.ts";

/** A rule on a simplex, with one point for each orbit of its symmetries. */
export interface PublishedRule {
  /** Permutations of the coordinates (x, y, …, 1 − x − y − …) as words of digits, or "all". */
  readonly symmetries: string;
  /** One orbit a line: the weight of each of its points, then x, y, … of one of them. */
  readonly orbits: string;
}

/** By degree. */
export type PublishedRules = Readonly<Record<number, PublishedRule | undefined>>;

/** Images closer than this are one point on a mirror or axis, apart only by rounding. */
const SAME_POINT = 1e-12;

function permutations(count: number): number[][] {
  if (count === 0) return [[]];
  return permutations(count - 1).flatMap((shorter) =>
    Array.from({ length: count }, (_, place) => shorter.toSpliced(count - 1 - place, 0, count - 1)),
  );
}

function orbit(point: readonly number[], symmetries: readonly number[][]): number[][] {
  const coordinates = [...point, point.reduce((rest, value) => rest - value, 1)];
  const images: number[][] = [];
  for (const symmetry of symmetries) {
    const image = point.map((_, axis) => coordinates[symmetry[axis]]);
    const known = images.some((other) =>
      other.every((value, axis) => Math.abs(value - image[axis]) < SAME_POINT),
    );
    if (!known) images.push(image);
  }
  return images;
}

export function expandOrbits(rule: PublishedRule, dimension: number): QuadratureRule {
  const symmetries =
    rule.symmetries === "all"
      ? permutations(dimension + 1)
      : rule.symmetries.split(" ").map((word) => [...word].map(Number));
  const points: number[] = [];
  const weights: number[] = [];
  for (const line of rule.orbits.trim().split("\n")) {
    const [weight, ...point] = line.trim().split(" ").map(Number);
    for (const image of orbit(point, symmetries)) {
      points.push(...image);
      weights.push(weight);
    }
  }
  return {
    pointCount: weights.length,
    points: Float64Array.from(points),
    weights: Float64Array.from(weights),
  };
}
