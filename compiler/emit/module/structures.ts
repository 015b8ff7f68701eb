/** Declarations as ts-morph takes them, and the file that it makes of them. */
import {
  type FunctionDeclarationStructure,
  IndentationText,
  type JSDocStructure,
  type OptionalKind,
  Project,
  type StatementStructures,
  StructureKind,
  type WriterFunction,
} from "ts-morph";
import { INDENT, layOut, WIDTH, wrapComment } from "./code.ts";
import type { Property } from "./signature.ts";
import type { Constant } from "./values.ts";

export type Statement = WriterFunction | StatementStructures;

function docLines(comment: string, width: number): { lines: string[]; fitOneLine: boolean } {
  const lines = wrapComment(comment, width - " * ".length);
  return { lines, fitOneLine: lines.length === 1 && `/** ${lines[0]} */`.length <= width };
}

function docs(comment: string | undefined, width = WIDTH): OptionalKind<JSDocStructure>[] {
  if (!comment) return [];
  const { lines, fitOneLine } = docLines(comment, width);
  return [{ description: fitOneLine ? lines[0] : `\n${lines.join("\n")}` }];
}

export function printDocs(comment: string, width = WIDTH): string[] {
  const { lines, fitOneLine } = docLines(comment, width);
  if (fitOneLine) return [`/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Text that stands between blank lines. */
export function paragraph(text: string): WriterFunction {
  return (writer) => {
    if (writer.getLength() > 0) writer.blankLineIfLastNot();
    writer.write(text).blankLine();
  };
}

/** Not a structure, since ts-morph indents the whole of an initialiser as a continued line. */
export function constant({ name, type, value, comment, exported }: Constant): Statement {
  const head = `${exported ? "export " : ""}const ${name}${type ? `: ${type}` : ""} = `;
  const lines = [...(comment ? printDocs(comment) : []), ...layOut(value, WIDTH, head, ";")];
  return lines.length > 1 ? paragraph(lines.join("\n")) : (writer) => writer.writeLine(lines[0]);
}

export function exportedType(name: string, type: string | readonly Property[]): Statement {
  const alias = { kind: StructureKind.TypeAlias, name, isExported: true } as const;
  if (typeof type === "string") return { ...alias, type };
  if (type.length === 0) return { ...alias, type: "Record<string, never>" };
  const properties = type.map((property) => ({
    name: property.name,
    type: property.type,
    isReadonly: true,
    hasQuestionToken: property.optional,
    docs: docs(property.comment, WIDTH - INDENT.length),
  }));
  return { kind: StructureKind.Interface, name, isExported: true, properties };
}

/** A function of the params and options, as `run` and `prepare` are. */
export function entryPoint(
  name: string,
  comment: string,
  returnType: string,
  lines: readonly string[],
): FunctionDeclarationStructure {
  return {
    kind: StructureKind.Function,
    name,
    isExported: true,
    isAsync: true,
    docs: docs(comment),
    parameters: [
      { name: "params", type: "Params", hasQuestionToken: true },
      { name: "options", type: "Options", hasQuestionToken: true },
    ],
    returnType: `Promise<${returnType}>`,
    statements: lines.join("\n"),
  };
}

export function printFile(statements: Statement[]): string {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  return `${project.createSourceFile("form.ts", { statements }).getFullText().trimEnd()}\n`;
}
