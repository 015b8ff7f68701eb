import { expect, test } from "vitest";
import { parseSetting, toSI } from "../../compiler/syntax/units.ts";
import { InputError } from "../../runtime/errors.ts";

test.each([
  [100, "mD", 9.869233e-14],
  [1, "darcy", 9.869233e-13],
  [1, "md", 9.869233e-16],
  [1, "P", 0.1],
  [1, "cP", 1e-3],
  [1, "cp", 1e-3],
  [1, "centipoise", 1e-3],
  [1, "cSt", 1e-6],
  [1, "stokes", 1e-4],
  [3, "\u00b5m", 3e-6],
  [3, "\u03bcm²", 3e-12],
  [1, "mPa·s", 1e-3],
  [1, "mPa.s", 1e-3],
  [1, "g/cm**3", 1000],
  [86_400, "m/d", 1],
  [60, "1/min", 1],
  [1, "psi", 6894.757],
  [20, "°C", 293.15],
  [212, "degF", 373.15],
  [2, "kJ/(kg degC)", 2000],
  [180, "deg", Math.PI],
])("%d %s", (value, unit, expected) => {
  expect(toSI(value, unit) / expected).toBeCloseTo(1, 6);
});

test.each([
  ["mDD", "`mDD` is not a known unit; did you mean `mD`?"],
  ["W/m K", "the unit `W/m K` is ambiguous; put brackets round its denominator, as in `W/(m K)`"],
  ["kg/", "cannot convert 1 `kg/` to SI; write a unit like `kg/m^3` or `Pa s`"],
])("%s is refused", (unit, message) => {
  expect(() => toSI(1, unit)).toThrow(new InputError(message));
});

test.each([
  ["0.5", 0.5],
  ["\u22121e-3", -1e-3],
  ["1_000", 1000],
  ["1/64", 0.015625],
  ["1 cP", 1e-3],
  ["2 kg/m^3", 2],
  ["1 g/cm^3", 1000],
  ["1/2 km", 500],
  ["True", 1],
  ["False", 0],
])("the setting %j is a number", (text, expected) => {
  expect(parseSetting(text)).toBe(expected);
});

test.each(["", "crossed", "3D", "2 holes.msh", "1/0", "1e999", "0x10", "meshes/1"])(
  "the setting %j is a string",
  (text) => {
    expect(parseSetting(text)).toBe(text);
  },
);
