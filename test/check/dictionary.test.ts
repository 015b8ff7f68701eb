import { expect, test } from "vitest";
import { runText } from "../support/forms.ts";

test("a repeated key keeps its first place and takes its last value", async () => {
  const source = `
param a = 1
mesh = unit_interval(1)
numbers = {key: value for key, value in [(1, 10), (2, 20), (a, 30)]}
report count = len(numbers)
report first = numbers.values()[0]
report words = sum({"p": 1, "q": 2, "p": 4}.values())
`;
  expect((await runText(source)).reports).toEqual({ count: 2, first: 30, words: 6 });
  expect((await runText(source, { a: 3 })).reports).toEqual({ count: 3, first: 10, words: 6 });
});
