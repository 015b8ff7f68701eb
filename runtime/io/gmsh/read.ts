/* Gmsh's MSH files, versions 2 and 4.1, in text and binary. */
import { InputError } from "../../errors.ts";
import { MAX_ELEMENTS } from "../../mesh/limits.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { assembleMesh } from "../mesh-file/assemble.ts";
import type { Describe } from "../mesh-file/contents.ts";
import type { Scanner } from "../mesh-file/scanner.ts";
import { quoted } from "../text.ts";
import { MshState } from "./state.ts";
import { binaryValues, checkedCount, damaged, textValues, type Values } from "./values.ts";
import { VERSION_2_SECTIONS } from "./version-2.ts";
import { VERSION_4_SECTIONS } from "./version-4.ts";

const ENTITY_NAMES = ["Point", "Curve", "Surface", "Volume"];

/** `start` is the position of `$MeshFormat`. */
export function readGmsh(scanner: Scanner, start: number): Mesh {
  scanner.position = start;
  const { version, values } = readFormat(scanner);
  const state = new MshState(scanner, values);
  readSections(state, version === 2 ? VERSION_2_SECTIONS : VERSION_4_SECTIONS);
  const { contents } = state;
  const groups = [...state.groups.values()];
  const dimension = contents.highestDimension();
  if (dimension < state.geometryDimension) {
    const missing = `${ENTITY_NAMES[state.geometryDimension].toLowerCase()}s`;
    throw new InputError(
      `${scanner.path} has ${missing} but no cells in them; ${missingCellsRemedy(state.geometryDimension)}`,
    );
  }
  const describe: Describe = (origin) => {
    scanner.position = origin;
    return { name: `element ${values.size()}`, place: scanner.place(origin) };
  };
  return assembleMesh({
    path: scanner.path,
    contents,
    groups,
    describe,
    repeatsCells:
      version === 2 && groups.filter((group) => group.dimension === dimension).length > 1,
    missingCellsRemedy,
    seamRemedy: "make the surfaces or volumes share their sides, with `Coherence;` in the script",
    emptyGroupRemedy:
      version === 2 && groups.every((group) => group.labels.length === 0)
        ? "`SaveAll` drops the groups from an MSH 2 file, so save without it or as MSH 4.1"
        : "check the entities that it lists in Gmsh",
  });
}

function missingCellsRemedy(dimension: number): string {
  return (
    `mesh with \`gmsh -${dimension}\` and add a \`Physical ${ENTITY_NAMES[dimension]}\`, since ` +
    "Gmsh saves only physical groups once there are any"
  );
}

function readFormat(scanner: Scanner): { version: number; values: Values } {
  scanner.context = "in $MeshFormat";
  scanner.word();
  const written = scanner.real();
  const version = Math.floor(written);
  if (version !== 2 && Math.abs(written - 4.1) > 1e-6) {
    throw scanner.error(`MSH version ${written} is not supported; ${CONVERT}`);
  }
  const binary = scanner.integer() !== 0;
  const dataSize = scanner.integer();
  if (!binary) {
    closeSection(scanner, "$MeshFormat");
    return { version, values: textValues(scanner) };
  }
  if (dataSize !== 8 && (version === 2 || dataSize !== 4)) {
    throw scanner.error(`a data size of ${dataSize} is not supported; save the mesh as text`);
  }
  scanner.line();
  const littleEndian = scanner.bytes[scanner.position] === 1;
  const values = binaryValues(scanner, littleEndian, version === 2 ? 4 : dataSize);
  if (values.integer() !== 1) throw damaged(scanner, "the mark of the byte order is wrong");
  closeSection(scanner, "$MeshFormat");
  return { version, values };
}

export const CONVERT = "convert it with `gmsh FILE -save -format msh41 -o new.msh`";

function endOf(section: string): string {
  return `$End${section.slice(1)}`;
}

function closeSection(scanner: Scanner, section: string): void {
  if (scanner.word() !== endOf(section)) throw scanner.unexpected(`\`${endOf(section)}\``);
}

function readSections(
  state: MshState,
  readers: ReadonlyMap<string, (state: MshState) => void>,
): void {
  const { scanner } = state;
  let hasElements = false;
  for (let section = scanner.word(); section !== ""; section = scanner.word()) {
    const start = scanner.start;
    scanner.line();
    // Like Gmsh, pass over whatever stands between sections.
    if (!section.startsWith("$")) continue;
    const read = section === "$PhysicalNames" ? readNames : readers.get(section);
    if (read === undefined) {
      const end = scanner.find(endOf(section), start);
      if (end >= 0) scanner.position = end + endOf(section).length;
      else
        throw scanner.error(
          `${quoted(section)} never ends; the file was cut short, so copy or write it again`,
          start,
        );
      continue;
    }
    scanner.context = `in ${section}`;
    if (!state.values.binary) scanner.position = start + section.length;
    read(state);
    closeSection(scanner, section);
    hasElements ||= section === "$Elements";
  }
  scanner.context = "before $Elements";
  if (!hasElements) throw scanner.truncated();
}

/** Lines of `dimension number "name"`, which are text even in a binary file. */
function readNames(state: MshState): void {
  const { scanner } = state;
  const count = checkedCount(scanner, scanner.integer(), "names", MAX_ELEMENTS);
  for (let k = 0; k < count; k++) {
    const group = state.group(state.dimension(scanner.integer()), scanner.integer());
    const name = scanner
      .line()
      .trim()
      .replace(/^["“](.*)["”]$/, "$1");
    if (name !== "" && name !== group.names[0]) group.names.splice(0, group.names.length - 1, name);
  }
}
