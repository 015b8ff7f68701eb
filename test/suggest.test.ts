import { expect, test } from "vitest";
import { closest, didYouMean } from "../runtime/suggest.ts";

const KNOWN = ["grad", "inlet", "outlet", "N", "x", "ds", "dS", "tolerance"];

test.each([
  ["gard", "grad"],
  ["Inlet", "inlet"],
  ["outlett", "outlet"],
  ["tolerence", "tolerance"],
  ["n", "N"],
  ["dSS", "dS"],
  ["q", undefined],
  ["walls", undefined],
])("%s suggests %s", (word, expected) => {
  expect(closest(word, KNOWN)).toBe(expected);
});

test("a suggestion ends a message", () => {
  expect(didYouMean("gard", KNOWN)).toBe("; did you mean `grad`?");
  expect(didYouMean("walls", KNOWN)).toBe("");
});
