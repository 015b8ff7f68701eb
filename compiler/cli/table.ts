/** Tables of results, as aligned text and as CSV. */

export type Cell = number | string | undefined;

export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export function printNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e12) return String(value);
  const size = Math.abs(value);
  return size >= 1e-2 && size < 1e6 ? String(Number(value.toPrecision(9))) : value.toExponential(6);
}

export function printTable({ headings, rows }: Table): string {
  const text = (cell: Cell): string =>
    typeof cell === "number" ? printNumber(cell) : (cell ?? "");
  const lines = [headings, ...rows.map((row) => row.map(text))];
  const widths = headings.map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column].length), 0),
  );
  const printed = lines.map((line) =>
    line.map((cell, column) => cell.padStart(widths[column])).join("  "),
  );
  return printed.map((line) => line.trimEnd()).join("\n");
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const inert = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function printCsv({ headings, rows }: Table): string {
  return [headings, ...rows].map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}
