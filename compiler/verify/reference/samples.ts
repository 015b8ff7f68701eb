/** The cells and states on which a reference is tried, and how far two results differ. */
import { referenceCell } from "../../../runtime/element/index.ts";
import { range } from "../basis/geometry.ts";
import { CELL_KINDS, type CellKind, frameOf } from "../cases/frames.ts";
import { movedSettings, numberOf, type Setting } from "../cases/setting.ts";
import { randomCoefficients, type StateKind } from "../cases/states.ts";
import { ElementSystem } from "./element.ts";
import type { Share } from "./equation.ts";
import type { Dense, Quantity } from "./routines.ts";
import { type Dof, Site } from "./site.ts";
import type { Situation } from "./situations.ts";

export interface Sample {
  readonly system: ElementSystem;
  readonly stateKind: StateKind;
  /** The key of the one number, if any, that does not have its value in the form. */
  readonly moved?: string;
}

/** From the simplest on. */
const STATES: readonly StateKind[] = ["zero", "positive", "random"];
/** Of the size of a residual's terms: the usual tolerance then allows for their round-off. */
const LEAST_SCALE = 1e-4;

/** Successive turns take successive facets, of the cell and of its neighbour. */
export function siteOf(
  setting: Setting,
  share: Share,
  situation: Situation,
  cellKind: CellKind,
  turn: number,
): Site {
  const [own, other = 1] = situation.shapes.map((shape) => referenceCell(shape).normals.length);
  const { geometryDegree } = setting.form.model.signature;
  const frame = frameOf(cellKind, setting.box, setting.random.stream(`site ${turn}`));
  const facets = [turn % own, (turn + Math.floor(turn / own)) % other] as const;
  return new Site({ share, situation, cellKind, frame, geometryDegree, facets });
}

/** The simplest come first. Values have few digits, so that a person can repeat a case. */
export function samplesOf(
  setting: Setting,
  share: Share,
  situations: readonly Situation[],
): Sample[] {
  const number = (name: string): number => numberOf(setting, name);
  return CELL_KINDS.flatMap((cellKind, turn) => {
    const sites = situations.map((one) => siteOf(setting, share, one, cellKind, turn));
    return STATES.flatMap((stateKind) =>
      sites.map((site) => {
        const random = setting.random.stream(`state ${turn} ${stateKind}`);
        const coefficientOf = (dof: Dof): number => {
          const kind =
            stateKind === "zero" && share.data.includes(dof.field) ? "positive" : stateKind;
          return Number(randomCoefficients(kind, 1, random)[0].toFixed(3));
        };
        return {
          system: new ElementSystem(setting.form, site, number, coefficientOf),
          stateKind,
        };
      }),
    );
  });
}

/** A param of 0 or 1 would hide a fault, so one case is repeated with each number changed. */
export function movedSamples(setting: Setting, samples: readonly Sample[]): Sample[] {
  const generic = samples.filter(
    ({ system, stateKind }) => system.site.plan.cellKind === "skewed" && stateKind === "positive",
  );
  return generic.flatMap(({ system, stateKind }) => {
    const { site } = system;
    return [...movedSettings(setting, site.plan.share.numbers)].map(([moved, other]) => {
      const number = (key: string): number => numberOf(other, key);
      const coefficientOf = (dof: Dof): number => system.coefficientOf(dof);
      const changed = new ElementSystem(setting.form, site, number, coefficientOf);
      return { system: changed, stateKind, moved };
    });
  });
}

export function isFiniteDense(matrix: Dense): boolean {
  return matrix.every((row) => row.every(Number.isFinite));
}

/**
 * What each entry's error is measured against: the largest entry of its block of fields. A block
 * that vanishes, and so holds round-off, borrows a little from its neighbours.
 */
export function scalesOf(system: ElementSystem, quantity: Quantity, theirs: Dense): Dense {
  const { unknowns, plan } = system.site;
  const matrices = [system[quantity], theirs];
  const fields = unknowns.map((dof) => plan.share.unknowns.indexOf(dof.field));
  const count = plan.share.unknowns.length;
  const blocks = range(count).map(() => range(count).map(() => 0));
  for (const matrix of matrices) {
    for (const [row, entries] of matrix.entries()) {
      const own = blocks[fields[row]];
      for (const [column, value] of entries.entries()) {
        if (Number.isFinite(value))
          own[fields[column]] = Math.max(own[fields[column]], Math.abs(value));
      }
    }
  }
  const isVector = quantity === "residual";
  const overall = Math.max(Number.MIN_VALUE, 1e-6 * Math.max(...blocks.flat()));
  const scales = blocks.map((own) =>
    own.map((block, column) => {
      const beside = Math.min(Math.max(...own), Math.max(...blocks.map((other) => other[column])));
      return Math.max(block, isVector ? 0 : 1e-3 * beside, overall);
    }),
  );
  return theirs.map((entries, row) => {
    const least = isVector ? LEAST_SCALE * system.termSizes[row] : 0;
    return entries.map((_, column) => Math.max(least, scales[fields[row]][fields[column]]));
  });
}

export interface Difference {
  readonly row: number;
  readonly column: number;
  /** Relative to the entry's scale; infinite for an entry that is not finite. */
  readonly error: number;
}

export function differences(ours: Dense, theirs: Dense, scales: Dense): Difference[] {
  return ours.flatMap((entries, row) =>
    entries.map((value, column) => {
      const error = Math.abs(value - theirs[row][column]) / scales[row][column];
      return { row, column, error: Number.isNaN(error) ? Infinity : error };
    }),
  );
}

export function worstOf(all: readonly Difference[]): Difference {
  const none = { row: 0, column: 0, error: 0 };
  return all.reduce((worst, next) => (next.error > worst.error ? next : worst), none);
}
