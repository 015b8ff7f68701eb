/** Declarations as ts-morph takes them, and the file that it makes of them. */
import {
  type FunctionDeclarationStructure,
  IndentationText,
  type JSDocStructure,
  type OptionalKind,
  Project,
  type StatementStructures,
  StructureKind,
  VariableDeclarationKind,
  type WriterFunction,
} from "ts-morph";
import { INDENT, layOut, WIDTH, wrapComment } from "./code.ts";
import type { Property } from "./signature.ts";
import type { Constant } from "./values.ts";

/** Text is written as it stands. */
export type Statement = string | StatementStructures;

const afterBlankLine: WriterFunction = (writer) => writer.blankLineIfLastNot();

function docs(comment: string | undefined, width = WIDTH): OptionalKind<JSDocStructure>[] {
  if (!comment) return [];
  const lines = wrapComment(comment, width - " * ".length);
  const fitsOneLine = lines.length === 1 && `/** ${lines[0]} */`.length <= width;
  return [{ description: fitsOneLine ? lines[0] : `\n${lines.join("\n")}` }];
}

export function constant({ name, type, value, comment, exported }: Constant): Statement {
  const head = `${exported ? "export " : ""}const ${name}${type ? `: ${type}` : ""} = `;
  const text = layOut(value, WIDTH, head).join("\n").slice(head.length);
  // ts-morph would indent all but the first line once more, as for a long expression.
  const initializer: WriterFunction = (writer) => writer.queueIndentationLevel(0).write(text);
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported: exported,
    docs: docs(comment),
    declarations: [{ name, type, initializer }],
    leadingTrivia: comment || text.includes("\n") ? afterBlankLine : undefined,
    trailingTrivia: text.includes("\n") ? afterBlankLine : undefined,
  };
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
  const spaced = statements.map((statement): Statement | WriterFunction =>
    typeof statement === "string" ? (writer) => writer.write(statement).blankLine() : statement,
  );
  return `${project.createSourceFile("form.ts", { statements: spaced }).getFullText().trimEnd()}\n`;
}
