/** `--set NAME=VALUE[,VALUE…]` */
import { InputError } from "../../runtime/errors.ts";
import type { Settings } from "../check/index.ts";

const MOST_RUNS = 10_000;

/** Commander's way of collecting a repeated option. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function listsOf(words: readonly string[]): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  for (const word of words) {
    const equals = word.indexOf("=");
    const name = word.slice(0, Math.max(0, equals)).trim();
    const values = word
      .slice(equals + 1)
      .split(",")
      .map((value) => value.trim());
    if (name === "" || values.includes("")) {
      throw new InputError(
        `--set ${word} is not of the form NAME=VALUE, as in --set N=32 or --set N=8,16,32`,
      );
    }
    if (lists.has(name))
      throw new InputError(`--set gives \`${name}\` twice; to sweep, write --set ${name}=A,B`);
    lists.set(name, values);
  }
  return lists;
}

/** Every combination of the values, with the last list running fastest. */
export function sweepOf(words: readonly string[] = []): Settings[] {
  const lists = [...listsOf(words)];
  const count = lists.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_RUNS)
    throw new InputError(`this sweep has ${count} runs, and the limit is ${MOST_RUNS}`);
  return lists.reduce<Settings[]>(
    (sweep, [name, values]) =>
      sweep.flatMap((settings) => values.map((value) => ({ ...settings, [name]: value }))),
    [{}],
  );
}

/** For the commands that do not sweep. */
export function singleSettings(words: readonly string[] = []): Settings {
  const [settings, ...others] = sweepOf(words);
  if (others.length > 0)
    throw new InputError("only `run` sweeps over a list; give --set one value");
  return settings;
}
