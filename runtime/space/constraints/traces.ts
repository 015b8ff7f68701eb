import { basesAt } from "../basis.ts";
import { inClosure } from "../closure.ts";
import type { PointSet } from "../geometry.ts";
import type { Share } from "../interpolation/stage.ts";
import type { Space } from "../space.ts";
import { addTerm, emptyRow, NOISE, type Row } from "./rows.ts";
import { entityOf, type Side, toCell } from "./sides.ts";

/** A linear combination of the terms of a relation at one point, the constant last. */
export interface PointTerms {
  readonly point: number;
  readonly terms: Float64Array;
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

  constructor(
    spaces: readonly Space[],
    offsets: readonly number[],
    sides: readonly Side[],
    inFacet: PointSet,
  ) {
    let termCount = 0;
    this.traces = spaces.map((space, index) => {
      const shares = (index === 0 ? sharesOn : allShares)(space, sides[index], inFacet);
      const firstTerm = termCount;
      termCount += space.valueSize;
      return { shares, offset: offsets[index], firstTerm };
    });
    this.termCount = termCount + 1;
    this.value = new Float64Array(termCount);
  }

  /** Writes a sum of terms at points as a row in the unknowns' dofs. */
  expand(sides: readonly Side[], sum: readonly PointTerms[]): Row {
    const row = emptyRow();
    for (const { terms } of sum) row.constant += terms[this.termCount - 1];
    this.traces.forEach((trace, index) => {
      const { cell } = sides[index];
      const dofs: number[] = [];
      const weights: number[] = [];
      for (const share of trace.shares) {
        for (let local = share.own.first; local < share.own.first + share.own.count; local++) {
          const dof = share.basis.dof(cell, local);
          if (dof < 0) continue;
          dofs.push(trace.offset + dof);
          weights.push(this.weightOf(share, cell, local, trace.firstTerm, sum));
        }
      }
      const noise = NOISE * Math.max(...weights.map(Math.abs));
      weights.forEach((weight, at) => {
        if (Math.abs(weight) > noise) addTerm(row, dofs[at], weight);
      });
    });
    return row;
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
    for (const { point, terms } of sum) {
      basis.addFunction(cell, point, own, local, 1, value, firstTerm);
      for (let term = first; term < first + basis.width; term++) {
        weight += terms[term] * value[term];
        value[term] = 0;
      }
    }
    return weight;
  }
}
