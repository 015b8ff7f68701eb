/** The types and the entry point of a module that is built from a UFL file. */
import type {
  FormDescription,
  FunctionFields,
  Library,
  Model,
} from "../../../runtime/description.ts";
import { INDENT, indented, propertyName, WIDTH } from "./code.ts";
import type { Property } from "./signature.ts";
import type { Sources } from "./sources.ts";
import { exportedType, paragraph, printDocs, type Statement } from "./structures.ts";

function functionType(keys: FunctionFields, model: Model): string {
  if (typeof keys !== "string") {
    return `MixedField<readonly [${keys.map((key) => functionType(key, model)).join(", ")}]>`;
  }
  return model.fields[keys].shape.length === 0 ? "Field<number>" : "Field<number[]>";
}

function constantsParameter(names: readonly string[], { constants }: Library): string {
  if (names.length === 0) return "";
  const isOptional = names.every((name) => constants[name].fallback !== undefined);
  const picked = names.map((name) => JSON.stringify(name)).join(" | ");
  return `constants${isOptional ? "?" : ""}: Pick<Constants, ${picked}>`;
}

function formMembers(form: FormDescription, library: Library, model: Model): string[] {
  const { test, trial, constants } = form;
  const result = trial ? "SparseMatrix" : test ? "Float64Array" : "number";
  return [
    ...(test ? [`readonly test: ${functionType(test, model)};`] : []),
    ...(trial ? [`readonly trial: ${functionType(trial, model)};`] : []),
    `assemble(${constantsParameter(constants, library)}): ${result};`,
  ];
}

export interface Interface {
  /** The runtime's types that it names. */
  readonly types: readonly string[];
  readonly statements: readonly Statement[];
}

export const LIBRARY_NAMES: readonly string[] = `onMesh mesh Forms Coefficients Constants Pick Mesh
  MeshOptions MixedField SparseMatrix FormsOnMesh`.split(/\s+/);

const ENTRY_POINT = `/** The forms on a mesh, ready to assemble, and their coefficients, which start at zero. */
export function onMesh(mesh: Mesh, options?: MeshOptions): FormsOnMesh<Forms, Coefficients> {
  return compiled.onMesh(form, mesh, options);
}`;

export function libraryInterface(library: Library, model: Model, sources: Sources): Interface {
  const coefficients = Object.entries(library.coefficients).map(([name, keys]): Property => {
    const { place } = model.fields[[keys].flat()[0]];
    return {
      name: propertyName(name),
      type: functionType(keys, model),
      comment: place && sources.quote(place),
    };
  });
  const constants = Object.entries(library.constants).map(([name, { shape, fallback, place }]) => ({
    name: propertyName(name),
    type: shape.length === 0 ? "number" : "readonly number[]",
    optional: fallback !== undefined,
    comment: sources.quote(place),
  }));
  // Not a structure, since ts-morph indents the whole of a nested type as a continued line.
  const forms = Object.entries(library.forms).flatMap(([name, form]) => [
    ...printDocs(sources.quote(form.place), WIDTH - INDENT.length),
    `readonly ${propertyName(name)}: {`,
    ...indented(formMembers(form, library, model)),
    "};",
  ]);
  const written = [
    ...coefficients.map(({ type }) => type),
    ...Object.values(library.forms).flatMap((form) => formMembers(form, library, model)),
  ].join();
  const named = ["Field", "MixedField", "SparseMatrix"].filter((type) =>
    new RegExp(`\\b${type}[<;]`).test(written),
  );
  return {
    types: ["FormsOnMesh", "Mesh", "MeshOptions", ...named],
    statements: [
      exportedType("Coefficients", coefficients),
      exportedType("Constants", constants),
      paragraph(["export interface Forms {", ...indented(forms), "}"].join("\n")),
      paragraph(ENTRY_POINT),
    ],
  };
}
