/** The faults that a reference may have, each as the change that it would make to our result. */
import { referenceCell } from "../../../runtime/element/index.ts";
import { groupBy } from "../../group-by.ts";
import { transposed } from "../reference/element.ts";
import type { Dense } from "../reference/routines.ts";
import type { Dof } from "../reference/site.ts";
import type { Cause } from "../result.ts";
import { type Comparison, type Evidence, rounded } from "./evidence.ts";
import type { Piece } from "./pieces.ts";

export interface Suspect {
  /** For a part of our result, which the reference may scale: what to call it. */
  readonly subject?: Pick<Cause, "term" | "place"> & { readonly name: string };
  change(comparison: Comparison): Dense;
  /** Given the multiple of the change that fits; undefined if that makes no sense. */
  cause(multiple: number): Cause | undefined;
}

/** Consecutive rows or columns. */
interface Stretch {
  readonly first: number;
  readonly count: number;
  readonly dof: Dof;
}

export function blockName(row: Dof, column: Dof | undefined): string {
  return `(${[row.field.testLabel, ...(column ? [column.field.description.label] : [])].join(", ")})`;
}

function isNear(value: number, wanted: number): boolean {
  return Math.abs(value - wanted) < 1e-4;
}

function scaling(subject: NonNullable<Suspect["subject"]>, change: Suspect["change"]): Suspect {
  const { name, ...where } = subject;
  const cause = (multiple: number): Cause => {
    if (isNear(multiple, -1))
      return { kind: "missing", message: `the reference lacks ${name}`, ...where };
    if (isNear(multiple, -2)) {
      return { kind: "sign", message: `the reference has the opposite sign for ${name}`, ...where };
    }
    const factor = rounded(1 + multiple);
    return {
      kind: "scaled",
      message: `the reference scales ${name} by ${factor}`,
      factor,
      ...where,
    };
  };
  return { subject, change, cause };
}

function transposing(
  name: string,
  where: Pick<Cause, "term" | "place">,
  change: Suspect["change"],
): Suspect {
  const cause: Cause = {
    kind: "transposed",
    message: `the reference transposes ${name}`,
    ...where,
  };
  return { change, cause: (multiple) => (isNear(multiple, 1) ? cause : undefined) };
}

export function minus(a: Dense, b: Dense): Dense {
  return a.map((entries, row) => entries.map((value, column) => value - b[row][column]));
}

/** A factor of 2 or 6 throughout is the step from det J to the cell's measure. */
function everything({ share, comparisons }: Evidence): Suspect {
  const suspect = scaling({ name: "every term" }, ({ ours }) => ours);
  const { shape } = comparisons[0].system.site.cells[0];
  const { volume } = referenceCell(share.kind === "cell" ? shape : referenceCell(shape).facetShape);
  const cause = (multiple: number): Cause | undefined => {
    const factor = rounded(1 + multiple);
    if (!isNear(factor, volume) && !isNear(factor, 1 / volume)) return suspect.cause(multiple);
    const message = `the reference scales every term by ${factor}, as if it confused the determinant with the measure, which is |det J|/${rounded(1 / volume)}`;
    return { kind: "determinant", message, factor };
  };
  return { ...suspect, cause };
}

function ofPiece(piece: Piece, isMatrix: boolean): Suspect[] {
  const { text: term, source, place } = piece;
  const name = source ? `the Newton term \`${term}\`, from \`${source}\`` : `the term \`${term}\``;
  const value = ({ system }: Comparison): Dense => piece.on(system);
  const turned = transposing(name, { term, place }, (one) =>
    minus(transposed(value(one)), value(one)),
  );
  return [scaling({ name, term, place }, value), ...(isMatrix ? [turned] : [])];
}

function stretchesOf(dofs: readonly Dof[], keyOf: (dof: Dof) => unknown): Stretch[] {
  return groupBy(dofs, keyOf).map((all) => ({
    first: dofs.indexOf(all[0]),
    count: all.length,
    dof: all[0],
  }));
}

