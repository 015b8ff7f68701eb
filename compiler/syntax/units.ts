/** Physical units on parameters, converted to SI by mathjs. */
// mathjs's entries load all of it, which takes seconds unbundled, and it exports no deeper path.
import {
  createUnitClass,
  type UnitClass,
} from "../../node_modules/mathjs/lib/esm/type/unit/Unit.js";
import { InputError } from "../../runtime/errors.ts";
import { didYouMean } from "../../runtime/suggest.ts";
import { lowerSuperscripts } from "./messages/characters.ts";

/** Name, definition, and which of mathjs's sets of prefixes it takes. */
const EXTRA_UNITS = [
  ["P", "0.1 Pa s", "short"],
  ["poise", "1 P", "long"],
  ["St", "1 cm^2/s", "short"],
  ["stokes", "1 St", "long"],
  ["D", "1 cP cm^2/(s atm)", "short"],
  ["darcy", "1 D", "long"],
  ["d", "1 day", "none"],
  ["yr", "1 year", "none"],
] as const;

/** Stands in for mathjs's fractions, of which its table holds one: the 5/9 of Fahrenheit. */
class Ratio extends Number {
  constructor(numerator: number, denominator: number) {
    super(numerator / denominator);
  }
}

function unused(): never {
  throw new Error("mathjs needs a function that reading a unit did not need before");
}

/** mathjs's units on plain numbers, which spares loading its other number types and its dispatch. */
function createUnits(): UnitClass {
  const units = createUnitClass({
    config: { number: "number" },
    addScalar: (a: number, b: number): number => a + b,
    subtractScalar: (a: number, b: number): number => a - b,
    multiplyScalar: (a: number, b: number): number => a * b,
    divideScalar: (a: number, b: number): number => a / b,
    pow: Math.pow,
    abs: Math.abs,
    number: Number,
    isNumeric: Number.isFinite,
    Fraction: Ratio,
    Complex: { I: Number.NaN },
    BigNumber: unused,
    fix: unused,
    round: unused,
    equal: unused,
    format: unused,
  });
  for (const [name, definition, prefixes] of EXTRA_UNITS) {
    units.createUnitSingle(name, { definition, prefixes });
  }
  return units;
}

let knownUnits: UnitClass | undefined;

/** The unit as mathjs spells it. `cp` and `md` are the reservoir engineer's; to mathjs, `cp` is a cup. */
function respell(unit: string): string {
  return lowerSuperscripts(unit.trim())
    .replace(/\s+/g, " ")
    .replace(/[\xb5\u03bc]/g, "u")
    .replace(/[·×⋅]/g, "*")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/(?<=[a-z])\.(?=[a-z])/gi, "*")
    .replace(/\bcp\b/g, "cP")
    .replace(/\bmd\b/g, "mD")
    .replaceAll("°", "deg")
    .replaceAll("**", "^")
    .replace(/^1 ?\//, "/");
}

/** Symbols come before their prefixed forms, so that they win a tie between suggestions. */
function unitNames(units: UnitClass): string[] {
  const prefixed = Object.entries(units.UNITS).flatMap(([name, { prefixes }]) =>
    ["m", "c", "k", "u", "M", "milli", "centi", "kilo", "micro"]
      .filter((prefix) => prefix in prefixes)
      .map((prefix) => prefix + name),
  );
  return [...Object.keys(units.UNITS), ...prefixed];
}

function checkUnit(units: UnitClass, text: string, typed: string): void {
  const unknown = text.match(/\p{L}[\p{L}\d]*/gu)?.find((name) => !units.isValuelessUnit(name));
  if (unknown !== undefined) {
    const remedy =
      didYouMean(unknown, unitNames(units)) ||
      "; write a unit such as `kg/m^3`, or `*` for a product";
    throw new InputError(`\`${unknown}\` is not a known unit${remedy}`);
  }
  // People mean W/(m K) by `W/m K`, while the order of operations says (W/m) K.
  if (/\/ ?\w+(\^-?[\d.]+)?( | ?\* ?)[\w(]/.test(text)) {
    throw new InputError(
      `the unit \`${typed}\` is ambiguous; put brackets round its denominator, as in \`W/(m K)\``,
    );
  }
}

function convert(units: UnitClass, value: number, text: string): number {
  try {
    const { value: factor, units: parts } = units.parse(`1 ${text}`);
    // A temperature alone is a point on its scale; within a compound unit, it is a difference.
    const isAlone = parts.length === 1 && parts[0].power === 1;
    const offset = isAlone ? parts[0].unit.offset : 0;
    // Rounding undoes the error of multiplying prefixes: 1 g/cm^3 is 1000, not 999.9999999999999.
    return Number(((value + offset) * factor).toPrecision(15));
  } catch (error) {
    if (error instanceof SyntaxError) return Number.NaN;
    throw error;
  }
}

/** `value` in `unit`, such as `mD` or `kg/m^3`, as a number in SI units. */
export function toSI(value: number, unit: string): number {
  knownUnits ??= createUnits();
  const text = respell(unit);
  checkUnit(knownUnits, text, unit);
  const converted = convert(knownUnits, value, text);
  if (Number.isFinite(converted)) return converted;
  throw new InputError(
    `cannot convert ${value} \`${unit}\` to SI; write a unit like \`kg/m^3\` or \`Pa s\``,
  );
}

const NUMBER = String.raw`(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const QUANTITY = new RegExp(String.raw`^([-+]?${NUMBER})(?:\s*/\s*(${NUMBER}))?(?:\s+(\S.*))?$`);

/**
 * The value of a `--set`: a number, a ratio, either with a unit after a space, or `True` or `False`.
 * Anything else is a string, so `3D` is text and `3 D` is three darcies.
 */
export function parseSetting(text: string): number | string {
  const trimmed = text.trim().replaceAll("\u2212", "-");
  if (trimmed === "True") return 1;
  if (trimmed === "False") return 0;
  const match = QUANTITY.exec(trimmed);
  if (match === null) return text;
  const [, numerator, denominator = "1", unit] = match;
  const value = Number(numerator.replaceAll("_", "")) / Number(denominator.replaceAll("_", ""));
  if (!Number.isFinite(value)) return text;
  try {
    return unit === undefined ? value : toSI(value, unit);
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}
