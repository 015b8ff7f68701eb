/** GMRES's problem min ‖β e₁ − H y‖, kept triangular by Givens rotations as H gains columns. */
export class LeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: (readonly [number, number])[] = [];
  private readonly rightSide: number[];

  constructor(norm: number) {
    this.rightSide = [norm];
  }

  get residualNorm(): number {
    return Math.abs(this.rightSide[this.columns.length]);
  }

  /** Refuses a column that would make the problem singular. */
  append(column: number[], below: number): boolean {
    for (const [row, [cosine, sine]] of this.rotations.entries()) {
      const upper = cosine * column[row] + sine * column[row + 1];
      column[row + 1] = cosine * column[row + 1] - sine * column[row];
      column[row] = upper;
    }
    const last = this.columns.length;
    const length = Math.hypot(column[last], below);
    if (!(length > 0 && Number.isFinite(length))) return false;
    const [cosine, sine] = [column[last] / length, below / length];
    column[last] = length;
    this.columns.push(column);
    this.rotations.push([cosine, sine]);
    this.rightSide.push(-sine * this.rightSide[last]);
    this.rightSide[last] *= cosine;
    return true;
  }

  solve(): number[] {
    const weights = this.rightSide.slice(0, -1);
    for (let column = weights.length - 1; column >= 0; column--) {
      weights[column] /= this.columns[column][column];
      for (let row = 0; row < column; row++) {
        weights[row] -= this.columns[column][row] * weights[column];
      }
    }
    return weights;
  }
}
