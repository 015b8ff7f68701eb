import type { SystemStructure } from "../../runtime/linalg/index.ts";
import { constrain, Entries } from "./matrices.ts";

/** A polynomial in barycentric coordinates: each term is a factor and the coordinates multiplied. */
type Polynomial = [number, number[]][];

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const range = (n: number) => Array.from({ length: n }, (_, i) => i);

function permutations(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) =>
    permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

/** ∫ f g over a simplex of volume 1 / d!, by ∫ λ^α = α! / (|α| + d)!. */
function integrate(f: Polynomial, g: Polynomial, dimension: number) {
  let sum = 0;
  for (const [a, left] of f) {
    for (const [b, right] of g) {
      const all = [...left, ...right];
      const powers = range(dimension + 1).map((i) => all.filter((j) => j === i).length);
      const numerator = powers.reduce((product, power) => product * factorial(power), 1);
      sum += (a * b * numerator) / factorial(all.length + dimension);
    }
  }
  return sum;
}

/** Each function with its node, as the vertices whose mean it is. */
function basis(dimension: number, degree: number): { node: number[]; shape: Polynomial }[] {
  const vertices = range(dimension + 1);
  if (degree === 1) return vertices.map((i) => ({ node: [i], shape: [[1, [i]]] }));
  return vertices.flatMap((i) =>
    range(i + 1).map((j) => {
      const shape: Polynomial = [[i === j ? 2 : 4, [i, j]]];
      if (i === j) shape.push([-1, [i]]);
      return { node: [i, j], shape };
    }),
  );
}

/** On the simplex that walks along the axes in turn, λ_k falls along step k and λ_(k+1) rises. */
function derivative(shape: Polynomial, step: number): Polynomial {
  return shape.flatMap(([factor, coordinates]) =>
    coordinates.map((k, place): Polynomial[number] => [
      factor * (Number(k === step + 1) - Number(k === step)),
      coordinates.toSpliced(place, 1),
    ]),
  );
}

/** Lagrange elements on the unit square or cube, each of its n^d boxes cut into d! simplices. */
export class Grid {
  readonly dimension: number;
  readonly n: number;

  constructor(dimension: number, n: number) {
    this.dimension = dimension;
    this.n = n;
  }

  size(degree: number) {
    return (degree * this.n + 1) ** this.dimension;
  }

  boundary(degree: number) {
    const side = degree * this.n + 1;
    const isOuter = (node: number, axis: number) =>
      (Math.floor(node / side ** axis) % side) % (side - 1) === 0;
    return range(this.size(degree)).filter((node) =>
      range(this.dimension).some((axis) => isOuter(node, axis)),
    );
  }

  /** Visits the cell entries of ∫ ∂v ∂u. Each side is a degree and, if differentiated, an axis. */
  form(
    test: [number, number?],
    trial: [number, number?],
    visit: (row: number, column: number, value: number) => void,
  ) {
    const { dimension, n } = this;
    for (const walk of permutations(range(dimension))) {
      const [rows, columns] = [test, trial].map(([degree, axis]) => {
        const side = degree * n + 1;
        const offset = (vertex: number) => walk.slice(0, vertex).reduce((s, a) => s + side ** a, 0);
        return basis(dimension, degree).map(({ node, shape }) => ({
          offset: node.reduce((sum, vertex) => sum + offset(vertex), 0),
          shape: axis === undefined ? shape : derivative(shape, walk.indexOf(axis)),
        }));
      });
      const order = Number(test[1] !== undefined) + Number(trial[1] !== undefined);
      const local = rows.map((v) => columns.map((u) => integrate(v.shape, u.shape, dimension)));
      for (let box = 0; box < n ** dimension; box++) {
        const [rowCorner, columnCorner] = [this.corner(box, test[0]), this.corner(box, trial[0])];
        for (const [i, v] of rows.entries()) {
          for (const [j, u] of columns.entries()) {
            const value = local[i][j] * n ** (order - dimension);
            if (value !== 0) visit(rowCorner + v.offset, columnCorner + u.offset, value);
          }
        }
      }
    }
  }

  private corner(box: number, degree: number) {
    const { n } = this;
    return range(this.dimension).reduce(
      (sum, axis) => sum + degree * (Math.floor(box / n ** axis) % n) * (degree * n + 1) ** axis,
      0,
    );
  }
}

export function poisson(grid: Grid, degree: number, fixed = grid.boundary(degree)) {
  const size = grid.size(degree);
  const stiffness = new Entries(size);
  for (const axis of range(grid.dimension)) {
    grid.form([degree, axis], [degree, axis], (i, j, value) => stiffness.add(i, j, value));
  }
  const hints = { symmetric: true, borderCount: 0 };
  const structure: SystemStructure = {
    constraints: constrain(size, fixed),
    hints,
    eliminations: [],
  };
  return { entries: stiffness, structure };
}

/** ν (∇u, ∇v) + α (u, v) − (p, div v) − (q, div u) with P2 and P1, no slip, and perhaps a mean. */
export function stokes(grid: Grid, { viscosity = 1, drag = 0, borderCount = 1 } = {}) {
  const { dimension } = grid;
  const firstPressure = dimension * grid.size(2);
  const size = firstPressure + grid.size(1) + borderCount;
  const entries = new Entries(size);
  const addToComponents = (factor: number) => (i: number, j: number, value: number) => {
    for (let c = 0; c < dimension; c++) {
      entries.add(i * dimension + c, j * dimension + c, factor * value);
    }
  };
  grid.form([2], [2], addToComponents(drag));
  for (const axis of range(dimension)) {
    grid.form([2, axis], [2, axis], addToComponents(viscosity));
    grid.form([1], [2, axis], (q, u, value) =>
      entries.addBoth(firstPressure + q, u * dimension + axis, -value),
    );
  }
  if (borderCount > 0) {
    grid.form([1], [1], (q, _, value) => entries.addBoth(firstPressure + q, size - 1, value));
  }
  const fixed = grid.boundary(2).flatMap((i) => range(dimension).map((c) => i * dimension + c));
  const fields = new Int32Array(size).fill(1, firstPressure);
  const parts = fields.map((field, i) => (field === 0 ? i % dimension : dimension));
  const hints = { symmetric: true, borderCount, fields, parts };
  const structure: SystemStructure = {
    constraints: constrain(size, fixed),
    hints,
    eliminations: [],
  };
  return { entries, structure, firstPressure };
}