/** Zero but in one block, where `entry` gives the change from the position within it. */
function inBlock(
  rows: Stretch,
  columns: Stretch,
  entry: (ours: Dense, a: number, b: number) => number,
): Suspect["change"] {
  return ({ ours }) =>
    ours.map((entries, row) =>
      entries.map((_, column) => {
        const [a, b] = [row - rows.first, column - columns.first];
        return a >= 0 && a < rows.count && b >= 0 && b < columns.count ? entry(ours, a, b) : 0;
      }),
    );
}

/** The block's entries written out by columns, or the mirror block put in its place. */
function transposedBlock(name: string, rows: Stretch, columns: Stretch): Suspect[] {
  const own = (ours: Dense, a: number, b: number): number =>
    ours[rows.first + a][columns.first + b];
  const byColumns = inBlock(rows, columns, (ours, a, b) => {
    const position = a * columns.count + b;
    return own(ours, position % rows.count, Math.floor(position / rows.count)) - own(ours, a, b);
  });
  const mirrored = inBlock(
    rows,
    columns,
    (ours, a, b) => ours[columns.first + b][rows.first + a] - own(ours, a, b),
  );
  return [
    transposing(name, {}, byColumns),
    ...(rows === columns ? [] : [transposing(`the opposite block to fill ${name}`, {}, mirrored)]),
  ];
}

function ofBlocks(dofs: readonly Dof[], isMatrix: boolean): Suspect[] {
  const fields = stretchesOf(dofs, (dof) => dof.field);
  const single = [{ first: 0, count: 1, dof: dofs[0] }];
  return fields.flatMap((rows) =>
    (isMatrix ? fields : single).flatMap((columns) => {
      const name = `the block ${blockName(rows.dof, isMatrix ? columns.dof : undefined)}`;
      const own = inBlock(rows, columns, (ours, a, b) => ours[rows.first + a][columns.first + b]);
      return [scaling({ name }, own), ...(isMatrix ? transposedBlock(name, rows, columns) : [])];
    }),
  );
}

/** The blocks that couple a field's components, or its two sides. */
function ofSubblocks(dofs: readonly Dof[]): Suspect[] {
  const parts = stretchesOf(dofs, (dof) => dof.key);
  const partName = ({ dof }: Stretch): string =>
    `component ${dof.part.component}${dof.which === 1 ? " of the neighbour" : ""}`;
  return groupBy(parts, ({ dof }) => dof.field)
    .filter((own) => own.length > 1 && own.length <= 6)
    .flatMap((own) =>
      own.flatMap((rows) =>
        own.flatMap((columns) => {
          const name = `the part (${partName(rows)}, ${partName(columns)}) of the block ${blockName(rows.dof, columns.dof)}`;
          return transposedBlock(name, rows, columns).slice(0, 1);
        }),
      ),
    );
}

/** Where two would explain a mismatch equally well, the earlier is the more telling. */
export function suspectsOf(evidence: Evidence, pieces: readonly Piece[]): Suspect[] {
  const isMatrix = evidence.routine.quantity === "jacobian";
  const { unknowns } = evidence.comparisons[0].system.site;
  const order = ["slope", "summand", "integral"];
  const terms = pieces
    .toSorted((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))
    .flatMap((piece) => ofPiece(piece, isMatrix));
  const blocks = [...ofBlocks(unknowns, isMatrix), ...(isMatrix ? ofSubblocks(unknowns) : [])];
  const whole = transposing("the whole matrix", {}, ({ ours }) => minus(transposed(ours), ours));
  const scales = ({ subject }: Suspect): boolean => subject !== undefined;
  return [
    everything(evidence),
    ...[...terms, ...blocks].filter(scales),
    ...[...blocks, ...(isMatrix ? [whole] : []), ...terms].filter((one) => !scales(one)),
  ];
}
