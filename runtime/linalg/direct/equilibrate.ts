import { SolveError } from "../../errors.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { FieldOf, Records } from "../../wasm/language/records.ts";
import type { SystemHints } from "../solver.ts";
import type { ScaledMatrix } from "./matrix.ts";
import { SCALING } from "./sources/scaling.ts";

/** Ruiz's iteration halves the logarithm of the imbalance, so this many suit any exponent. */
const MOST_SWEEPS = 12;
const BALANCED = 4;

/**
 * Chooses the scales of a matrix's rows and columns.
 *
 * Making every row's largest entry one is not enough for a saddle point: a block of 1e-15 beside
 * constraints of size one would stay as it is. So the fields take turns, largest first. Each makes
 * its own block, or else its coupling to the earlier ones, of size one. The result is the same
 * matrix whatever the units of the fields and of their equations.
 */
export class Equilibration {
  private readonly matrix: ScaledMatrix;
  private readonly record: Records<FieldOf<typeof SCALING>>;
  private readonly arena: Arena;
  private readonly turnCount: number;
  private readonly hasFields: boolean;

  constructor(matrix: ScaledMatrix, hints: SystemHints, arena: Arena) {
    const { size } = matrix;
    const borderStart = size - hints.borderCount;
    const turns = arena.int32(size);
    this.matrix = matrix;
    this.arena = arena;
    this.hasFields = hints.fields !== undefined;
    this.turnCount = assignTurns(turns, borderStart, hints.fields);
    this.record = arena.records(SCALING).set({
      matrix: matrix.record,
      turns,
      sharedUnits: Number(this.hasFields),
      borderStart,
    });
  }

  /** Without `byFields`, Ruiz's scaling alone: a second opinion, where the own blocks mislead. */
  scale(byFields: boolean): void {
    const { size, symmetric, rowScales, columnScales } = this.matrix;
    this.arena.withScratch((scratch) => {
      const [ownSizes, rowSizes] = [scratch.float64(size), scratch.float64(size)];
      const columnSizes = symmetric ? rowSizes : scratch.float64(size);
      this.record.set({ ownSizes, rowSizes, columnSizes, due: scratch.int32(size) });
      if (byFields) return this.scaleByFields(ownSizes);
      rowScales.fill(1);
      columnScales.fill(1);
      this.balance();
    });
  }

  private scaleByFields(ownSizes: Float64Array): void {
    const { matrix } = this;
    matrix.shareRows("ownSizeTask", this.record);
    if (Number.isNaN(matrix.norm(ownSizes))) {
      throw new SolveError(
        "the matrix has entries that are infinite or not a number; look for a division by zero, " +
          "or a root or logarithm of a negative value, in the form and its data",
      );
    }
    let scaled = 0;
    for (let turn = 0; turn < this.turnCount; turn++) {
      scaled += this.takeTurn(turn, { includesZeros: false, coupled: scaled > 0, fallback: 0 });
    }
    // A round for each field reaches all that hangs on those; what is left has no natural scale.
    const rounds = this.turnCount;
    let arbitrary = false;
    for (let round = 0; scaled < matrix.size; round++) {
      for (let turn = 0; turn < this.turnCount && scaled < matrix.size; turn++) {
        const fallback = Number(round >= rounds);
        arbitrary ||= fallback > 0;
        scaled += this.takeTurn(turn, { includesZeros: true, coupled: true, fallback });
      }
    }
    if (arbitrary || !this.hasFields) this.balance();
  }

  private takeTurn(
    turn: number,
    options: { includesZeros: boolean; coupled: boolean; fallback: number },
  ): number {
    const due = this.matrix.kernels.call(
      "listDue",
      this.record,
      turn,
      Number(options.includesZeros),
    );
    if (options.coupled) this.matrix.shareRows("rowSizeTask", this.record, due);
    return this.matrix.kernels.call("scaleTurn", this.record, options.fallback);
  }

  private balance(): void {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      if (this.matrix.kernels.call("balanceOnce", this.record) < BALANCED) return;
    }
  }
}

/** Larger fields go first, as constraints are fewer than what they constrain; the border last. */
function assignTurns(turns: Int32Array, borderStart: number, fields?: Int32Array): number {
  const sizes: number[] = [];
  if (fields === undefined) sizes.push(borderStart);
  else {
    for (let i = 0; i < borderStart; i++) sizes[fields[i]] = (sizes[fields[i]] ?? 0) + 1;
  }
  const present = [...sizes.keys()].filter((field) => sizes[field] !== undefined);
  const ranked = present.sort((a, b) => sizes[b] - sizes[a]);
  if (fields !== undefined) {
    const turnOf = Int32Array.from(sizes.keys(), (field) => ranked.indexOf(field));
    for (let i = 0; i < borderStart; i++) turns[i] = turnOf[fields[i]];
  }
  // Border unknowns need not share units, so each has a turn, up to a few.
  const borderTurns = Math.min(turns.length - borderStart, 8);
  for (let i = borderStart; i < turns.length; i++) {
    turns[i] = ranked.length + Math.min(i - borderStart, borderTurns - 1);
  }
  return ranked.length + borderTurns;
}
