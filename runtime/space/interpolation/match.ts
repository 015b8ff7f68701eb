import type { EntityDofs } from "../../element/element.ts";
import type { Basis } from "../basis.ts";
import { applyFunctionals, type Member, type Stage } from "./stage.ts";

/** What is known of each dof while a function is interpolated. */
export const UNSET = 0;
export const SET = 1;
export const CLAIMED = 2;

/** A column counts as dependent once elimination has shrunk it by this factor. */
const DEPENDENT = 1e-9;

/** Sets the dofs of one stage, cell by cell, so that its functionals agree with sampled data. */
export class Matcher {
  private readonly stage: Stage;
  private readonly valueSize: number;
  private readonly target: Float64Array;
  private readonly states: Uint8Array;
  /** `[point][component]` */
  private readonly values: Float64Array;
  /** `[column][row]`, with the right-hand side as the last column. */
  private readonly system: Float64Array;
  private readonly dofs: Float64Array;

  constructor(stage: Stage, valueSize: number, target: Float64Array, states: Uint8Array) {
    const size = stage.members.reduce((sum, { own }) => sum + own.count, 0);
    this.stage = stage;
    this.valueSize = valueSize;
    this.target = target;
    this.states = states;
    this.values = new Float64Array(stage.pointCount * valueSize);
    this.system = new Float64Array(stage.coupled ? size * (size + 1) : 0);
    this.dofs = new Float64Array(size);
  }

  /** `samples` holds the cell's data from `start` on, as `[point][component]`. */
  match(cell: number, samples: Float64Array, start: number): void {
    const { members, neighbours, coupled } = this.stage;
    if (neighbours.length > 0) {
      this.subtractKnown(cell, samples, start);
      samples = this.values;
      start = 0;
    }
    if (coupled) {
      const pending = members.filter((member) => this.isPending(member, cell));
      if (pending.length > 0) this.matchTogether(pending, cell, samples, start);
      return;
    }
    for (const member of members) {
      if (!this.isPending(member, cell)) continue;
      applyFunctionals(member, cell, samples, start, this.valueSize, this.dofs, 0);
      this.store(member, cell, 0);
    }
  }

  private isPending({ basis, own }: Member, cell: number): boolean {
    for (let local = own.first; local < own.first + own.count; local++) {
      const dof = basis.dof(cell, local);
      if (dof >= 0 && this.states[dof] === CLAIMED) return true;
    }
    return false;
  }

  private isKnown(basis: Basis, own: EntityDofs, cell: number): boolean {
    for (let local = own.first; local < own.first + own.count; local++) {
      const dof = basis.dof(cell, local);
      if (dof < 0 || this.states[dof] !== SET) return false;
    }
    return true;
  }

  private store({ basis, own }: Member, cell: number, row: number): void {
    for (let k = 0; k < own.count; k++) {
      const dof = basis.dof(cell, own.first + k);
      if (this.states[dof] === SET) continue;
      this.target[dof] = this.dofs[row + k];
      this.states[dof] = SET;
    }
  }

  private subtractKnown(cell: number, samples: Float64Array, start: number): void {
    const { values, valueSize } = this;
    for (let at = 0; at < values.length; at++) values[at] = samples[start + at];
    for (const { basis, own } of this.stage.neighbours) {
      if (!this.isKnown(basis, own, cell)) continue;
      for (let point = 0; point < this.stage.pointCount; point++) {
        basis.addEntity(cell, point, own, this.target, -1, values, point * valueSize);
      }
    }
  }

  private matchTogether(
    members: readonly Member[],
    cell: number,
    samples: Float64Array,
    start: number,
  ): void {
    const { values, valueSize } = this;
    const size = members.reduce((sum, { own }) => sum + own.count, 0);
    const scales = members.map((member) => magnitude(member, cell));
    this.fillColumn(members, scales, cell, samples, start, size * size);
    let column = 0;
    for (const { basis, own } of members) {
      for (let local = own.first; local < own.first + own.count; local++) {
        values.fill(0);
        for (let point = 0; point < this.stage.pointCount; point++) {
          basis.addFunction(cell, point, own, local, 1, values, point * valueSize);
        }
        this.fillColumn(members, scales, cell, values, 0, size * column++);
      }
    }
    solveSkippingDependent(this.system, size, this.dofs);
    let row = 0;
    for (const member of members) {
      this.store(member, cell, row);
      row += member.own.count;
    }
  }

  private fillColumn(
    members: readonly Member[],
    scales: readonly number[],
    cell: number,
    values: Float64Array,
    start: number,
    row: number,
  ): void {
    members.forEach((member, index) => {
      applyFunctionals(member, cell, values, start, this.valueSize, this.system, row);
      for (let k = 0; k < member.own.count; k++) this.system[row++] *= scales[index];
    });
  }
}

/** The factor that gives a member's functionals the unit of a value, whatever the cell's size. */
function magnitude({ basis, own, firstPoint, weighted }: Member, cell: number): number {
  const matrix = basis.pushForward(cell, firstPoint, own);
  const length = Math.hypot(matrix[0], matrix[3], matrix[6]);
  if (!weighted) return length;
  basis.geometry.moveTo(cell, firstPoint);
  return length / Math.abs(basis.geometry.determinant);
}

/**
 * Gauss–Jordan elimination of `[column][row]`, whose last column is the right-hand side. A column
 * that depends on earlier ones gets zero, and the equations that are left over are ignored.
 */
function solveSkippingDependent(system: Float64Array, size: number, solution: Float64Array): void {
  const pivotColumns = new Array<number>(size).fill(-1);
  const norms: number[] = [];
  for (let column = 0; column < size; column++) {
    let norm = 0;
    for (let row = 0; row < size; row++) norm += Math.abs(system[column * size + row]);
    norms.push(norm);
  }
  for (let column = 0; column < size; column++) {
    let pivot = -1;
    let largest = DEPENDENT * norms[column];
    for (let row = 0; row < size; row++) {
      const entry = Math.abs(system[column * size + row]);
      if (pivotColumns[row] >= 0 || entry <= largest) continue;
      pivot = row;
      largest = entry;
    }
    if (pivot < 0) continue;
    pivotColumns[pivot] = column;
    for (let later = column + 1; later <= size; later++) {
      const factor = system[later * size + pivot] / system[column * size + pivot];
      for (let row = 0; row < size; row++) {
        system[later * size + row] -= factor * system[column * size + row];
      }
      system[later * size + pivot] = factor;
    }
  }
  solution.fill(0);
  pivotColumns.forEach((column, row) => {
    if (column >= 0) solution[column] = system[size * size + row];
  });
}
