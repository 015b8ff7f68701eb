import { expect, test } from "vitest";
import { formatDiagnostic } from "../compiler/diagnostics.ts";

function format(source: string, line: number, column: number, length?: number) {
  const place = { file: "a.form", line, column, length };
  const sources = new Map([["a.form", source]]);
  return formatDiagnostic({ severity: "error", message: "wrong", place }, sources).split("\n");
}

test("the place, the line and an underline", () => {
  expect(format("a = 1\r\n\tb = gard(u)\r\n", 2, 6, 4)).toEqual([
    "a.form:2:6: error: wrong",
    "     b = gard(u)",
    "         ^^^^",
  ]);
});

test("the caret allows for a byte-order mark, accents and wide letters", () => {
  expect(format("\ufeffu\u0302 + 水 + q", 1, 10)[2]).toBe(`${" ".repeat(4 + 9)}^`);
});

test("a long line is cut round the caret", () => {
  const [, line, carets] = format(`${"a + ".repeat(500)}bad${" + a".repeat(500)}`, 1, 2001, 3);
  expect(line).toMatch(/^ {4}….{110}…$/);
  expect(carets).toBe(`${" ".repeat(line.indexOf("bad"))}^^^`);
});

test("control characters do not reach the terminal", () => {
  const place = { file: "\u001bc", line: 1, column: 1 };
  const sources = new Map([["\u001bc", "a\u0007\u202e"]]);
  expect(formatDiagnostic({ severity: "error", message: "\u009b2J", place }, sources)).toBe(
    "�c:1:1: error: �2J\n    a��\n    ^",
  );
});

test("notes follow, and a missing place or source is left out", () => {
  const notes = [{ message: "from here", place: { file: "b.form", line: 3, column: 1 } }];
  expect(
    formatDiagnostic({ severity: "warning", message: "odd", place: undefined, notes }, new Map()),
  ).toBe("warning: odd\nb.form:3:1: note: from here");
});
