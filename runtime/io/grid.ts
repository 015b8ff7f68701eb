/* Text files of numbers on a grid, as simulators, scripts and spreadsheets write them. */
import { host } from "#host";
import { InputError, type Place } from "../errors.ts";
import { grouped } from "../mesh/limits.ts";
import { decodeText, quoted } from "./text.ts";

const MAX_VALUES = 100_000_000;

/** The numbers of a grid with `shape` cells along x, y and z, with x fastest. */
export function readGrid(path: string, shape: readonly number[]): Float64Array {
  return parseGrid(decodeText(host.readFile(path), path), path, shape);
}

interface Line {
  readonly number: number;
  readonly text: string;
}

/** One way to take a file's commas. */
interface Dialect {
  readonly word: RegExp;
  readonly decimalComma: boolean;
}

const COMMA_SEPARATES: Dialect = { word: /[^\s,;"']+/g, decimalComma: false };
const COMMA_IS_DECIMAL: Dialect = { word: /[^\s;"']+/g, decimalComma: true };

/** A spreadsheet's errors, such as #N/A and #DIV/0!, are no comments. */
const COMMENT = /#(?!N\/A|(DIV\/0|VALUE|REF|NUM)!|NAME\?)|(^|\s)(!|--|\/\/)|^\s*(%|```)/;
/** `count*`, the digits, and an exponent, before which Fortran may write D or, if long, nothing. */
const NUMBER =
  /^(?:(\d+)\*)?([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|(?=[+-])(?<=\.\d+)([+-]\d{3}))?$/i;
const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;

export function parseGrid(text: string, path: string, shape: readonly number[]): Float64Array {
  const expected = checkedSize(shape);
  const lines = dataLines(text);
  const readings = dialectsOf(lines).map((dialect) => {
    const own = withoutSizes(lines, dialect, shape, expected);
    return { dialect, lines: own, count: countValues(own, dialect) };
  });
  const {
    dialect,
    lines: data,
    count,
  } = readings.find((own) => own.count === expected) ?? readings[0];
  if (dialect.decimalComma) refuseThousands(data, path);
  const values = new Float64Array(count === expected ? count : 0);
  let filled = 0;
  for (const line of data) filled = readLine(line, dialect, path, values, filled);
  if (count !== expected) throw miscounted(data, dialect, path, shape);
  refuseTransposed(data, dialect, path, shape);
  return values;
}

function checkedSize(shape: readonly number[]): number {
  if (shape.length === 0 || !shape.every((count) => Number.isInteger(count) && count >= 1)) {
    throw new InputError(
      `a grid cannot have the shape (${shape.join(", ")}); give whole numbers, 1 or more`,
    );
  }
  const size = shape.reduce((product, count) => product * count, 1);
  if (size <= MAX_VALUES) return size;
  throw new InputError(
    `a grid of ${shape.join(" × ")} has ${grouped(size)} cells, and the limit is ${grouped(MAX_VALUES)}; check the shape`,
  );
}

function wordsOf(text: string, { word }: Dialect): string[] {
  return text.match(word) ?? [];
}

/** The lines with numbers: no comments, no title, and no "/" to end them as in Eclipse's files. */
function dataLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const [index, whole] of text.replaceAll("−", "-").split("\n").entries()) {
    const comment = whole.search(COMMENT);
    const content = (comment < 0 ? whole : whole.slice(0, comment)).trimEnd();
    const own = content.endsWith("/") ? content.slice(0, -1) : content;
    if (!/[^\s,;"']/.test(own)) continue;
    const data = lines.length > 0 ? own : withoutTitle(own);
    if (data !== undefined) lines.push({ number: index + 1, text: data });
  }
  return lines;
}

const LONGEST_TITLE = 1000;

/** A title starts with a word, or is mostly words. A keyword in capitals may lead the numbers. */
function withoutTitle(text: string): string | undefined {
  const numeric = wordsOf(text, COMMA_SEPARATES).map(
    (word) => NUMBER.test(word) || NOT_FINITE.test(word),
  );
  const numberCount = numeric.filter(Boolean).length;
  const keyword = /^\s*[A-Z]{4,}\s/.exec(text)?.[0];
  if (keyword !== undefined && numberCount > 1 && numberCount === numeric.length - 1) {
    return " ".repeat(keyword.length) + text.slice(keyword.length);
  }
  // A row of a table with one bad cell is no title.
  const isRow =
    /^[^\s,;]+(\s*[,;]\s*[^\s,;]+)+$/.test(text.slice(0, LONGEST_TITLE)) && numberCount > 0;
  const isProse = /\p{L}/u.test(text) && (!numeric[0] || 2 * numberCount <= numeric.length);
  return numberCount === 0 || (isProse && !isRow && numberCount < numeric.length)
    ? undefined
    : text;
}

/** The likelier comes first. Where both are possible, only one gives the right count. */
function dialectsOf(lines: readonly Line[]): Dialect[] {
  const some = (pattern: RegExp): boolean => lines.some(({ text }) => pattern.test(text));
  if (!some(/\d,\d/)) return [COMMA_SEPARATES];
  if (some(/;|\d[ \t]+[\d+-]|"[+-]?\d+,\d+(e[+-]?\d+)?"/i) && !some(/\d,\d+,|\.\d+,/))
    return [COMMA_IS_DECIMAL];
  return some(/\.|,\d+,/) ? [COMMA_SEPARATES] : [COMMA_SEPARATES, COMMA_IS_DECIMAL];
}

function wordsIn(line: Line, dialect: Dialect): string[] {
  return wordsOf(line.text, dialect).filter((word) => word !== ",");
}

function countValues(lines: readonly Line[], dialect: Dialect): number {
  let count = 0;
  for (const line of lines) {
    for (const word of wordsIn(line, dialect))
      count += word.includes("*") ? Number.parseInt(word, 10) : 1;
  }
  return count;
}

/** Drops a first line that gives the grid's shape or size, if the rest is just enough. */
function withoutSizes(
  lines: Line[],
  dialect: Dialect,
  shape: readonly number[],
  size: number,
): Line[] {
  if (lines.length === 0) return lines;
  const first = wordsIn(lines[0], dialect).join();
  if (![shape.join(), `${shape.join()},1`, String(size)].includes(first)) return lines;
  return countValues(lines.slice(1), dialect) === size ? lines.slice(1) : lines;
}

/** Points at the first row of another length than the rest, if there is one. */
function miscounted(
  lines: readonly Line[],
  dialect: Dialect,
  path: string,
  shape: readonly number[],
): InputError {
  const widths = lines.map((line) => countValues([line], dialect));
  const usual = widths.includes(shape[0])
    ? shape[0]
    : widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const odd = widths.findIndex((width) => width !== usual);
  const problem =
    `${path} holds ${grouped(countValues(lines, dialect))} numbers, but a grid of ` +
    `${shape.join(" × ")} needs ${grouped(checkedSize(shape))}`;
  if (odd < 0) {
    return new InputError(
      `${problem}; check the shape, and that the file has no row labels or totals`,
    );
  }
  return new InputError(
    `${problem}, and this row has ${widths[odd]} where others have ${usual}; check the shape, and ` +
      "look for empty cells and thousands separators",
    placeOf(path, lines[odd], 0, lines[odd].text.length),
  );
}

function placeOf(file: string, line: Line, index: number, length: number): Place {
  return { file, line: line.number, column: index + 1, length };
}

/** Stores the line's numbers from `start` on, as far as they fit, and returns where they end. */
function readLine(
  line: Line,
  dialect: Dialect,
  path: string,
  values: Float64Array,
  start: number,
): number {
  let filled = start;
  for (const { 0: word, index } of line.text.matchAll(dialect.word)) {
    if (word === ",") continue;
    const parts = NUMBER.exec(dialect.decimalComma ? word.replace(",", ".") : word);
    const value = parts ? Number(`${parts[2]}e${parts[3] ?? parts[4] ?? 0}`) : Number.NaN;
    if (!Number.isFinite(value)) {
      throw new InputError(
        `expected a finite number, but found ${quoted(word)}; write numbers like 1234.5, 1.2e3 or ` +
          "3*0.5, and put # before any remark",
        placeOf(path, line, index, word.length),
      );
    }
    const end = filled + Number(parts?.[1] ?? 1);
    while (filled < Math.min(end, values.length)) values[filled++] = value;
    filled = end;
  }
  return filled;
}

/** "1,234" is a thousand in some countries and about one in others, unless another number tells. */
function refuseThousands(lines: readonly Line[], path: string): void {
  let doubt: InputError | undefined;
  const hasPoints = lines.some(({ text }) => text.includes("."));
  for (const line of lines) {
    for (const { 0: word, index } of line.text.matchAll(COMMA_IS_DECIMAL.word)) {
      if (!/\d,\d/.test(word)) continue;
      if (!hasPoints && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(word)) return;
      doubt ??= new InputError(
        `the comma in ${quoted(word)} could mark decimals or thousands; write numbers with a ` +
          "decimal point and no thousands separators",
        placeOf(path, line, index, word.length),
      );
    }
  }
  if (doubt !== undefined) throw doubt;
}

/** A table with a row for each x would be read into the wrong cells. */
function refuseTransposed(
  lines: readonly Line[],
  dialect: Dialect,
  path: string,
  shape: readonly number[],
): void {
  const [columns, rows] = shape;
  if (shape.length !== 2 || columns === rows || Math.min(columns, rows) === 1) return;
  if (lines.length !== columns || lines.some((line) => wordsIn(line, dialect).length !== rows))
    return;
  throw new InputError(
    `${path} has ${columns} rows of ${rows} numbers, but x runs along the rows, so the shape ` +
      `(${columns}, ${rows}) needs ${rows} rows of ${columns}; swap the shape, or transpose the table`,
  );
}
