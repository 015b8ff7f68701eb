/** The sparsity pattern between two numberings, and each element entry's place in its row. */
import { InputError } from "../../errors.ts";
import type { Gather, Places } from "../../kernel.ts";
import type { Arena } from "../../wasm/arena.ts";
import { type Call, singleThreaded } from "../../wasm/kernels.ts";
import type { FieldOf, Records } from "../../wasm/language/records.ts";
import { COUPLING, PATTERN } from "./pattern-source.ts";

/** Entities that couple their dofs of one numbering with their dofs of another. */
export interface Coupling {
  readonly entityCount: number;
  readonly test: Omit<Gather, "values">;
  readonly trial: Omit<Gather, "values">;
  readonly rows: number;
  readonly columns: number;
  /** `[entity][row][column]`, filled here; -1 where the column is absent. */
  readonly places: Places;
}

export interface BlockPattern {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

const LONGEST_SHORT_ROW = 2 ** 15;
/** Element entries from which optimised code repays its compilation. */
const OPTIMISED_FROM = 1_000_000;

function recordsOf(
  couplings: readonly Coupling[],
  arena: Arena,
): Records<FieldOf<typeof COUPLING>> {
  const records = arena.records(COUPLING, couplings.length);
  for (const [index, { test, trial, places, ...counts }] of couplings.entries()) {
    const tables = {
      testRows: test.rows,
      testTable: test.table,
      trialRows: trial.rows,
      trialTable: trial.table,
    };
    const results = places instanceof Int16Array ? { shortPlaces: places } : { places };
    records.set({ ...counts, ...tables, ...results }, index);
  }
  return records;
}

/** Gives the columns, in an array that is doubled whenever it is too short. */
function addRows(
  record: Records<FieldOf<typeof PATTERN>>,
  call: Call,
  guess: number,
  arena: Arena,
): Int32Array {
  let columns = arena.int32(guess);
  for (let row = 0; ; ) {
    row = call("addRows", record.set({ columns, capacity: columns.length }), row);
    if (row === record.get("rowCount")) return columns;
    const larger = arena.int32(2 * columns.length);
    larger.set(columns);
    columns = larger;
  }
}

/** The couplings' arrays must lie in the arena's heap, as the result does. */
export function buildPattern(
  couplings: readonly Coupling[],
  { rowCount, columnCount }: { readonly rowCount: number; readonly columnCount: number },
  arena: Arena,
): BlockPattern {
  const entries = couplings.reduce((count, { places }) => count + places.length, 0);
  const call = singleThreaded("pattern", arena.heap, entries >= OPTIMISED_FROM);
  const rowStarts = arena.int32(rowCount + 1);
  return arena.withScratch((scratch) => {
    const record = scratch.records(PATTERN).set({
      couplings: recordsOf(couplings, scratch),
      couplingCount: couplings.length,
      rowCount,
      columnCount,
      rowStarts,
      incidences: scratch.int32(rowCount + 2),
      positions: scratch.int32(columnCount),
    });
    const count = call("countIncidences", record);
    call(
      "listIncidences",
      record.set({ owners: scratch.int32(count), elementRows: scratch.int32(count) }),
    );
    const columns = addRows(record, call, Math.min(entries, 4 * count) + columnCount, arena);
    const isShort = couplings.some(({ places }) => places instanceof Int16Array);
    if (isShort && record.get("longestRow") > LONGEST_SHORT_ROW) {
      throw new InputError(
        `one unknown is coupled to more than ${LONGEST_SHORT_ROW} others; let fewer cells meet at a vertex`,
      );
    }
    return { rowStarts, columns: columns.subarray(0, rowStarts[rowCount]) };
  });
}
