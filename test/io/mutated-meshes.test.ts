import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../runtime/errors.ts";
import { cellVolumes, namedRegion } from "../../runtime/mesh/index.ts";
import { fixture, parse } from "./mesh-files.ts";

const INSERTS = [
  "",
  "0",
  "7",
  "-1",
  " ",
  "\n",
  ".",
  "1e999",
  "99999999999",
  "$",
  "<",
  '"',
  "\xff\xff\xff\x7f",
  "\0",
];
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  removed: fc.constantFrom(0, 1, 1, 1, 4, 40, 1e6),
  insert: fc.constantFrom(...INSERTS),
});

function isSoundOrRefused(text: string): boolean {
  try {
    const mesh = parse(Buffer.from(text, "latin1"));
    const named = mesh.regions.every(({ names, of }) =>
      namedRegion(mesh, names[0], of)?.includes(1),
    );
    return (
      named && cellVolumes(mesh).every((volume) => volume > 0 && volume < Number.POSITIVE_INFINITY)
    );
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

describe("a mutated file", () => {
  it.each([
    ...["plate-22.msh", "plate-22-binary.msh", "plate-41.msh", "plate-41-binary.msh"],
    ...["plate-41-partitioned.msh", "disc.msh", "sector-hex8.msh"],
    ...[
      "plate-22.vtu",
      "plate-ascii.vtu",
      "plate-base64.vtu",
      "plate-raw.vtu",
      "lagrange-triangle.vtu",
    ],
  ])("gives a sound mesh or a diagnostic: %s", (name) => {
    const original = fixture(name).toString("latin1");
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) =>
      isSoundOrRefused(
        edits.reduce((text, { at, removed, insert }) => {
          const start = at % original.length;
          return text.slice(0, start) + insert + text.slice(start + removed);
        }, original),
      ),
    );
    expect(fc.check(property, { seed: 1, numRuns: 120 })).toMatchObject({
      failed: false,
      counterexample: null,
    });
  });
});
