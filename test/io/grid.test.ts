import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../runtime/errors.ts";
import { parseGrid } from "../../runtime/io/grid.ts";

const read = (text: string, shape = [3, 2]) => [...parseGrid(text, "k.txt", shape)];

describe("grids", () => {
  it.each([
    ["spaces", "1.5 2 2\n2 -0.25 3e-15\n"],
    ["tabs and one row", "1.5\t2\t2\t2\t-.25\t3E-15"],
    ["commas", "1.5,2,2,\n2, -0.25, 3e-15\n,,\n"],
    ["semicolons", "1.5;2;2\n2;-0.25;3e-15\n"],
    ["decimal commas and semicolons", "1,5;2;2\n2;-0,25;3e-15\n"],
    ["decimal commas and spaces", "1,5 2,0 2,0\n2,0 -0,25 3,0e-15\n"],
    ["decimal commas in a column", "1,5\n2\n2\n2\n-0,25\n3e-15\n"],
    ["quoted decimal commas", '"1,5","2","2"\n"2","-0,25","3e-15"\n'],
    ["quotes", '"1.5","2","2"\n"2","-0.25","3e-15"\n'],
    ["titles", "Layer 36 of 85\n3 x 2 cells in mD\na,b,c\n-,-,-\n1.5 2 2\n2 -0.25 3e-15\n"],
    ["comments", "# 1 2\n% 3\n1.5 2 2 ! 4\n-- 5\n2 -0.25 3e-15 // 6\n"],
    ["the shape first", "3 2\n1.5 2 2\n2 -0.25 3e-15\n"],
    ["Fortran exponents", "0.15D+01 2.d0 2\n2 -250.0D-3 3.0E-015\n"],
    ["repeats under a keyword", "PERMX\n1.5 3*2 -0.25 1*3e-15\n/\n"],
    ["a keyword on the line", "PERMX 1.5 3*2 -0.25 3e-15 /\n"],
    ["pasted characters", "1.5\u00a02 2\n2 −0.25 3e−15\n"],
  ])("may have %s", (_, text) => {
    expect(read(text)).toEqual([1.5, 2, 2, 2, -0.25, 3e-15]);
  });

  it("may have Fortran's long exponents, and whole numbers between commas", () => {
    expect(read("1.25-100 2.5+101", [2])).toEqual([1.25e-100, 2.5e101]);
    expect(read("1,5\n2,7\n", [2, 2])).toEqual([1, 5, 2, 7]);
  });

  it.each([
    ["1 2 3\n4 NaN 6", "expected a finite number, but found `NaN`", { line: 2, column: 3 }],
    ["1,N/A,3\n4,5,6", "found `N/A`", { line: 1, column: 3 }],
    ["1,2,3\n4,#DIV/0!,6", "found `#DIV/0!`", { line: 2, column: 3 }],
    ["1 2 3\n4 5 1e999", "found `1e999`", { line: 2, column: 5 }],
    ["1 2 3\n4 2* 6", "found `2*`", { line: 2, column: 3 }],
    ["1,2,3\n4,,6", "this row has 2 where others have 3", { line: 2 }],
    [
      "1;2;3\n4;1,500;6",
      "the comma in `1,500` could mark decimals or thousands",
      { line: 2, column: 3 },
    ],
    ["1,5 2,5 3,5", "k.txt holds 3 numbers, but a grid of 3 × 2 needs 6", undefined],
    ["99999999999*1", "k.txt holds 99,999,999,999 numbers", undefined],
    ["1 2\n3 4\n5 6", "has 3 rows of 2 numbers, but x runs along the rows", undefined],
  ])("are refused if they read %j", (text, message, place) => {
    const expected = {
      message: expect.stringContaining(message),
      place: place && expect.objectContaining(place),
    };
    expect(() => read(text)).toThrow(expect.objectContaining(expected));
  });

  it("have a limited shape", () => {
    expect(() => read("1", [1e5, 1e5])).toThrow("the limit is 100,000,000");
    expect(() => read("1", [0.5, 2])).toThrow("cannot have the shape (0.5, 2)");
  });

  it("give finite numbers or a diagnostic for any text", () => {
    const unit = fc.constantFrom(...'0123  \n,;.*-+eD"/#x');
    const sound = (text: string) => {
      try {
        return read(text, [2]).every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.string({ unit }), sound), { seed: 1, numRuns: 2000 });
  });
});
