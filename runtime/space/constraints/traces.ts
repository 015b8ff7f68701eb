import { basesAt } from "../basis.ts";
import { inClosure } from "../closure.ts";
import type { Expansion } from "../far-trace.ts";
import type { PointSet } from "../geometry.ts";
import type { Share } from "../interpolation/stage.ts";
import type { Space } from "../space.ts";
import { addTerm, emptyRow, NOISE, type Row } from "./rows.ts";
import { entityOf, type Side, toCell } from "./sides.ts";

/** `factor` times the terms of an equation at one point, which run from `terms[start]` on. */
export interface PointTerms {
  readonly point: number;
  readonly factor: number;
  readonly terms: Float64Array;
  readonly start: number;
}

interface Trace {
  readonly shares: readonly Share[];
  readonly offset: number;
  /** Where the unknown's components start among the terms. */
  readonly firstTerm: number;
}

/** The shares of a space whose dofs lie on the closure of a side's facet. */
export function sharesOn(space: Space, side: Side, inFacet: PointSet): Share[] {
  return allShares(space, side, inFacet).filter(({ own }) =>
    inClosure(side.shape, own, entityOf(side)),
  );
}

function allShares(space: Space, side: Side, inFacet: PointSet): Share[] {
  return basesAt(space, side.block, toCell(side, inFacet)).flatMap((basis) =>
    basis.element.entityDofs.map((own) => ({ basis, own })),
  );
}

/** The basis functions of a relation's unknowns, at fixed points of facets that sit alike. */
export class Traces {
  readonly termCount: number;
  private readonly traces: Trace[];
  private readonly value: Float64Array;
  private readonly far = new Map<Trace, readonly Expansion[]>();

  constructor(
    spaces: readonly Space[],
    offsets: readonly number[],
    sides: readonly Side[],
    inFacet: PointSet,
  ) {
    let termCount = 0;
    this.traces = spaces.map((space, index) => {
      const side = sides[index];
      const shares = side.far ? [] : (index === 0 ? sharesOn : allShares)(space, side, inFacet);
      const firstTerm = termCount;
      termCount += space.valueSize;
      return { shares, offset: offsets[index], firstTerm };
    });
    this.termCount = termCount + 1;
    this.value = new Float64Array(termCount);
  }

  /** Gives, for the present facet, the values at each point of an unknown that lives across it. */
  useFar(unknown: number, values: readonly Expansion[]): void {
    this.far.set(this.traces[unknown], values);
  }

  /** Writes a sum of terms at points as a row in the unknowns' dofs. */
  expand(sides: readonly Side[], sum: readonly PointTerms[]): Row {
    const row = emptyRow();
    for (const { factor, terms, start } of sum) {
      row.constant += factor * terms[start + this.termCount - 1];
    }
    for (let index = 0; index < this.traces.length; index++) {
      this.addTrace(row, this.traces[index], sides[index].cell, sum);
    }
    return row;
  }

  private addTrace(row: Row, trace: Trace, cell: number, sum: readonly PointTerms[]): void {
    const dofs: number[] = [];
    const weights: number[] = [];
    let largest = 0;
    for (const [dof, weight] of this.farWeights(trace, sum)) {
      dofs.push(trace.offset + dof);
      weights.push(weight);
      largest = Math.max(largest, Math.abs(weight));
    }
    for (const share of trace.shares) {
      for (let local = share.own.first; local < share.own.first + share.own.count; local++) {
        const dof = share.basis.dof(cell, local);
        const weight = dof < 0 ? 0 : this.weightOf(share, cell, local, trace.firstTerm, sum);
        if (weight === 0) continue;
        dofs.push(trace.offset + dof);
        weights.push(weight);
        largest = Math.max(largest, Math.abs(weight));
      }
    }
    for (let at = 0; at < dofs.length; at++) {
      if (Math.abs(weights[at]) > NOISE * largest) addTerm(row, dofs[at], weights[at]);
    }
  }

  private farWeights(trace: Trace, sum: readonly PointTerms[]): Iterable<[number, number]> {
    const values = this.far.get(trace);
    if (values === undefined) return [];
    const weights = new Map<number, number>();
    for (const { point, factor, terms, start } of sum) {
      for (const [dof, value] of values[point]) {
        const first = start + trace.firstTerm;
        const term = value.reduce((total, entry, c) => total + terms[first + c] * entry, 0);
        weights.set(dof, (weights.get(dof) ?? 0) + factor * term);
      }
    }
    return weights;
  }

  private weightOf(
    { basis, own }: Share,
    cell: number,
    local: number,
    firstTerm: number,
    sum: readonly PointTerms[],
  ): number {
    const { value } = this;
    const first = firstTerm + basis.part.component;
    let weight = 0;
    for (let index = 0; index < sum.length; index++) {
      const { point, factor, terms, start } = sum[index];
      basis.addFunction(cell, point, own, local, factor, value, firstTerm);
      for (let term = first; term < first + basis.width; term++) {
        weight += terms[start + term] * value[term];
        value[term] = 0;
      }
    }
    return weight;
  }
}
